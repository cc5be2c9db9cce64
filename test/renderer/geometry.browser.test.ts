import { box, createGeometry, plane, sphere, standardMaterial, uniformEnvironment } from 'relievo'
import { beforeEach, expect, test } from 'vitest'
import { addCard, addFlatCamera, shownAt, unlit } from '../support/flat-scene.ts'
import { addFullScene } from '../support/full-scene.ts'
import { watchedCanvas } from '../support/gl-spy.ts'
import { shareDiffering } from '../support/pictures.ts'
import { createStage } from '../support/stage.ts'

const watched = watchedCanvas()
const stage = createStage({ size: [96, 64], canvas: watched.canvas })
beforeEach(() => stage.clear())

const addSun = (Shadow) =>
  stage.add({ Transform: { position: [3, 4, 2], lookAt: [0, 0, 0] }, DirectionalLight: { intensity: 2 }, Shadow })

test('10,000 entities of one geometry and material take one draw call per pass and view', async () => {
  const Mesh = {
    geometry: createGeometry({ positions: [0, 0, 0, 0.04, 0, 0, 0, 0.04, 0] }),
    material: standardMaterial(),
  }
  const all = Array.from({ length: 10_000 }, (_, i) =>
    stage.add({ Transform: { position: [(i % 100) / 20 - 2.5, Math.floor(i / 100) / 20 - 2.5, 0] }, Mesh }),
  )
  const sun = addSun({ cascades: 1, resolution: 128 })
  const camera = stage.add({ Transform: { position: [0, 0, 12] }, Camera: {}, AmbientOcclusion: {} })
  async function instancedDraws() {
    await stage.draw()
    for (const e of all) stage.Transform.z[e] += 0.01
    stage.Transform.qx[sun] += 0.01
    watched.draws.length = 0
    watched.recording = true
    stage.renderer.render(0)
    watched.recording = false
    expect(stage.renderer.stats.drawCalls).toBe(watched.draws.length)
    return watched.draws.map((draw) => draw.instances).filter((instances) => instances > 1)
  }
  // The shadow map; then for each view occlusion's depth pre-pass, and shading.
  expect(await instancedDraws()).toEqual(Array(1 + 2).fill(10_000))
  stage.put(camera, { Multiview: { views: 3, references: 'all', focusDistance: 12 } })
  expect(await instancedDraws()).toEqual(Array(1 + 2 * 3).fill(10_000))
  // Without samples there is no pre-pass.
  stage.put(camera, { Camera: { antialias: false } })
  expect(await instancedDraws()).toEqual(Array(1 + 3).fill(10_000))
})

test('a still scene uploads nothing and draws no shadow map; a moving camera uploads no instance', async () => {
  const { camera, crate } = addFullScene(stage)
  const { stats } = stage.renderer
  await stage.draw()
  stage.renderer.render(1 / 60)
  stage.renderer.render(1 / 60)
  expect([stats.uploadedBytes, stats.shadowMapsDrawn, stats.radianceMapsUpdated]).toEqual([0, 0, 0])
  const frame = () => {
    let rgba32fUploads = 0
    const { texSubImage2D } = stage.gl
    stage.gl.texSubImage2D = (...args) => {
      if (args[8] instanceof Float32Array) rgba32fUploads++
      texSubImage2D.apply(stage.gl, args)
    }
    stage.renderer.render(1 / 60)
    delete stage.gl.texSubImage2D
    return rgba32fUploads
  }
  stage.Transform.x[camera] += 0.1
  expect(frame()).toBe(0)
  stage.Transform.y[crate] += 0.1
  expect(frame()).toBe(1)
  expect(stats.shadowMapsDrawn).toBeGreaterThan(0)
})

test('the same scene 100 km from the origin gives the same picture', async () => {
  addFullScene(stage)
  const near = await stage.draw()
  stage.clear()
  const { crate } = addFullScene(stage, [1e5, 0, -1e5])
  // Shadow texels are anchored to the world, so a shadow's rim may fall differently.
  expect(shareDiffering(await stage.draw(), near, 24)).toBeLessThan(0.01)
  expect(shareDiffering(await stage.draw(), near, 1)).toBeLessThan(0.06)
  stage.Transform.x[crate] += 0.3
  expect(shareDiffering(await stage.draw(), near, 24)).toBeGreaterThan(0.02)
})

test('a millimetre is seen 100 km from the origin, where a float has steps of 8', async () => {
  stage.put(addFlatCamera(stage, { height: 0.008 }), { Transform: { position: [1e5, 0, 10] } })
  addCard(stage, unlit([1, 0, 0]), [1e5 + 0.002, 0, 0], 0.001)
  const pixels = await stage.draw()
  expect([1.3, 1.7, 2.3, 2.7].map((x) => shownAt(pixels, x, 0)[0])).toEqual([0, 255, 255, 0])
})

test('instances with scales of mixed sign look as their unmirrored twins do, in every pass', async () => {
  stage.add({ Mesh: { geometry: plane({ width: 9, depth: 9 }) } })
  addSun({ resolution: 256 })
  stage.add({ Environment: { map: uniformEnvironment([0.3, 0.3, 0.3]) } })
  stage.add({ Transform: { position: [0, 3, 5], lookAt: [0, 0, 0] }, Camera: { far: 20 }, AmbientOcclusion: {} })
  const meshes = [box(), sphere({ segments: 16 })].map((geometry) => ({
    geometry,
    material: standardMaterial({ baseColor: [0.8, 0.4, 0.2] }),
  }))
  const entities = Array.from({ length: 8 }, (_, i) =>
    stage.add({ Transform: { position: [1.3 * (i % 4) - 2, 0.5, i < 4 ? -1 : 0.7] }, Mesh: meshes[i % 2] }),
  )
  const plain = await stage.draw()
  entities.forEach((e, i) => stage.put(e, { Transform: { scale: [1, 2, 4].map((bit) => (i & bit ? -1 : 1)) } }))
  expect(shareDiffering(await stage.draw(), plain, 12)).toBeLessThan(0.004)

  // The control: the same meshes really turned inside out.
  entities.forEach((e, i) => {
    const { geometry } = meshes[i % 2]
    stage.Mesh.geometry[e] = createGeometry({ ...geometry, indices: geometry.indices.toReversed() })
  })
  expect(shareDiffering(await stage.draw(), plain, 12)).toBeGreaterThan(0.1)
})
