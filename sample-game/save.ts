import { lookingGlass } from 'relievo'
import { DEFAULT_SETTINGS, DISPLAYS, QUALITIES, type Settings } from './settings.ts'

const KEY = 'relievo-shade'
const VERSION = 1

/** Best times and settings, kept as `{ version, bestTimes: { [level id]: seconds }, settings }`. */
export interface Save {
  readonly settings: Settings
  bestTime(level: string): number | undefined
  /** Returns whether the time is the best yet. */
  recordTime(level: string, seconds: number): boolean
  change(settings: Partial<Settings>): void
}

type Fields = Record<string, unknown>
interface Stored extends Fields {
  bestTimes: Fields
  settings: Fields
}

/**
 * Nothing stored is ever lost. Fields that this version does not know are written back as they were, text that cannot
 * be read is moved to a key of its own, and a later version's save is read but never written.
 * Where storage is refused or full, changes last until the page closes.
 */
export function openSave(storage: () => Pick<Storage, 'getItem' | 'setItem'>): Save {
  const times: Record<string, number> = {}
  const chosen: Partial<Settings> = {}

  function read(): Stored | undefined {
    try {
      return parse(storage().getItem(KEY))
    } catch {
      return undefined
    }
  }

  function write(changes: Partial<Settings> = {}): void {
    try {
      const text = storage().getItem(KEY)
      // Reading again just before writing keeps what another tab has saved meanwhile.
      const stored = parse(text) ?? { version: VERSION, bestTimes: {}, settings: {} }
      if (stored.version !== VERSION) return
      if (text && !parse(text)) storage().setItem(freeKey(), text)
      for (const level of Object.keys(times)) stored.bestTimes[level] = bestTime(level)
      Object.assign(stored.settings, changes)
      storage().setItem(KEY, JSON.stringify(stored))
    } catch {
      // The game goes on with what it holds in memory.
    }
  }

  function freeKey(number = 1): string {
    const key = `${KEY}-unreadable-${number}`
    return storage().getItem(key) === null ? key : freeKey(number + 1)
  }

  function bestTime(level: string): number | undefined {
    const known = [read()?.bestTimes[level], times[level]].filter((time) => typeof time === 'number' && time > 0)
    const best = Math.min(...(known as number[]))
    return Number.isFinite(best) ? best : undefined
  }

  const initial = usableSettings(read()?.settings ?? {})
  return {
    get settings(): Settings {
      return { ...initial, ...chosen }
    },
    bestTime,
    recordTime(level, seconds): boolean {
      if (seconds >= (bestTime(level) ?? Infinity)) return false
      times[level] = seconds
      write()
      return true
    },
    change(changes): void {
      Object.assign(chosen, changes)
      write(changes)
    },
  }
}

function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

function parse(text: string | null): Stored | undefined {
  try {
    const value: unknown = JSON.parse(text ?? '')
    if (!isFields(value) || typeof value.version !== 'number') return undefined
    const { bestTimes, settings } = value
    if (value.version < VERSION || (value.version === VERSION && !(isFields(bestTimes) && isFields(settings))))
      return undefined
    return { ...value, bestTimes: isFields(bestTimes) ? bestTimes : {}, settings: isFields(settings) ? settings : {} }
  } catch {
    return undefined
  }
}

/** The stored settings that make sense, and the defaults for the rest. */
function usableSettings(stored: Fields): Settings {
  const isUsable = (name: string, value: unknown): boolean => {
    if (name === 'quality') return typeof value === 'string' && Object.hasOwn(QUALITIES, value)
    if (name === 'display') return typeof value === 'string' && Object.hasOwn(DISPLAYS, value)
    return name === 'calibration' ? isCalibration(value) : typeof value === 'boolean'
  }
  const entries = Object.entries(DEFAULT_SETTINGS).map(([name, initial]) => [
    name,
    isUsable(name, stored[name]) ? stored[name] : initial,
  ])
  return Object.fromEntries(entries) as Settings
}

function isCalibration(value: unknown): boolean {
  try {
    lookingGlass(value as object)
    return true
  } catch {
    return false
  }
}
