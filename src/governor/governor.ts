import type { World } from 'bitecs'
import { describe } from '../base/describe.ts'
import { number, resolveFields } from '../base/fields.ts'
import type { AmbientOcclusionFields } from '../components/ambient-occlusion.ts'
import type { Table } from '../components/store.ts'
import { tablesOf } from '../components/tables.ts'
import { Pacer } from './pacer.ts'

export interface GovernorOptions {
  /** The frame rate to hold; 60 by default. */
  targetFps: number
  /** The least share of a camera's own `renderScale` that is left to it; 0.4 by default. At 1 the resolution stays. */
  minScale: number
}

/** Trades picture quality for frame rate. The game's own settings are the ceiling, and it may change them at any time. */
export interface Governor {
  /** 0 while the settings are the game's own, and up to 7 as they are lowered. */
  readonly level: number
  /** Call it once a frame, with the real seconds since the last: not clamped, scaled or fixed. */
  update(seconds: number): void
  /** Puts the game's own settings back, and forgets what it has learnt of the device. */
  reset(): void
}

type Quality = AmbientOcclusionFields['quality']

interface Level {
  scale: number
  /** The highest quality of occlusion and of reflections. */
  effects: Quality
  /** Of global illumination, which traces its probes anew after a change, and so changes seldom. */
  illumination: Quality
  shadowScale: number
  antialias: boolean
}

/** What is missed least goes first. Each level is about three quarters of the pixel work of the one before. */
const LEVELS: readonly Level[] = [
  { scale: 1, effects: 'high', shadowScale: 1, antialias: true, illumination: 'high' },
  { scale: 0.9, effects: 'medium', shadowScale: 1, antialias: true, illumination: 'high' },
  { scale: 0.8, effects: 'low', shadowScale: 1, antialias: true, illumination: 'high' },
  { scale: 0.7, effects: 'low', shadowScale: 1, antialias: true, illumination: 'high' },
  { scale: 0.7, effects: 'low', shadowScale: 0.5, antialias: false, illumination: 'low' },
  { scale: 0.6, effects: 'low', shadowScale: 0.5, antialias: false, illumination: 'low' },
  { scale: 0.5, effects: 'low', shadowScale: 0.5, antialias: false, illumination: 'low' },
  { scale: 0.4, effects: 'low', shadowScale: 0.25, antialias: false, illumination: 'low' },
]

const SMALLEST_SHADOW = 256

export function createGovernor(world: World, options: Partial<GovernorOptions> = {}): Governor {
  const schema = { targetFps: number(60, { above: 0 }), minScale: number(0.4, { above: 0, max: 1 }) }
  const { targetFps, minScale } = resolveFields('createGovernor', schema, options)
  const { Camera, AmbientOcclusion, Reflections, GlobalIllumination, Shadow } = tablesOf(world)
  const dials = [
    dial(Camera, 'renderScale', (own, level) => own * Math.max(level.scale, minScale)),
    dial(Camera, 'antialias', (own, level) => level.antialias && own),
    dial(AmbientOcclusion, 'quality', (own, level) => atMost(own, level.effects)),
    dial(Reflections, 'quality', (own, level) => atMost(own, level.effects)),
    dial(GlobalIllumination, 'quality', (own, level) => atMost(own, level.illumination)),
    dial(Shadow, 'resolution', (own, level) =>
      Math.max(Math.round(own * level.shadowScale), Math.min(own, SMALLEST_SHADOW)),
    ),
  ]
  let pacer = new Pacer(LEVELS.length, 1 / targetFps)
  const turnDials = (): void => {
    for (let i = 0; i < dials.length; i++) dials[i](LEVELS[pacer.level])
  }

  return {
    get level(): number {
      return pacer.level
    },
    update(seconds): void {
      if (!Number.isFinite(seconds)) {
        throw new Error(`governor.update: seconds must be a finite number (got ${describe(seconds)}).`)
      }
      // A loop's first frame often has no length, or a slightly negative one.
      if (seconds > 0) pacer.update(seconds)
      turnDials()
    },
    reset(): void {
      pacer = new Pacer(LEVELS.length, 1 / targetFps)
      turnDials()
    },
  }
}

function atMost(own: Quality, ceiling: Quality): Quality {
  return own === 'high' || ceiling === 'low' ? ceiling : own
}

/** Keeps one field of a component lowered. A value that the dial did not write is the game's, and the new ceiling. */
function dial<Fields, Name extends keyof Fields>(
  table: Table<Fields>,
  name: Name,
  lower: (own: Fields[Name], level: Level) => Fields[Name],
): (level: Level) => void {
  const column = table.store[name]
  const records: { addedAt: number; own: Fields[Name]; written: Fields[Name]; level: Level }[] = []
  return (level) => {
    for (let i = 0; i < table.entities.length; i++) {
      const entity = table.entities[i]
      const record = records[entity]
      const untouched = record?.addedAt === table.addedAt[entity] && record.written === column[entity]
      if (untouched && record.level === level) continue
      const own = untouched ? record.own : column[entity]
      column[entity] = lower(own, level)
      records[entity] = { addedAt: table.addedAt[entity], own, written: column[entity], level }
    }
  }
}
