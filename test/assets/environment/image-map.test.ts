import fc from 'fast-check'
import { writeExr } from 'hdrify/dist/exr/writeExr.js'
import { describe, expect, test } from 'vitest'
import type { ImageMap } from '../../../src/assets/environment/environment-map.ts'
import { pack, unpacked } from '../../../src/assets/environment/packed-image.ts'
import { declaredSize } from '../../../src/assets/environment/read-picture.ts'
import { floatRows, floatsOf, resized } from '../../../src/assets/environment/rows.ts'
import { createEnvironment, loadEnvironment, uniformEnvironment, type LoadProgress } from 'relievo'
import { paint, pointLights, type Panorama } from '../../reference/environment-integral.ts'
import { writeHdr } from './write-hdr.ts'

const SUN = [0.6, 0.64, -0.48]
const cosineTo = (d: ArrayLike<number>) => d[0] * SUN[0] + d[1] * SUN[1] + d[2] * SUN[2]
const sunny = (width: number, radius: number, radiance: number) =>
  paint(width, (d) => (cosineTo(d) > Math.cos(radius) ? [radiance, radiance / 2, radiance / 4] : [0.2, 0.3, 0.5]))
const redFlux = (panorama: Panorama) =>
  pointLights(panorama, 64).reduce((sum, value, i) => (i % 6 === 3 ? sum + value : sum), 0)
const restOf = (map: ImageMap) => ({ ...map.rest, data: floatsOf(unpacked(map.rest)) })

describe('images', () => {
  test('packing keeps nine bits of the largest channel, at any magnitude', () => {
    const values = fc.array(fc.double({ min: 1e-3, max: 1e4, noNaN: true }), { minLength: 12, maxLength: 12 })
    fc.assert(
      fc.property(values, fc.integer({ min: -8, max: 20 }), (base, power) => {
        const data = base.map((value) => value * 10 ** power)
        const back = floatsOf(unpacked(pack(floatRows(2, 2, data))))
        return data.every(
          (value, i) => Math.abs(back[i] - value) <= Math.max(...data.slice(i - (i % 3), i - (i % 3) + 3)) / 500,
        )
      }),
      { seed: 1, numRuns: 300 },
    )
  })

  test('resizing keeps the mean, whatever the two sizes', () => {
    const side = fc.integer({ min: 1, max: 23 })
    fc.assert(
      fc.property(side, side, side, side, fc.nat(), (width, height, newWidth, newHeight, at) => {
        const data = new Float32Array(width * height * 3)
        data[at % data.length] = width * height
        const sum = floatsOf(resized(floatRows(width, height, data), newWidth, newHeight)).reduce((a, b) => a + b)
        expect(sum / (newWidth * newHeight)).toBeCloseTo(1, 4)
      }),
      { seed: 1 },
    )
  })
})

describe('the sun', () => {
  test.each([
    [512, 0.02, 3e5],
    [1100, 0.005, 1e9],
  ])('of a panorama %i wide becomes a disc of the same place, size and energy', (width, radius, radiance) => {
    const panorama = sunny(width, radius, radiance)
    const map = createEnvironment(panorama) as ImageMap
    expect(map.sun).toBeNull()
    expect(Math.acos(cosineTo(map.disc.direction))).toBeLessThan(0.002)
    expect(Math.abs(map.disc.radius - radius)).toBeLessThan(0.003)
    expect(map.disc.color[1]).toBeCloseTo(0.5, 3)
    expect((map.disc.intensity + redFlux(restOf(map))) / redFlux(panorama)).toBeCloseTo(1, 2)
    expect(restOf(map).data[0]).toBeCloseTo(0.2, 2)
  })

  test('is lifted on request, and stays in the background', () => {
    const map = createEnvironment(sunny(256, 0.03, 1e5), { liftSun: true }) as ImageMap
    expect(map.disc).toBeNull()
    expect(map.sun.intensity).toBeGreaterThan(200)
    expect(floatsOf(unpacked(map.picture)).reduce((a, b) => Math.max(a, b))).toBeGreaterThan(9e4)
  })

  test('is not found in a wide window, an even sky or darkness', () => {
    for (const panorama of [sunny(256, 0.4, 50), sunny(64, 0, 0), paint(64, () => [0, 0, 0])]) {
      const map = createEnvironment(panorama, { liftSun: true }) as ImageMap
      expect(map.sun).toBeNull()
      expect(restOf(map).data.every(Number.isFinite)).toBe(true)
    }
  })
})

describe('loadEnvironment', () => {
  const flat = (size: number, exponent: number) =>
    writeHdr(
      Array.from({ length: size }, () => Array.from({ length: size }, () => [128, 128, 128, exponent])),
      'flat',
    )

  test('tells formats by their content', async () => {
    const data = Float32Array.from({ length: 8 * 4 * 4 }, (_, i) => (i < 32 ? 8 : 0.5))
    const exr = writeExr({ width: 8, height: 4, data, linearColorSpace: 'linear-rec709' })
    const map = (await loadEnvironment(new File([exr as BlobPart], 'really-exr.HDR'))) as ImageMap
    const picture = floatsOf(unpacked(map.picture))
    expect([picture[0], picture.at(-1)]).toEqual([8, 0.5])
    const misnamed = (await loadEnvironment(new File([flat(2, 130)], 'really-hdr.png'))) as ImageMap
    expect(restOf(misnamed).data[0]).toBe(2)
    await expect(loadEnvironment(new File([exr.slice(0, -9) as BlobPart], 'cut.exr'))).rejects.toThrow(
      'cut.exr: this OpenEXR file cannot be read',
    )
    await expect(loadEnvironment(new File(['hello'], 'a.txt'))).rejects.toThrow('a.txt: this is not a Radiance .hdr')
  })

  test('takes six faces, and reports their progress as one', async () => {
    const faces = [129, 129, 131, 129, 129, 129].map((exponent) => flat(16, exponent))
    const reports: LoadProgress[] = []
    const map = (await loadEnvironment(faces, { onProgress: (report) => reports.push(report) })) as ImageMap
    expect(redFlux(restOf(map)) / (4 * Math.PI)).toBeCloseTo(1.5, 1)
    expect(reports.at(-1)).toEqual({ loaded: faces[0].length * 6, total: faces[0].length * 6 })
    await expect(loadEnvironment(faces.slice(1))).rejects.toThrow('a cube needs 6 faces')
    await expect(loadEnvironment([...faces.slice(1), new File([flat(8, 129)], 'nz.hdr')])).rejects.toThrow(
      'nz.hdr: cube faces must be square and of one size',
    )
  })

  test('can be aborted once the bytes are in, and refuses an unknown option', async () => {
    const controller = new AbortController()
    await expect(
      loadEnvironment(flat(2, 129), { signal: controller.signal, onProgress: () => controller.abort() }),
    ).rejects.toMatchObject({ name: 'AbortError' })
    await expect(loadEnvironment(flat(2, 129), { sun: true } as never)).rejects.toThrow(
      "there is no field 'sun'. Use liftSun",
    )
  })

  test('refuses a huge image from its header alone', async () => {
    const png = new Uint8Array(32)
    png.set([0x89, 0x50, 0x4e, 0x47])
    png.set([0, 1, 0, 0, 0, 1, 0, 0], 16)
    await expect(loadEnvironment(png)).rejects.toThrow('65536 × 65536 is over the limit')
    const jpeg = new Uint8Array([
      0xff,
      0xd8,
      0xff,
      0xe0,
      0,
      4,
      0,
      0,
      0xff,
      0xc2,
      0,
      17,
      8,
      0x80,
      0,
      0xff,
      0,
      ...new Uint8Array(12),
    ])
    await expect(loadEnvironment(jpeg)).rejects.toThrow('65280 × 32768 is over the limit')
    fc.assert(
      fc.property(
        fc.uint8Array({ minLength: 20, maxLength: 60 }),
        (tail) => void declaredSize(new Uint8Array([0xff, 0xd8, 0xff, ...tail])),
      ),
      { seed: 1 },
    )
  })
})

test('raw data and colours are checked', () => {
  expect(() => createEnvironment({ width: 2, height: 1, data: [1, 1] })).toThrow('data must be 6 or 8 numbers')
  expect(() => createEnvironment({ width: 1, height: 1, data: [1, NaN, 1] })).toThrow(
    'data[1] must be a finite number (got NaN)',
  )
  expect(() => uniformEnvironment([1, -1, 0])).toThrow('uniformEnvironment: radiance must be linear [r, g, b]')
})
