import { loadEnvironment } from 'relievo'
import { HDRLoader } from 'three/examples/jsm/loaders/HDRLoader.js'
import { FloatType } from 'three'
import { expect, test } from 'vitest'
import { unpacked } from '../../../src/assets/environment/packed-image.ts'
import { floatsOf } from '../../../src/assets/environment/rows.ts'

const mean = (values) => values.reduce((a, b) => a + b) / values.length

test.each(['venice_sunset_1k', 'spruit_sunrise_1k_HDR', 'st_fagans_interior_1k', 'dikhololo_night_1k'])(
  "%s holds what three.js's reader finds in it",
  async (name) => {
    const bytes = await (await fetch(`/data/env/${name}.hdr`)).arrayBuffer()
    const ours = floatsOf(unpacked((await loadEnvironment(bytes)).picture))
    const { data } = new HDRLoader().setDataType(FloatType).parse(bytes)
    // That reader divides mantissas by 255, not 256.
    const strays = ours.filter((value, i) => Math.abs(value - data[i + Math.floor(i / 3)]) > value * 0.005 + 1e-5)
    expect([ours.length, strays.length]).toEqual([(data.length * 3) / 4, 0])
  },
)

test('the sun of over 200,000 is lifted with its energy', async () => {
  const { sun, picture } = await loadEnvironment('/data/env/spruit_sunrise_1k_HDR.hdr', { liftSun: true })
  const data = floatsOf(unpacked(picture))
  const ring = (i) => Math.sin(((Math.floor(i / 3 / picture.width) + 0.5) * Math.PI) / picture.height)
  const brightRed = data.reduce((sum, value, i) => (i % 3 === 0 && value > 20 ? sum + value * ring(i) : sum), 0)
  expect(sun.intensity / ((brightRed * 2 * Math.PI ** 2) / (picture.width * picture.height))).toBeCloseTo(1, 1)
})

test('a DWAB OpenEXR file agrees with the .hdr of the same place', async () => {
  const [exr, hdr] = await Promise.all(
    ['pmndrs_sunset_dwab.exr', 'venice_sunset_1k.hdr'].map((name) =>
      loadEnvironment(`/data/env/${name}`, { liftSun: true }),
    ),
  )
  exr.sun.direction.forEach((value, i) => expect(value).toBeCloseTo(hdr.sun.direction[i], 1))
  expect(Math.abs(mean(floatsOf(unpacked(exr.rest))) / mean(floatsOf(unpacked(hdr.rest))) - 1)).toBeLessThan(0.15)
})
