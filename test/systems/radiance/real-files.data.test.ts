import { loadEnvironment, radianceMaterial } from 'relievo'
import { loadMeasuredBrdf } from 'relievo/measured'
import { afterAll, expect, it } from 'vitest'
import { readHdr } from '../../../src/assets/environment/read-hdr.ts'
import { floatsOf } from '../../../src/assets/environment/rows.ts'
import { readSource } from '../../../src/assets/read-source.ts'
import { readMeasurement } from '../../../src/measured/measurement.ts'
import { ballView } from '../../reference/ball-view.ts'
import { integrator, paintPanorama } from '../../reference/radiance-integral.ts'
import { createBallStage, errorOf, SIZE } from './ball-stage.ts'

const stage = createBallStage()
afterAll(() => stage.renderer.dispose())
const view = ballView(1.2, 0.25, SIZE, [[0.25, 0]])
const { bytes } = await readSource('/data/env/venice_sunset_1k.hdr')
const rows = readHdr('venice', bytes)
const integrate = integrator({ width: rows.width, height: rows.height, data: floatsOf(rows) }, 512)
const map = await loadEnvironment(bytes)
const referenceOf = async (name) => ({
  reflectance: readMeasurement(await readSource(`/data/brdf/${name}_rgb.bsdf`)),
  roughnesses: [0.25],
})

it.each(['cc_ibiza_sunset', 'paper_white', 'satin_rosaline', 'vch_golden_yellow'])(
  'shows %s within 3 levels of its own integral',
  async (name) => {
    const reference = await referenceOf(name)
    stage.show(radianceMaterial({ brdf: await loadMeasuredBrdf(`/data/brdf/${name}_rgb.bsdf`) }), view, map)
    const picture = await stage.draw()
    expect(errorOf(picture, view, (normal, toEye) => integrate(reference, normal, toEye))).toBeLessThan(3)
    // The control exchanges the normal and the view.
    expect(errorOf(picture, view, (normal, toEye) => integrate(reference, toEye, normal))).toBeGreaterThan(10)
  },
)

it('reads white paper as white, and gold as gold', async () => {
  const white = integrator(
    paintPanorama(16, () => [1, 1, 1]),
    512,
  )
  const albedoOf = async (name) => white(await referenceOf(name), [0, 0, 1], [0.6, 0, 0.8])
  for (const channel of await albedoOf('paper_white')) expect(Math.abs(channel - 0.83)).toBeLessThan(0.17)
  const [red, green, blue] = await albedoOf('vch_golden_yellow')
  expect(red).toBeGreaterThan(green)
  expect(green).toBeGreaterThan(4 * blue)
})
