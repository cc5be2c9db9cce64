import { removeEntity } from 'bitecs'
import { loadGltf, spawnGltf } from 'relievo/gltf'
import { expect, test } from 'vitest'
import { shareDiffering } from '../support/pictures.ts'
import { createStage } from '../support/stage.ts'

const KNIGHT = '/data/gltf/game/kaykit-adventurers/Knight.glb'
const paths = (await (await fetch('/data/gltf')).json()).filter((path) => /\.(gltf|glb)$/.test(path))

const stage = createStage({ size: [48, 48] })
const { world, renderer, add, put } = stage
const camera = add({ Camera: { clearColor: [0.3, 0, 0.3], antialias: false } })
add({ Transform: { position: [1, 2, 3], lookAt: [0, 0, 0] }, DirectionalLight: { intensity: 3 } })

function frame({ min, max }) {
  const center = min.map((low, axis) => (low + max[axis]) / 2)
  const size = Math.hypot(...max.map((high, axis) => high - min[axis]))
  const position = center.map((value, axis) => value + size * [0.4, 0.5, 1][axis])
  put(camera, { Transform: { position, lookAt: center }, Camera: { near: size / 10, far: size * 10 } })
}

test('there are samples', () => expect(paths.length).toBeGreaterThan(200))

const empty = await stage.draw()

test.each(paths)('%s loads, and draws with no GL error', async (path) => {
  const model = await loadGltf(`/data/gltf/${path}`, { onWarning() {} })
  const root = spawnGltf(world, model)
  try {
    if (model.clips.length > 0) put(root, { Animator: { clip: model.clips[0], time: 0.3 } })
    frame(model.bounds)
    expect(shareDiffering(await stage.draw(), empty)).toBeGreaterThan(0.005)
  } finally {
    removeEntity(world, root)
    stage.problems.length = 0
  }
})

test('200 knights, each at its own point in a clip, take the draw calls of one', async () => {
  const knight = await loadGltf(KNIGHT)
  const spawn = (i) =>
    put(spawnGltf(world, knight), {
      Transform: { position: [2 * (i % 20), 0, -2 * Math.floor(i / 20)] },
      Animator: { clip: 'Running_A', time: i / 250 },
    })
  frame({ min: [-10, 0, -30], max: [50, 2, 10] })
  spawn(0)
  await stage.draw()
  const { drawCalls, entitiesDrawn } = renderer.stats
  for (let i = 1; i < 200; i++) spawn(i)
  await stage.draw()
  expect(renderer.stats).toMatchObject({ drawCalls, entitiesDrawn: 200 * entitiesDrawn })
})
