import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { loadCalibration, readCalibration } from '../../../src/assets/displays/calibration.ts'
import { lookingGlass } from '../../../src/assets/displays/looking-glass.ts'
import { fixPhase } from '../../../systems/display/lens-phase.ts'
import { CELLS, visualJson } from './samples.ts'

const read = (json: unknown) => readCalibration('visual.json', json)
const file = (...parts: BlobPart[]) => new File(parts, 'visual.json')
const plain = read(visualJson())

describe('a calibration', () => {
  it('takes wrapped, bare and quoted numbers, and names in any case', () => {
    expect(plain).toMatchObject({ pitch: 51.3, slope: -6.9, center: 0.21, DPI: 324, screenW: 1536, invView: 1 })
    expect(read(visualJson({ pitch: 51.3, slope: { value: '-6.9' }, invView: true }))).toEqual(plain)
    expect(read({ calibration: visualJson() })).toEqual(plain)
    expect(read(visualJson({ cellPatternMode: { value: 2 } })).CellPatternMode).toBe(2)
  })

  it('has defaults for the flags, and survives a round trip through JSON', () => {
    const { pitch, slope, center, DPI, screenW, screenH } = plain
    expect(read({ pitch, slope, center, DPI, screenW, screenH })).toEqual(plain)
    const withCells = read(visualJson({ subpixelCells: CELLS, CellPatternMode: 3 }))
    expect(read(JSON.parse(JSON.stringify(withCells)))).toEqual(withCells)
  })

  it('loads however the file was saved', async () => {
    const text = JSON.stringify(visualJson(), null, 2).replaceAll('\n', '\r\n')
    const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le')
    for (const saved of [file(text), file('\ufeff', text), file(utf16), file(Buffer.from(utf16).swap16())]) {
      expect(await loadCalibration(saved)).toEqual(plain)
    }
    await expect(loadCalibration(file(text.slice(0, 99)))).rejects.toThrow('visual.json: this is not valid JSON')
    await expect(loadCalibration(file('<!doctype html>'))).rejects.toThrow('HTML page')
  })

  it.each(['pitch', 'slope', 'center', 'DPI', 'screenW', 'screenH'])('names a missing %s', (name) => {
    expect(() => read(visualJson({ [name]: undefined }))).toThrow(`visual.json: the calibration has no ${name}.`)
  })

  it.each([
    [{ pitch: { value: 0 } }, /pitch must be .* \(got 0\)/],
    [{ pitch: 400 }, /pitch must be at most DPI/],
    [{ pitch: '51,3' }, /pitch must be .* \(got '51,3'\)/],
    [{ slope: 0 }, /slope must not be 0/],
    [{ center: null }, /center must be .* \(got null\)/],
    [{ DPI: {} }, /DPI must be .* \(got an object\)/],
    [{ screenW: 1536.5 }, /screenW must be a whole number/],
    [{ invView: 2 }, /invView must be one of 1, 0/],
    [{ CellPatternMode: 5 }, /CellPatternMode must be one of/],
    [{ subpixelCells: [1] }, /subpixelCells must be a list of objects/],
    [{ subpixelCells: [CELLS[0], { ROffsetX: 0 }] }, /has no subpixelCells\[1\]\.ROffsetY/],
  ])('names the senseless field in %j', (change, message) => {
    expect(() => lookingGlass(visualJson(change))).toThrow(message)
  })

  it('says so when it is absent, or not awaited', () => {
    expect(() => lookingGlass(undefined)).toThrow(/lookingGlass: a calibration must be .* \(got undefined\)/)
    expect(() => lookingGlass(Promise.resolve(plain))).toThrow('needs an await')
  })

  it('gives a usable lens or a named error, whatever a field or the bytes hold', async () => {
    const usableOrNamed = async (source: File) => {
      const result = await loadCalibration(source).catch((error) => error)
      if (result instanceof Error) return expect(result.message).toMatch(/^visual\.json: /)
      const { format } = lookingGlass(result)
      expect([...format.step, format.start].every(Number.isFinite)).toBe(true)
      expect(fixPhase(format, 48, 2048).starts.flat()).toHaveLength(24)
    }
    const whole = visualJson({ subpixelCells: CELLS, CellPatternMode: 1 })
    const value = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.record({ value: fc.double() }))
    const changed = fc
      .tuple(fc.constantFrom(...Object.keys(whole), 'calibration', '__proto__'), value)
      .map(([name, junk]) => file(JSON.stringify({ ...whole, [name]: junk })))
    const damaged = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 }).map((hits) => {
      const bytes = Buffer.from(JSON.stringify(whole))
      for (const [at, byte] of hits) bytes[at % bytes.length] = byte
      return file(bytes)
    })
    const anything = fc.json().map((text) => file(text))
    await fc.assert(
      fc.asyncProperty(fc.oneof(changed, damaged, anything), async (f) => void (await usableOrNamed(f))),
      {
        seed: 6,
        numRuns: 600,
      },
    )
  })
})
