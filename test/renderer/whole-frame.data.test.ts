import { removeComponent } from 'bitecs'
import { ggxBrdf, loadEnvironment, quilt, radianceMaterial, sphere } from 'relievo'
import { loadGltf, spawnGltf } from 'relievo/gltf'
import { expect, test } from 'vitest'
import { psnr } from '../../bench/harness/metrics.ts'
import { savePicture, shareDiffering } from '../support/pictures.ts'
import { createStage } from '../support/stage.ts'

const TILE = [144, 108]
const stage = createStage({ size: [4 * TILE[0], 2 * TILE[1]] })
const sky = await loadEnvironment('/data/env/venice_sunset_1k.hdr')

/** The shares of pixels that are clearly brighter and clearly darker in `a` than in `b`. */
function compare(a, b) {
  let [brighter, darker] = [0, 0]
  for (let at = 1; at < a.data.length; at += 4) {
    if (a.data[at] > b.data[at] + 4) brighter += 4 / a.data.length
    if (a.data[at] < b.data[at] - 4) darker += 4 / a.data.length
  }
  return { brighter, darker }
}

/** The bottom-left tile is view 0. */
function viewOf({ width, data }, index) {
  const [left, top] = [(index % 4) * TILE[0], index < 4 ? TILE[1] : 0]
  const tile = new Uint8Array(4 * TILE[0] * TILE[1])
  for (let y = 0; y < TILE[1]; y++) {
    const start = 4 * ((top + y) * width + left)
    tile.set(data.subarray(start, start + 4 * TILE[0]), 4 * y * TILE[0])
  }
  return { width: TILE[0], height: TILE[1], data: tile }
}

const CLAIM = 'goes through all four passes to an 8-view quilt, and each does its part'
const TOY_CAR = 'showcase/ToyCar/glTF/ToyCar.gltf'
// The file has its creases baked, and a baked crease is not darkened twice. Ray-traced openness misses the bound too.
test.fails(`ToyCar ${CLAIM}`, () => wholeFrame('ToyCar', TOY_CAR))
test(`ToyCar without its baked occlusion ${CLAIM}`, () => wholeFrame('ToyCar-unbaked', TOY_CAR, { baked: false }))
test(`dream-apartment ${CLAIM}`, () => wholeFrame('dream-apartment', 'scenes/dream-apartment/dream-apartment.glb'))

async function wholeFrame(name, path, { baked = true } = {}) {
  stage.clear()
  const model = await loadGltf(`/data/gltf/${path}`, { onWarning: () => {} })
  if (!baked) for (const material of model.materials) material.occlusionStrength = 0
  spawnGltf(stage.world, model)
  const { min, max } = model.bounds
  const size = Math.max(...max.map((v, i) => v - min[i]))
  const at = (...offset) => offset.map((v, i) => (min[i] + max[i]) / 2 + v * size)

  const environment = stage.add({ Environment: { map: sky } })
  const material = radianceMaterial({ brdf: ggxBrdf({ baseColor: [1, 0.8, 0.4], metallic: 1, roughness: 0.4 }) })
  const ball = stage.add({
    Transform: { position: at(-0.15, 0.33, 0.45), scale: 0.14 * size },
    Mesh: { geometry: sphere(), material },
  })
  const sun = stage.add({
    Transform: { position: at(2, 2, -1), lookAt: at(0, 0, 0) },
    DirectionalLight: { intensity: 3 },
    Shadow: { resolution: 512, cascades: 1 },
  })
  const camera = stage.add({
    Transform: { position: at(0.3, 0.7, 0.9), lookAt: at(0, 0, 0) },
    Camera: { near: size / 20, far: size * 4 },
    AmbientOcclusion: { radius: size / 12 },
    Multiview: { views: 8, references: 'ends', focusDistance: 1.15 * size, display: quilt({ columns: 4, rows: 2 }) },
  })
  const { stats } = stage.renderer
  const whole = await stage.draw()
  await savePicture(`whole-frame-${name}`, whole)
  expect(stats).toMatchObject({ referenceViews: 2, synthesisedViews: 6 })

  // Synthesis: a view between the references is much nearer to its drawn self than its reference is.
  stage.Multiview.references[camera] = [3]
  const drawn = viewOf(await stage.draw(), 3)
  stage.Multiview.references[camera] = 'ends'
  expect(psnr(viewOf(whole, 3), drawn)).toBeGreaterThan(psnr(viewOf(whole, 0), drawn) + 4)

  // Shadows and occlusion only take light away.
  let before = whole
  for (const [entity, component] of [
    [sun, 'Shadow'],
    [camera, 'AmbientOcclusion'],
  ]) {
    removeComponent(stage.world, entity, stage[component])
    const after = await stage.draw()
    await savePicture(`whole-frame-${name}-no-${component}`, after)
    expect(compare(after, before).brighter, component).toBeGreaterThan(0.004)
    expect(compare(after, before).darker, component).toBeLessThan(0.0005)
    before = after
  }

  // Radiance maps: a metal ball has little but their light, so it goes dark with the environment.
  stage.put(camera, { Camera: { layers: 2 } })
  stage.Mesh.layers[ball] = 2
  stage.Environment.background[environment] = false
  const lit = await stage.draw()
  removeComponent(stage.world, environment, stage.Environment)
  const unlit = await stage.draw()
  expect(compare(lit, unlit).brighter).toBeGreaterThan(0.01)
  expect(compare(lit, unlit).darker).toBe(0)

  removeComponent(stage.world, camera, stage.Multiview)
  expect(shareDiffering(await stage.draw(), unlit)).toBeGreaterThan(0.005)
  expect(stats).toMatchObject({ referenceViews: 1, synthesisedViews: 0 })
}
