import fc from 'fast-check'
import { expect, it } from 'vitest'
import { openSave } from '../../sample-game/save.ts'
import { DEFAULT_SETTINGS } from '../../sample-game/settings.ts'

const KEY = 'relievo-shade'

function storageWith(text?: string) {
  const items = new Map(text === undefined ? [] : [[KEY, text]])
  const storage = { getItem: (key) => items.get(key) ?? null, setItem: (key, value) => void items.set(key, value) }
  return { items, open: () => openSave(() => storage) }
}

it('keeps best times and settings from one visit to the next', () => {
  const { items, open } = storageWith()
  const save = open()
  expect([60, 70, 55].map((seconds) => save.recordTime('noon', seconds))).toEqual([true, false, true])
  save.change({ quality: 'low' })
  expect(JSON.parse(items.get(KEY))).toEqual({ version: 1, bestTimes: { noon: 55 }, settings: { quality: 'low' } })
  expect(open().bestTime('noon')).toBe(55)
  expect(open().settings).toEqual({ ...DEFAULT_SETTINGS, quality: 'low' })
})

it('loses nothing that another tab saved meanwhile', () => {
  const { open } = storageWith()
  const [first, second] = [open(), open()]
  first.recordTime('noon', 60)
  second.recordTime('noon', 50)
  second.change({ bloom: false })
  first.recordTime('night', 80)
  first.change({ sound: false })
  expect([open().bestTime('noon'), open().bestTime('night')]).toEqual([50, 80])
  expect(open().settings).toMatchObject({ bloom: false, sound: false })
})

it('passes over values that it cannot use, and writes them back', () => {
  const settings = { quality: 'toString', display: 'hologram', bloom: 'no', shadows: false, calibration: { pitch: 1 } }
  const stored = { version: 1, bestTimes: { dawn: 9, night: 'soon' }, settings, hat: 'red' }
  const { items, open } = storageWith(JSON.stringify(stored))
  const save = open()
  expect(save.settings).toEqual({ ...DEFAULT_SETTINGS, shadows: false })
  expect(save.bestTime('night')).toBeUndefined()
  save.recordTime('noon', 40)
  expect(JSON.parse(items.get(KEY))).toEqual({ ...stored, bestTimes: { ...stored.bestTimes, noon: 40 } })
})

it("reads a later version's save, and leaves it as it is", () => {
  const text = JSON.stringify({ version: 2, bestTimes: { noon: 30 }, settings: [] })
  const { items, open } = storageWith(text)
  const save = open()
  expect(save.bestTime('noon')).toBe(30)
  save.recordTime('noon', 20)
  expect(save.bestTime('noon')).toBe(20)
  expect([...items.values()]).toEqual([text])
})

it('sets unreadable text aside, each time under a new key', () => {
  const { items, open } = storageWith('{"version":1,"bestT')
  open().recordTime('noon', 20)
  items.set(KEY, 'null')
  open().recordTime('noon', 30)
  expect([items.get(`${KEY}-unreadable-1`), items.get(`${KEY}-unreadable-2`)]).toEqual(['{"version":1,"bestT', 'null'])
  expect(open().bestTime('noon')).toBe(30)
})

it('works from memory where storage is refused', () => {
  const save = openSave(() => {
    throw new Error('denied')
  })
  save.recordTime('noon', 20)
  save.change({ sound: false })
  expect([save.bestTime('noon'), save.settings.sound]).toEqual([20, false])
})

it('opens whatever is stored, and gives settings of the right types', () => {
  const settings = fc.dictionary(fc.constantFrom(...Object.keys(DEFAULT_SETTINGS)), fc.jsonValue())
  const nearly = fc.record({
    version: fc.constantFrom(0, 1, 1, 2),
    bestTimes: fc.oneof(fc.jsonValue(), fc.constant({})),
    settings,
  })
  const texts = fc.oneof(
    fc.string(),
    fc.json(),
    nearly.map((value) => JSON.stringify(value)),
  )
  const opens = (text) => {
    const save = storageWith(text).open()
    for (const [name, initial] of Object.entries(DEFAULT_SETTINGS))
      expect(typeof save.settings[name]).toBe(typeof initial)
    save.recordTime('noon', 12)
    expect(save.bestTime('noon')).toBe(12)
  }
  fc.assert(fc.property(texts, opens), { seed: 8, numRuns: 100 })
})

it('opens a save from before there was a fourth level, whole', () => {
  const settings = {
    quality: 'medium',
    shadows: false,
    occlusion: false,
    radianceMaps: false,
    bloom: false,
    display: 'anaglyph',
    sound: false,
  }
  const stored = { version: 1, bestTimes: { noon: 52.4, sunset: 71.05, night: 48 }, settings }
  const { items, open } = storageWith(JSON.stringify(stored))
  const save = open()
  expect(save.settings).toEqual({ ...settings, calibration: null, bouncedLight: true, reflections: true })
  expect(['noon', 'sunset', 'night'].map(save.bestTime)).toEqual([52.4, 71.05, 48])
  save.recordTime('cistern', 30)
  expect(JSON.parse(items.get(KEY))).toEqual({ ...stored, bestTimes: { ...stored.bestTimes, cistern: 30 } })
})
