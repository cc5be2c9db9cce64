import { removeComponent, removeEntity } from 'bitecs'
import { box, createTexture, ggxBrdf, quilt, radianceMaterial, standardMaterial, uniformEnvironment } from 'relievo'
import { expect, test } from 'vitest'
import { addFullScene } from '../support/full-scene.ts'
import { watchedCanvas } from '../support/gl-spy.ts'
import { createStage } from '../support/stage.ts'

const watched = watchedCanvas()
const stage = createStage({ size: [24, 16], canvas: watched.canvas })
const { renderer, world } = stage

async function settled() {
  await stage.draw()
  await stage.draw()
  return { ...watched.objects(), ...renderer.stats.memory }
}

const newMaterial = (i) =>
  standardMaterial({
    roughness: (i % 7) / 7,
    baseColorTexture: createTexture({ width: 1, height: 1, data: Uint8Array.of(i, 99, 99, 255) }),
  })

function addLevel(i) {
  const map = uniformEnvironment([0.2, 0.3, i / 100])
  stage.add({ Environment: { map } })
  stage.add({
    Transform: { position: [3, 4, 2], lookAt: [0, 0, 0] },
    DirectionalLight: {},
    Shadow: { resolution: 64, cascades: 1 },
  })
  for (let n = 0; n < 3; n++)
    stage.add({ Transform: { position: [n - 1, 0, 0] }, Mesh: { geometry: box(), material: newMaterial(i + n) } })
  return stage.add({
    Transform: { position: [0, 2, 5], lookAt: [0, 0, 0] },
    Camera: { far: 20 },
    AmbientOcclusion: { quality: 'low' },
  })
}

test('100 resizes leave the GL objects as they were', async () => {
  addFullScene(stage)
  const before = await settled()
  for (let i = 0; i < 100; i++) {
    renderer.setSize([17 + (i % 23), 9 + (i % 17)])
    renderer.render(1 / 60)
  }
  renderer.setSize([24, 16])
  expect(await settled()).toEqual(before)
})

test('100 level loads leave the GL objects as they were, and an empty world holds no geometry or texture', async () => {
  const load = async (i) => {
    stage.clear()
    addLevel(i)
    if (i % 10 === 0)
      stage.add({ Mesh: { geometry: box(), material: radianceMaterial({ brdf: ggxBrdf({ roughness: 0.9 }) }) } })
    await renderer.ready()
  }
  for (let i = 0; i < 2; i++) await load(i)
  const before = await settled()
  for (let i = 2; i < 102; i++) await load(i)
  expect(await settled()).toEqual(before)
  expect(before.geometry).toBeGreaterThan(0)
  stage.clear()
  expect(await settled()).toMatchObject({ geometry: 0, textures: 0 })
})

test('over 5,000 frames of spawning, removing, resizing and switching, GL objects and the heap level off', async () => {
  stage.clear()
  const camera = addLevel(0)
  const spawned = []
  const toggle = (name, on, fields = {}) =>
    on ? stage.put(camera, { [name]: fields }) : removeComponent(world, camera, stage[name])
  const marks = []
  const assets = []
  for (let frame = 0; frame < 5000; frame++) {
    // The pattern repeats every 1,000 frames, so that the marks are of like states.
    const i = frame % 1000
    const Transform = { position: [(i % 5) - 2, 0.5, (i % 3) - 1], scale: 0.3 }
    spawned.push(
      stage.add(
        i % 10
          ? { Transform, Mesh: { geometry: box(), material: newMaterial(i) } }
          : { Transform, PointLight: { range: 2 } },
      ),
    )
    if (i % 100 === 51) {
      const [geometry, material] = [stage.Mesh.geometry[spawned.at(-1)], stage.Mesh.material[spawned.at(-1)]]
      assets.push(...[geometry, material, material.baseColorTexture].map((asset) => new WeakRef(asset)))
    }
    if (spawned.length > 10) removeEntity(world, spawned.shift())
    if (i % 20 === 0) renderer.setSize([16 + (i % 7), 8 + (i % 9)])
    toggle('Bloom', i % 200 < 20)
    toggle('AmbientOcclusion', i % 250 < 40, { quality: 'low' })
    toggle('Multiview', i % 500 < 15, { views: 4, references: 'ends', display: quilt({ columns: 2, rows: 2 }) })
    stage.Camera.antialias[camera] = i % 100 < 30
    renderer.render(1 / 60)
    if (i % 100 === 99) await stage.draw()
    if (i < 999) continue
    await globalThis.gc({ type: 'major', execution: 'async' })
    marks.push({ objects: watched.objects(), heap: performance.memory.usedJSHeapSize })
  }
  expect(marks[4].objects).toEqual(marks[1].objects)
  // All but the last thousand frames' assets have long been out of use, so nothing may still hold them.
  expect(assets).toHaveLength(150)
  expect(assets.slice(0, 120).filter((asset) => asset.deref())).toHaveLength(0)
  // One leaked geometry, material or texture per frame would be megabytes.
  expect(marks[4].heap - marks[2].heap).toBeLessThan(400_000)
})

test('dispose frees every GL object', async () => {
  stage.clear()
  addFullScene(stage)
  renderer.stats.profiling = true
  await stage.draw()
  renderer.pick(12, 8)
  expect(watched.objects().Texture).toBeGreaterThan(5)
  renderer.dispose()
  renderer.dispose()
  expect(Object.entries(watched.objects()).filter(([, count]) => count > 0)).toEqual([])
})
