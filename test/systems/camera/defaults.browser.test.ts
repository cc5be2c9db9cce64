// What a camera must get right with no settings: bright edges, far surfaces, and being laid over another.
import { box, plane, standardMaterial, uniformEnvironment } from 'relievo'
import { afterAll, beforeEach, expect, test } from 'vitest'
import { gap, linearOf, pixelAt, srgbByte } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

const stage = createStage({ size: [64, 64] })
afterAll(() => stage.renderer.dispose())
beforeEach(() => stage.clear())

const unlit = (baseColor) => standardMaterial({ unlit: true, baseColor })
const reds = (picture) => Array.from(picture.data.filter((_, i) => i % 4 === 0))

test('the edge of something far brighter than white has the steps of a dim one, and its inside keeps its light', async () => {
  stage.add({ DirectionalLight: {} })
  const material = unlit([1, 1, 1])
  stage.add({ Transform: { rotation: [0, 0.05, 0, 1] }, Mesh: { geometry: plane(), material } })
  const lens = { projection: 'orthographic', height: 1.4, toneMapping: 'none' }
  const camera = stage.add({ Transform: { position: [0, 5, 0], rotation: [-1, 0, 0, 1] }, Camera: lens })
  const cover = reds(await stage.draw()).map(linearOf)
  expect(cover.filter((share) => share > 0.1 && share < 0.9).length).toBeGreaterThan(100)
  for (const radiance of [3, 50]) {
    material.baseColor = [radiance, radiance, radiance]
    const shown = reds(await stage.draw()).map(linearOf)
    expect(Math.max(...shown.map((share, i) => Math.abs(share - cover[i])))).toBeLessThan(0.25)
  }

  // A game's pass sees the light before exposure, and scales it into the display's range.
  let draw
  const remove = stage.renderer.addSystem((_world, frame) => {
    draw ??= frame.regl({
      vert: 'attribute vec2 p; void main() { gl_Position = vec4(p, 0, 1); }',
      frag: 'uniform highp sampler2D c; void main() { gl_FragColor = vec4(texture2D(c, vec2(0.5)).rgb / 100.0, 1); }',
      attributes: { p: [-1, -1, 3, -1, -1, 3] },
      uniforms: { c: frame.regl.prop('color') },
      depth: { enable: false },
      count: 3,
    })
    draw(frame)
  })
  expect(gap(pixelAt(await stage.draw(), 32, 32), [srgbByte(0.5)])).toBeLessThan(2.5)
  remove()
  stage.put(camera, { Camera: { exposure: 0.01 } })
  expect(gap(pixelAt(await stage.draw(), 32, 32), [srgbByte(0.5)])).toBeLessThan(1)
})

test('paint 1 cm above a road is whole from 600 m, with something close to the lens too', async () => {
  stage.add({ DirectionalLight: {} })
  const road = stage.add({
    Mesh: { geometry: plane({ width: 30, depth: 30, segments: 7 }), material: unlit([0.05, 0.05, 0.05]) },
  })
  const stripe = { geometry: plane({ width: 0.3, depth: 4 }), material: unlit([1, 1, 1]) }
  for (let i = -1; i <= 1; i++) stage.add({ Transform: { position: [0.6 * i, 0.01, 0] }, Mesh: stripe })
  const position = [180, 360, 444]
  stage.add({
    Transform: { position: position.map((x) => x * 0.9995), scale: 1e-4 },
    Mesh: { geometry: box(), material: unlit([0, 0, 0]) },
  })
  stage.add({ Transform: { position, lookAt: [0, 0, 0] }, Camera: { fovY: 0.003, toneMapping: 'none' } })
  const white = async () => reds(await stage.draw()).filter((level) => level > 245).length
  const both = await white()
  stage.put(road, { Mesh: { visible: false } })
  const alone = await white()
  expect(alone).toBeGreaterThan(500)
  expect(both).toBeGreaterThan(0.98 * alone)
})

test('a camera that is laid over another leaves out the sky, unless it asks for it', async () => {
  const sky = stage.add({ Environment: { map: uniformEnvironment([0, 0, 0.5]) } })
  stage.add({ Transform: { position: [0, 0, -5] }, Mesh: { geometry: box(), material: unlit([0.5, 0, 0]), layers: 1 } })
  const world = stage.add({ Camera: { layers: 1, toneMapping: 'none' } })
  const weapon = stage.add({ Camera: { layers: 2, toneMapping: 'none', clearColor: [0, 0, 0, 0], order: 1 } })
  const [crate, blue] = [
    [0.5, 0, 0],
    [0, 0, 0.5],
  ].map((linear) => linear.map(srgbByte))
  const shown = async (x) => pixelAt(await stage.draw(), x, 32)
  expect(gap(await shown(32), crate)).toBeLessThan(2)
  expect(gap(await shown(2), blue)).toBeLessThan(2)
  stage.put(weapon, { Camera: { background: true } })
  stage.put(sky, { Environment: { background: false } })
  expect(gap(await shown(32), blue)).toBeLessThan(2)
  stage.put(weapon, { Camera: { background: 'auto' } })
  stage.put(sky, { Environment: { background: true } })
  stage.put(world, { Camera: { background: false } })
  expect(await shown(2)).toEqual([0, 0, 0, 255])
})

test('a camera without shadows draws no map and shows none, beside one that has them', async () => {
  stage.add({ Mesh: { geometry: plane({ width: 9, depth: 9 }) } })
  stage.add({ Transform: { position: [0, 9, 0], scale: 3 }, Mesh: { geometry: box(), layers: 2 } })
  stage.add({
    Transform: { position: [0, 20, 0], lookAt: [0, 0, 0] },
    DirectionalLight: { intensity: 3 },
    Shadow: { resolution: 128 },
  })
  const Transform = { position: [0, 5, 0.1], lookAt: [0, 0, 0] }
  stage.add({ Transform, Camera: { layers: 1, viewport: [0, 0, 0.5, 1], shadows: false } })
  await stage.draw()
  expect(stage.renderer.stats.memory.shadows).toBe(0)
  stage.add({ Transform, Camera: { layers: 1, viewport: [0.5, 0, 0.5, 1] } })
  const picture = await stage.draw()
  expect(pixelAt(picture, 16, 32)[0]).toBeGreaterThan(200)
  expect(pixelAt(picture, 48, 32)[0]).toBe(0)
})
