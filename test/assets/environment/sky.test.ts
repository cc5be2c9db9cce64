import { addComponent, addEntity, createWorld, set } from 'bitecs'
import fc from 'fast-check'
import { vec3 } from 'gl-matrix'
import { expect, test } from 'vitest'
import type { SkyMap } from '../../../src/assets/environment/environment-map.ts'
import { componentsOf } from '../../../src/components/tables.ts'
import { placeSun, proceduralSky, uniformEnvironment, updateSky } from 'relievo'

const at = (degrees: number) => [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180), 0] as const
const share = fc.double({ min: 0, max: 1, noNaN: true })

test('the sun is white at noon and red at sunset, and a dim blue moon stands opposite at night', () => {
  const [noon, sunset, night] = [70, 2, -40].map((degrees) => proceduralSky({ sunDirection: at(degrees) }).sun)
  expect(noon.color[2]).toBeGreaterThan(0.75)
  expect(sunset.color[2]).toBeLessThan(0.2)
  expect(night.color[2]).toBeGreaterThan(night.color[0])
  expect(night.intensity).toBeLessThan(noon.intensity / 5)
  expect(night.direction[1]).toBeCloseTo(at(40)[1])
})

test('the light has no jump through a whole day, and changes sides only while it is out', () => {
  const sky = proceduralSky() as SkyMap
  let before: number[] | undefined
  for (let degrees = 30; degrees > -30; degrees -= 0.05) {
    updateSky(sky, { sunDirection: at(degrees) })
    const now = [sky.sun.intensity * sky.sun.direction[0], ...sky.harmonics.slice(0, 3).map(Math.log)]
    if (before) now.forEach((value, i) => expect(Math.abs(value - before[i])).toBeLessThan(0.1))
    before = now
  }
})

test('any options give finite light, and the same whether given at once or by an update', () => {
  const axis = fc.oneof(fc.constant(0), fc.double({ min: -9, max: 9, noNaN: true }))
  const direction = fc.tuple(axis, axis, axis).filter((d) => d.some((value) => value !== 0))
  const updated = proceduralSky() as SkyMap
  fc.assert(
    fc.property(direction, share, share, (sunDirection, haze, clouds) => {
      const sky = proceduralSky({ sunDirection, haze, clouds }) as SkyMap
      expect(
        [...sky.table, ...sky.ground, ...sky.cloudLit, ...sky.cloudShade, sky.sun.intensity].every(
          (value) => value >= 0 && value < 100,
        ),
      ).toBe(true)
      expect(Math.min(...sky.harmonics.slice(0, 3))).toBeGreaterThan(0)
      updateSky(updated, { sunDirection, haze, clouds })
      sky.harmonics.forEach((value, i) => expect(updated.harmonics[i]).toBeCloseTo(value, 5))
    }),
    { seed: 1, numRuns: 60 },
  )
})

test('updateSky checks its options, and counts only real changes', () => {
  const sky = proceduralSky({ sunDirection: [0, 1, 0] })
  updateSky(sky, { sunDirection: [0, 1, 0], haze: undefined })
  expect(() => updateSky(sky, { haze: 0.5, sunDirection: [0, 0, 0] })).toThrow(
    'updateSky: sunDirection must be 3 finite numbers, not all 0',
  )
  expect(sky.revision).toBe(0)
  updateSky(sky, { liftSun: false })
  expect([sky.revision, sky.sun]).toEqual([1, null])
  expect(() => updateSky(uniformEnvironment(), {})).toThrow('expected a map from proceduralSky')
})

test("placeSun aims a light from the sun, with the environment's rotation and intensity", () => {
  const world = createWorld()
  const { Environment, DirectionalLight, Transform: t } = componentsOf(world)
  const [light, environment] = [addEntity(world), addEntity(world)]
  const map = proceduralSky({ sunDirection: [2, 3, 6] })
  expect(() => placeSun(world, light, environment)).toThrow(`entity ${environment} has no Environment`)
  addComponent(world, environment, set(Environment, { map, rotation: Math.PI / 2, intensity: 2 }))
  placeSun(world, light, environment)
  const back = vec3.transformQuat([0, 0, 0], [0, 0, 7], [t.qx[light], t.qy[light], t.qz[light], t.qw[light]])
  ;[6, 3, -2].forEach((value, i) => expect(back[i]).toBeCloseTo(value))
  expect(DirectionalLight.intensity[light]).toBe(2 * map.sun.intensity)
  Environment.map[environment] = uniformEnvironment()
  placeSun(world, light, environment)
  expect(DirectionalLight.intensity[light]).toBe(0)
})
