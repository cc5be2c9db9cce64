import { removeEntity } from 'bitecs'
import { emitParticles, particlePresets, uniformEnvironment } from 'relievo'
import { expect, test } from 'vitest'
import { gap, savePicture, shareDiffering } from '../../support/pictures.ts'
import { blotOf, flatStage, lightAt, paintedTexture } from './flat-stage.ts'

const stage = flatStage()
const solid = paintedTexture(1, 1, () => [255, 255, 255, 255])
const STILL = { rate: 0, speed: 0, spread: 0, lifetime: 2, texture: solid, size: 0.5 }

function burst(fields, Transform = {}) {
  const entity = stage.add({ Transform, Particles: { ...STILL, ...fields } })
  emitParticles(stage.world, entity, 1)
  return entity
}

test.each([0, 0.01, 1.5])('a particle flies as small steps of its equation say, with a drag of %f', async (drag) => {
  const gravity = [-1, -3, 0]
  burst({ direction: [3, 4, 0], speed: 2.5, gravity, drag, texture: null })
  const [position, velocity] = [
    [0, 0],
    [1.5, 2],
  ]
  for (let step = 0; step < 1e4; step++) {
    for (const i of [0, 1]) position[i] += 1e-4 * (velocity[i] += 1e-4 * (gravity[i] - drag * velocity[i]))
  }
  const { x, y } = blotOf(await stage.play(1, 3))
  expect(gap([x, y], [48 + 24 * position[0], 48 - 24 * position[1]])).toBeLessThan(0.1)
})

test('size and colour follow their curves, and then it dies', async () => {
  const color = [
    [1, 0, 0],
    [0, 0, 1, 0.5],
  ]
  burst({ size: [1, 3, 0], color })
  const picture = await stage.play(0.5)
  expect(blotOf(picture).box).toEqual([24, 24, 72, 72])
  expect(gap(lightAt(picture, 0, 0), [0.75 * 0.875, 0, 0.25 * 0.875])).toBeLessThan(0.01)
  expect(blotOf(await stage.play(1.5), 2).sum).toBe(0)
})

test('a flipbook plays over the life', async () => {
  burst({ texture: paintedTexture(2, 1, (x) => [255 * (1 - x), 255 * x, 0, 255]), frames: [2, 1] })
  expect(lightAt(await stage.play(0.9), 0, 0)).toEqual([1, 0, 0])
  expect(lightAt(await stage.play(0.2), 0, 0)).toEqual([0, 1, 0])
})

test('stretching draws it out behind', async () => {
  burst({ direction: [1, 0, 0], speed: 2, stretch: 0.5 })
  expect(blotOf(await stage.play(0.5)).box).toEqual([42, 42, 78, 54])
})

test('bursts start where the emitter was at each call, and only local particles follow it', async () => {
  const e = burst({}, { position: [-1, 0, 0] })
  stage.Transform.x[e] = 1
  emitParticles(stage.world, e, 1)
  const local = burst({ space: 'local', color: [0, 1, 0], direction: [1, 0, 0], speed: 1, blend: 'add' })
  await stage.play(0.5)
  stage.Transform.y[e] = -1
  stage.put(local, { Transform: { position: [0, 0.5, 0], rotation: [0, 0, 1, 1] } })
  const picture = await stage.play(0.5)
  expect(blotOf(picture).box).toEqual([18, 42, 78, 54])
  expect(lightAt(picture, 0, 1.5)).toEqual([0, 1, 0])
})

test('particles stay in view when their emitter is out of it', async () => {
  burst({ speed: 10 }, { position: [0, -10, 0] })
  expect(lightAt(await stage.play(1), 0, 0)).toEqual([1, 1, 1])
})

test('a dot that is smaller than a pixel keeps its light as it moves', async () => {
  burst({ texture: null, size: 0.02, color: [10, 10, 10], blend: 'add', direction: [1, 0.3, 0], speed: 0.1 })
  // The integral of (1 − r²)² over a disc is a third of its area.
  const light = (10 * Math.PI * 0.24 ** 2) / 3
  for (let i = 0; i < 4; i++) expect(Math.abs(blotOf(await stage.play(0.1)).sum / light - 1)).toBeLessThan(0.15)
})

test('the presets give the same picture at 7 and at 60 frames a second, and another with another seed', async () => {
  stage.add({ Environment: { map: uniformEnvironment([1, 1, 1]), background: false } })
  async function run(frames, seed) {
    const emitters = Object.values(particlePresets).map((preset, i) =>
      stage.add({ Transform: { position: [i - 1.5, -1, i] }, Particles: { ...preset, seed } }),
    )
    await stage.play(0.5, 1)
    for (const e of emitters) emitParticles(stage.world, e, 5)
    const picture = await stage.play(0.3, Math.round(0.3 * frames))
    for (const e of emitters) removeEntity(stage.world, e)
    return picture
  }
  const slow = await run(7, 3)
  await savePicture('particle-presets', slow)
  expect(shareDiffering(await run(60, 3), slow, 1)).toBe(0)
  expect(shareDiffering(await run(7, 4), slow, 1)).toBeGreaterThan(0.05)
  expect(blotOf(await stage.draw()).sum).toBe(0)
})

test('50 emitters take one draw, and a steady frame uploads the newborn only', async () => {
  const add = (i) =>
    stage.add({
      Particles: { rate: 60, lifetime: 4, speed: 0.4, prewarm: true, size: 0.02, blend: i % 2 ? 'add' : 'alpha' },
    })
  add(0)
  await stage.play(0.1)
  const { drawCalls } = stage.renderer.stats
  for (let i = 1; i < 50; i++) add(i)
  await stage.play(1)
  stage.renderer.render(1 / 60)
  expect(stage.renderer.stats.drawCalls).toBe(drawCalls)
  expect(stage.renderer.stats.uploadedBytes).toBeLessThan(0.2 * 50 * 240 * 32)
})

test("one emitter's bursts are sorted each from its own place", async () => {
  const e = burst({ color: [1, 0, 0] }, { position: [-1, 0, 2] })
  stage.put(e, { Transform: { position: [1, 0, -2] } })
  emitParticles(stage.world, e, 1)
  stage.add({ Sprite: { size: 4, color: [0, 1, 0] } })
  const picture = await stage.draw()
  expect([...lightAt(picture, -1, 0), ...lightAt(picture, 1, 0)]).toEqual([1, 0, 0, 0, 1, 0])
})

test('a lit particle takes light and shadow from a sun that is behind it', async () => {
  const Transform = { position: [0, 1, -1], lookAt: [0, 0, 0] }
  stage.add({ Transform, DirectionalLight: { intensity: 3 }, Shadow: { resolution: 256 } })
  stage.wall([1, 3, -3], [1, 1, 1], 1.5)
  stage.put(stage.wall([0, 0, 0], [1, 1, 1]), { Transform: { position: [0, -2, 0], scale: [4, 0.1, 4] } })
  for (const x of [-1, 1]) burst({ lit: true }, { position: [x, 0, 0] })
  const picture = await stage.draw()
  expect(lightAt(picture, -1, 0)[0]).toBeCloseTo((3 / Math.PI) * (0.6 - 0.4 * Math.SQRT1_2), 1)
  expect(lightAt(picture, 1, 0)[0]).toBe(0)
})
