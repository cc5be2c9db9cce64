import { removeComponent, removeEntity } from 'bitecs'
import { box } from 'relievo'
import { expect, test } from 'vitest'
import { shareDiffering } from '../../support/pictures.ts'
import { createShadowStage } from './shadow-stage.ts'

const stage = createShadowStage([96, 72])
const { world, renderer, add, put, mesh, floor, block, camera, sun, stillLife, draw, judge, shownAt, Transform } = stage

/** Draws one frame, and returns what the shadow pass did in it. */
function work() {
  renderer.render(1 / 60)
  const { shadowMapsDrawn: drawn, shadowMapsReused: reused, passes } = renderer.stats
  return { drawn, reused, triangles: passes.find(({ name }) => name === 'shadows').triangles }
}

const spot = (x, intensity = 20, Shadow = {}) =>
  add({
    Transform: { position: [x, 3, 1], lookAt: [x, 0, 0] },
    SpotLight: { intensity, range: 6, outerAngle: 0.4 },
    Shadow,
  })

test('a still scene draws no map, even as the camera moves and a light flickers', async () => {
  stillLife()
  sun(40)
  const torch = add({ Transform: { position: [0, 3, 0] }, PointLight: { intensity: 10 }, Shadow: { resolution: 128 } })
  const eye = camera([0.5, 4, 5], [0, 0, 0])
  await draw()
  for (let frame = 0; frame < 4; frame++) {
    Transform.x[eye] += 0.02
    stage.PointLight.intensity[torch] = 10 + (frame % 2)
    expect(work()).toMatchObject({ drawn: 0, triangles: 0 })
  }
  Transform.x[torch] += 0.1
  expect(work()).toMatchObject({ reused: 1, drawn: expect.toSatisfy((count) => count >= 4) })
})

test.each(['filtered', 'exact'])('while one thing moves only it is drawn, and %s edges stay true', async (edges) => {
  stillLife()
  const crate = mesh(box({ width: 0.6, height: 0.6, depth: 0.6 }), [0, 0.8, 0.3])
  const [eye, light] = [camera([0.5, 4, 5], [0, 0, 0]), sun(40, 65, { edges })]
  const before = await draw()
  const triangles = [1, 2, 3, 4].map(() => {
    Transform.x[crate] -= 0.1
    Transform.z[crate] -= 0.2
    return work().triangles
  })
  expect(triangles.slice(1)).toEqual([12, 12, 12])
  const after = renderer.readPixels()
  expect(judge(after, eye, light).wrong).toBeLessThan(0.003)
  expect(judge(before, eye, light).wrong).toBeGreaterThan(0.008)
  expect(work().drawn).toBe(0)

  removeEntity(world, crate)
  expect(work()).toMatchObject({ drawn: 1, triangles: 0 })
  expect(judge(renderer.readPixels(), eye, light).wrong).toBeLessThan(0.003)
})

test('a change redraws only the maps that hold it', async () => {
  floor()
  const crates = [-3, 3].map((x) => block([0.5, 0.5, 0.5], [x, 0.25, 0]))
  for (const x of [-3, 3]) spot(x)
  camera([0, 6, 8], [0, 0, 0])
  await draw()
  Transform.y[crates[0]] += 0.1
  expect(work()).toMatchObject({ drawn: 1, reused: 1 })
})

test('two cameras each keep cascades of their own', async () => {
  floor(2000)
  for (const x of [-500, 500]) block([1, 1, 1], [x, 1.5, 0])
  sun(45, 180, { distance: 20, resolution: 256 })
  for (const side of [0, 1]) {
    const x = 1000 * side - 500
    camera([x, 1, 5], [x, 0, 1.5], { viewport: [side / 2, 0, 0.5, 1] })
  }
  const { data, width } = await draw()
  expect([24, 72, 2, 94].map((x) => data[4 * (36 * width + x)])).toEqual([0, 0, 255, 255])
  // The atlas grew for the second camera, which cost the first its maps once.
  work()
  expect(work().drawn).toBe(0)
})

function lampsOverCrates(count, Shadow) {
  floor(60)
  const xs = Array.from({ length: count }, (_, i) => 1.5 * (i - (count - 1) / 2))
  for (const x of xs) block([0.5, 0.05, 0.8], [x, 1.5, 0.5])
  return xs.map((x) => ({
    x,
    light: add({ Transform: { position: [x, 3, 1] }, PointLight: { intensity: 5, range: 4 }, Shadow }),
  }))
}

test('a sun and eight point lights fit the atlas at full resolution, and each casts its own shadow', async () => {
  const lamps = lampsOverCrates(8, {})
  const eye = camera([0, 5, -11], [0, 0, 0], { fovY: 0.8 })
  put(sun(45), { Shadow: { cascades: 4 } })
  await draw()
  expect(stage.problems).toEqual([])
  const lit = () => lamps.map(({ x }) => shownAt(renderer.readPixels(), eye, [x, 0, 0]))

  stage.DirectionalLight.intensity.fill(0)
  put(eye, { Camera: { debugView: 'none', toneMapping: 'none' } })
  await draw()
  const all = lit()
  for (const [i, { light }] of lamps.entries()) {
    removeComponent(world, light, stage.Shadow)
    await draw()
    expect(lit()[i]).toBeGreaterThan(all[i] + 20)
  }
  expect(renderer.stats.memory.shadows).toBeLessThan(2 ** 25)
})

test('with more lights than fit, the least important lose resolution, with one warning', async () => {
  stillLife()
  const eye = camera([0.5, 4, 5], [0, 0, 0])
  const first = spot(1.2, 50)
  const alone = await draw()
  for (let i = 0; i < 17; i++) spot(0.1 * i, 5)
  expect(shareDiffering(alone, await draw())).toBe(0)
  expect(work().drawn).toBe(0)

  stage.SpotLight.intensity[first] = 0.1
  work()
  const dimmed = await draw()
  expect(shareDiffering(alone, dimmed)).toBeGreaterThan(0.002)
  expect(judge(dimmed, eye, first).stray).toBe(0)
  expect(stage.problems.map(({ severity, message }) => [severity, message])).toEqual([
    ['warning', expect.stringContaining('least important lights have less resolution')],
  ])
})

test('a bad value in the store is reported, and removing the last Shadow frees the atlas', async () => {
  stillLife()
  camera([0.5, 4, 5], [0, 0, 0])
  const light = sun(40)
  expect((await draw()).data.includes(0)).toBe(true)
  stage.Shadow.resolution[light] = NaN
  expect((await draw({ expectErrors: true })).data.includes(0)).toBe(false)
  expect(stage.problems.map(({ message }) => message)).toEqual([
    expect.stringMatching(/Shadow on entity \d+: resolution/),
  ])
  removeComponent(world, light, stage.Shadow)
  work()
  expect(renderer.stats.memory.shadows).toBe(0)
})

test('casters that come to rest stop being drawn, while the camera circles', async () => {
  floor()
  const crates = Array.from({ length: 10 }, (_, i) => block([0.4, 0.4, 0.4], [0.6 * i - 3, 1, Math.sin(i)]))
  sun(40)
  const eye = camera([0, 6, 9], [0, 0, 0])
  await draw()
  const triangles = Array.from({ length: 16 }, (_, frame) => {
    for (const crate of crates.slice(0, frame < 2 ? 10 : 1)) Transform.y[crate] = 1 + 0.1 * Math.sin(frame + 1)
    put(eye, { Transform: { position: [0.05 * frame, 6, 9], lookAt: [0, 0, 0] } })
    return work().triangles
  })
  expect([triangles[1], ...triangles.slice(-4)]).toEqual([120, 12, 12, 12, 12])
})

test('the ground is drawn only when something under it can be seen', async () => {
  floor(6)
  block([1, 1, 1], [0, 0.3, 0])
  const cellar = block([1, 0.2, 1], [0, -0.1, 0])
  sun(80)
  const eye = camera([0, 2, 9], [0, 0, 0])
  expect(work().triangles).toBe(24)
  put(cellar, { Transform: { position: [0, -1, 2.2] } })
  expect(shownAt(await draw(), eye, [0, -0.9, 2.2])).toBe(0)
})
