import fc from 'fast-check'
import { expect, test } from 'vitest'
import { lights, mean, solverStage, sun } from './solver-stage.ts'

const UP = [0, 1, 0]

test.each([
  ['a room', {}],
  ['a cupboard', { scale: 0.1, turn: [0, 25, 0] }],
  ['a room 100 km out', { origin: [1e5, 300, -7e4], turn: [20, 40, 10] }],
])('in %s whose walls glow, the bounces sum to emission over one less albedo', (_, placing) => {
  const stage = solverStage(placing)
  stage.add([0, 0, 0], [3, 2.4, 3], { hollow: true, color: [0.7, 0.7, 0.7], emissive: [0.3, 0.3, 0.3] })
  stage.solve(lights(50))
  for (const point of [
    [0, -1.2, 0],
    [1.45, -1.2, 1.45],
  ])
    expect(mean(stage.readings(point, UP))).toBeCloseTo(1, 1)
})

test('a world whose unit is the millimetre gets probes some centimetres apart', () => {
  const stage = solverStage({ scale: 1000, turn: [0, 25, 0] })
  stage.add([0, 0, 0], [3, 2.4, 3], { hollow: true, color: [0.7, 0.7, 0.7], emissive: [0.3, 0.3, 0.3] })
  const { levels } = stage.solve(lights(50))
  const reaches = levels.findIndex(({ spacing, radius }) => spacing * (radius - 4) > 1500)
  expect(levels[reaches].spacing).toBeLessThanOrEqual(512)
  expect(mean(stage.readings([1.3, -1.2, 0], UP, reaches))).toBeCloseTo(1, 1)
})

test('no probe carries daylight into a sealed room of single sheets, however it is turned', () => {
  const angle = fc.integer({ min: 0, max: 89 })
  const property = fc.property(angle, angle, (yaw, roll) => {
    const stage = solverStage({ turn: [0, yaw, roll / 4] })
    stage.add([0, 0, 0], [3, 2.4, 3], { hollow: true, doubleSided: true })
    stage.add([0, -1.25, 0], [5, 0.2, 5])
    stage.solve(lights(1, [sun(6)]))
    const inside = []
    for (let x = -1.48; x < 1.49; x += 0.148) {
      inside.push(...stage.readings([x, -1.15, 1.48], UP), ...stage.readings([x, 1.18, -1.5], [0, 0, 1]))
    }
    expect(inside.length).toBeGreaterThan(42)
    expect(Math.max(...inside.map(({ red }) => red))).toBeLessThan(1e-3)
    expect(mean(stage.readings([1.55, -1.15, 0], UP))).toBeGreaterThan(0.3)
  })
  fc.assert(property, { seed: 2, numRuns: 3 })
})

/** The form factor from a point to a parallel square that is centred above it. */
function formFactor(halfSide, height) {
  const x = halfSide / Math.hypot(halfSide, height)
  return (4 / Math.PI) * x * Math.atan(x)
}

test('a roof hides its form factor of the sky, and gives it back when it is taken away or cut out', () => {
  const stage = solverStage()
  const black = { color: [0, 0, 0] }
  stage.add([0, -0.1, 0], [4, 0.2, 4], black)
  const roof = stage.add([0, 2, 0], [4, 0.01, 4], black)
  stage.solve(lights(1), [0, 1, 0])
  expect(Math.abs(mean(stage.readings([0, 0, 0], UP)) - (1 - formFactor(2, 1.9)))).toBeLessThan(0.04)
  expect(stage.solve(null, [0, 1, 0.1])).toBeNull()

  stage.pending.bodies.set(roof, null)
  stage.solve(null, [0, 1, 0])
  expect(mean(stage.readings([0, 0, 0], UP))).toBeCloseTo(1, 2)

  // Only the first of four texels is solid.
  stage.pending.swatches.set(1, { size: 2, texels: new Uint8Array(16).fill(255, 3, 4) })
  const colorMap = { swatch: 1, uvSet: 0, transform: [40, 0, 0, 0, 40, 0], wrap: ['repeat', 'repeat'] }
  stage.add([0, 2, 0], [4, 1e-6, 4], { ...black, colorMap, cutoff: 0.5 })
  stage.solve(null, [0, 1, 0])
  const hidden = (1 - mean(stage.readings([0, 0, 0], UP))) / formFactor(2, 1.9)
  // The box's two faces hide a quarter each, in the same or in different places.
  expect(hidden).toBeGreaterThan(0.18)
  expect(hidden).toBeLessThan(0.56)
})

test('a small bright panel lights a floor evenly, once the extra rays are cast', () => {
  const stage = solverStage()
  stage.add([0, 1.2, 0], [4, 2.4, 4], { hollow: true, color: [0, 0, 0] })
  stage.add([0, 2.3, 0], [0.25, 0.001, 0.25], { color: [0, 0, 0], emissive: [50, 50, 50] })
  stage.solve(lights(0), [0, 1.2, 1])
  const errors = []
  for (let i = 0; i < 49; i++) {
    const [x, z] = [(i % 7) - 3, Math.floor(i / 7) - 3].map((step) => 0.45 * step)
    // The inverse square law, from the height of the probes that are read.
    const height = 2.2
    const truth = (50 * 0.25 ** 2 * height ** 2) / (Math.PI * (x * x + z * z + height ** 2) ** 2)
    errors.push(mean(stage.readings([x, 0, z], UP)) / truth - 1)
  }
  // One probe in five hits the panel with its usual rays. They alone scatter by a half, and extra rays from only those
  // that hit it lose three quarters of its light.
  const bias = errors.reduce((sum, error) => sum + error) / errors.length
  expect(Math.abs(bias)).toBeLessThan(0.25)
  expect(Math.sqrt(errors.reduce((sum, error) => sum + (error - bias) ** 2, 0) / errors.length)).toBeLessThan(0.22)
})

test('a camera that jumps to the next room has its light with the first answer, and the solver then comes to rest', () => {
  const stage = solverStage()
  const room = (z, glow) =>
    stage.add([0, 0, z], [9, 3, 3], { hollow: true, doubleSided: true, emissive: [glow, glow, glow] })
  room(0, 0.1)
  room(-5, 0.5)
  const floor = () => stage.readings([0, -1.5, -5], UP)
  for (let i = 0; i < 2; i++) stage.solve(lights(0), [0, 0, 0], true)
  expect(mean(stage.readings([0, -1.5, 0], UP))).toBeCloseTo(0.2, 2)
  expect(stage.solve(null, [0, 0, -5], true).complete).toBe(false)
  expect(mean(floor())).toBeCloseTo(1, 1)
  let requests = 0
  while (!stage.solve(null, [0, 0, -5], true).complete) expect(++requests).toBeLessThan(3)
  expect(stage.solve(null, [0, 0, -5], true)).toBeNull()
})

test('sunlit ground sends its radiance up, follows the sun, and takes a new colour', () => {
  const stage = solverStage()
  const ground = stage.add([0, -0.1, 0], [12, 0.2, 12])
  const paint = stage.pending.paints.get(ground)
  const upwards = () => mean(stage.readings([0, 0.25, 0], [0, -1, 0]))
  const radiance = (albedo, lux) => (albedo * lux * -sun(lux).direction[1]) / Math.PI
  stage.solve(lights(0, [sun(6)]), [0, 1.5, 0])
  expect(upwards() / radiance(0.5, 6)).toBeCloseTo(1, 1)
  stage.pending.paints.set(ground, { ...paint, color: [0.2, 0, 0] })
  expect(stage.solve(lights(0, [sun(2)]), [0, 1.5, 0]).table).toBeNull()
  expect(upwards() / radiance(0.2, 2)).toBeCloseTo(1, 1)
  stage.solve(lights(0), [0, 1.5, 0])
  expect(upwards()).toBe(0)
})

test('the probes follow a camera down a long tunnel, coarse levels first', () => {
  const stage = solverStage()
  stage.add([0, 0, 0], [3, 3, 1000], { hollow: true, emissive: [0.5, 0.5, 0.5] })
  stage.add([0, -1.7, 0], [12, 0.2, 1000])
  expect(stage.solve(lights(20), [0, 0, 0], true).complete).toBe(false)
  for (const z of [0, -3, -400]) {
    expect(stage.solve(null, [0, 0, z]).levels[0].spacing).toBeLessThanOrEqual(1)
    expect(mean(stage.readings([0, -1.5, z - 2], UP))).toBeCloseTo(1, 1)
  }
})
