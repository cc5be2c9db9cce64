import { addComponent, createWorld, deleteWorld, getAllEntities, query, removeQuery, resetWorld } from 'bitecs'
import { box, loadEntities, proceduralSky, saveEntities, sphere, standardMaterial } from 'relievo'
import { findNode, spawnGltf } from 'relievo/gltf'
import { beforeEach, expect, test } from 'vitest'
import { skinnedBar } from '../gltf/files.ts'
import { savePicture, shareDiffering } from '../support/pictures.ts'
import { createStage } from '../support/stage.ts'

const stage = createStage({ size: [64, 64] })
const { world, renderer, add, put, Transform, Mesh, ChildOf } = stage
const assets = {
  bar: await skinnedBar().load(),
  block: box(),
  ball: sphere({ segments: 12 }),
  red: standardMaterial({ baseColor: [0.8, 0.1, 0.1] }),
  sky: proceduralSky(),
}

beforeEach(() => stage.clear())

/** A posed model and a cart with a ball and a lamp on it, under a sun and a sky. */
function addLevel() {
  add({ Transform: { position: [0, 2, 5], lookAt: [0, 0.7, 0] }, Camera: { far: 30 }, Fog: { density: 0.05 } })
  add({ Environment: { map: assets.sky, intensity: 0.3 } })
  add({ Transform: { position: [2, 4, 3], lookAt: [0, 0, 0] }, DirectionalLight: {}, Shadow: { resolution: 128 } })
  add({ Transform: { position: [0, -0.1, 0], scale: [6, 0.2, 6] }, Mesh: { geometry: assets.block }, Static: {} })
  const model = put(spawnGltf(world, assets.bar), { Animator: { clip: 'bend', time: 0.6 } })
  const cart = add({ Transform: { position: [1, 0.5, 0] } })
  addComponent(world, add({ Mesh: { geometry: assets.ball, material: assets.red } }), ChildOf(cart))
  addComponent(
    world,
    add({ Transform: { position: [0, 0, 1.5] }, PointLight: { color: [0, 0, 1], range: 4 } }),
    ChildOf(cart),
  )
  return { model, cart }
}

test('a level that is saved, and loaded after resetWorld, draws the same picture', async () => {
  const { cart } = addLevel()
  const [camera] = query(world, [stage.Camera])
  const colors = [
    [4, 2, 0, 1],
    [1, 0, 0, 0.5],
  ]
  add({ Transform: { position: [-1.5, 0, 0] }, Particles: { seed: 3, prewarm: true, size: [0.2, 0.5], color: colors } })
  add({ Line: { points: [-2, 2, 0, 0, 2.5, 0, 2, 2, 0], width: 0.1, color: [0, 1, 0] } })
  add({ Text: { value: 'HP', size: 16 }, ScreenSpace: { camera, anchor: [0.2, 0.85] } })
  const before = await stage.draw()
  const text = JSON.stringify(saveEntities(world, getAllEntities(world), assets))
  Transform.x[cart] = -1
  expect(shareDiffering(before, await stage.draw())).toBeGreaterThan(0.03)

  resetWorld(world)
  loadEntities(world, text, assets)
  const after = await stage.draw()
  await savePicture('loaded-level', after)
  expect(shareDiffering(before, after)).toBe(0)
})

test('after resetWorld nothing of the old level shows, though the new one has its ids', async () => {
  const addOther = () => {
    add({ Mesh: { geometry: assets.block } })
    add({ Transform: { position: [1, 1, 4], lookAt: [0, 0, 0] }, Camera: {} })
    add({ Transform: { position: [1, 3, 2], lookAt: [0, 0, 0] }, DirectionalLight: {}, Shadow: { resolution: 128 } })
    return put(spawnGltf(world, assets.bar), { Transform: { position: [-1, -1, 0] } })
  }
  addOther()
  const alone = await stage.draw()
  resetWorld(world)
  addLevel()
  await stage.draw()
  resetWorld(world)
  expect(findNode(world, addOther(), 'bar')).toBeDefined()
  expect(shareDiffering(alone, await stage.draw())).toBe(0)
})

test("a game's removeQuery does not blind the renderer", async () => {
  addLevel()
  await stage.draw()
  const drawn = renderer.stats.entitiesDrawn
  for (const terms of [[Mesh], [Transform]]) if (query(world, terms)) removeQuery(world, terms)
  add({ Mesh: { geometry: assets.ball } })
  await stage.draw()
  expect(renderer.stats.entitiesDrawn).toBe(drawn + 1)
})

test('a scale of 0 takes away the meshes, shadows, lights and cameras below it, and says nothing', async () => {
  const { cart } = addLevel()
  const whole = await stage.draw()
  put(cart, { Transform: { position: [1, -500, 0] } })
  const without = await stage.draw()
  expect(shareDiffering(whole, without)).toBeGreaterThan(0.03)

  put(cart, { Transform: { position: [1, 0.5, 0], scale: 0 } })
  const inset = add({ Camera: { viewport: [0, 0, 0.5, 0.5] } })
  addComponent(world, inset, ChildOf(cart))
  expect(shareDiffering(without, await stage.draw(), 8)).toBeLessThan(0.01)
  expect(stage.problems).toEqual([])
  put(inset, { Transform: { scale: 0 } })
  Transform.sx[cart] = Transform.sy[cart] = Transform.sz[cart] = 1
  expect(shareDiffering(whole, await stage.draw(), 8)).toBeLessThan(0.01)
})

test('after deleteWorld the renderer draws nothing, and says why', async () => {
  addLevel()
  await stage.draw()
  deleteWorld(world)
  await stage.draw()
  expect([renderer.stats.entitiesDrawn, renderer.pick(32, 32)]).toEqual([0, null])
  expect(stage.problems[0].message).toContain('deleteWorld')
  createWorld(world)
})
