import { addComponent, removeComponent, removeEntity } from 'bitecs'
import { box, materialShader, plane, sphere, standardMaterial } from 'relievo'
import { afterAll, beforeEach, expect, test } from 'vitest'
import { gap, pixelAt, savePicture, srgbByte } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

const stage = createStage({ size: [64, 64] })
afterAll(() => stage.renderer.dispose())
beforeEach(() => stage.clear())

const unlit = (baseColor, more) => standardMaterial({ unlit: true, baseColor, ...more })
const bytes = (linear) => linear.map(srgbByte)
const geometry = box()

/** It sees x and y from −2 to 2. */
function addCamera(more = {}) {
  stage.add({ Transform: { position: [0, 0, 5] }, DirectionalLight: {} })
  const lens = { projection: 'orthographic', height: 4, toneMapping: 'none', ...more }
  return stage.add({ Transform: { position: [0, 0, 5] }, Camera: lens })
}
const at = (picture, x, y) => pixelAt(picture, 32 + 16 * x, 32 - 16 * y)
const child = (parent, fields) => {
  const entity = stage.add(fields)
  addComponent(stage.world, entity, stage.ChildOf(parent))
  return entity
}

test('colours multiply and emissions add down the hierarchy, and follow every change', async () => {
  addCamera()
  const Mesh = { geometry, material: unlit([0.8, 0.8, 0.8]) }
  const root = stage.add({ Tint: { color: [1, 0.5, 0.25], emissive: [0, 0, 0.1] } })
  child(root, { Transform: { position: [-1, 1, 0] }, Mesh, Static: {} })
  const own = child(root, {
    Transform: { position: [1, 1, 0] },
    Mesh,
    Tint: { color: [0.5, 1, 1], emissive: [0, 0.2, 0] },
  })
  const loose = stage.add({ Transform: { position: [0, -1, 0] }, Mesh })
  let picture = await stage.draw()
  expect(gap(at(picture, -1, 1), bytes([0.8, 0.4, 0.3]))).toBeLessThan(1.5)
  expect(gap(at(picture, 1, 1), bytes([0.4, 0.6, 0.3]))).toBeLessThan(1.5)
  expect(gap(at(picture, 0, -1), bytes([0.8, 0.8, 0.8]))).toBeLessThan(1.5)

  stage.Tint.color[root][0] = 0.25
  addComponent(stage.world, loose, stage.ChildOf(root))
  removeComponent(stage.world, own, stage.Tint)
  picture = await stage.draw()
  for (const [x, y] of [
    [-1, 1],
    [1, 1],
    [0, -1],
  ])
    expect(gap(at(picture, x, y), bytes([0.2, 0.4, 0.3]))).toBeLessThan(1.5)

  removeEntity(stage.world, root)
  stage.add({ Mesh })
  expect(gap(at(await stage.draw(), 0, 0), bytes([0.8, 0.8, 0.8]))).toBeLessThan(1.5)
})

test('tints split no draw, and materials that differ only in looks share their shadow draws', async () => {
  addCamera()
  const sun = stage.add({
    Transform: { position: [1, 3, 2], lookAt: [0, 0, 0] },
    DirectionalLight: {},
    Shadow: { cascades: 1 },
  })
  const material = standardMaterial()
  const all = Array.from({ length: 30 }, (_, i) =>
    stage.add({ Transform: { position: [i / 10 - 1.5, 0, 0], scale: 0.08 }, Mesh: { geometry, material } }),
  )
  async function draws() {
    await stage.draw()
    stage.Transform.qx[sun] += 0.01
    stage.renderer.render(0)
    const of = (name) => stage.renderer.stats.passes.find((pass) => pass.name === name).drawCalls
    return { all: stage.renderer.stats.drawCalls, shadows: of('shadows'), shading: of('shading') }
  }
  const plain = await draws()
  all.forEach((entity, i) => stage.put(entity, { Tint: { color: [i / 30, 0.5, 0.5] } }))
  expect(await draws()).toEqual(plain)
  all.forEach((entity, i) => (stage.Mesh.material[entity] = standardMaterial({ baseColor: [i / 30, 0, 0] })))
  expect(await draws()).toMatchObject({ shadows: plain.shadows, shading: 30 })
  stage.Mesh.material[all[0]].doubleSided = true
  expect((await draws()).shadows).toBe(plain.shadows + 1)
})

test.each([true, false])('a fading model shows only its outer surface (antialias: %s)', async (antialias) => {
  addCamera({ antialias })
  stage.add({ Transform: { position: [0, 0, -3], scale: [9, 9, 1] }, Mesh: { geometry, material: unlit([0, 0, 0.8]) } })
  const addModel = (position, outer, opacity) => {
    const root = stage.add({ Transform: { position }, Tint: { opacity } })
    child(root, { Transform: { scale: 0.6 }, Mesh: { geometry: sphere(), material: unlit([0, 1, 0]) } })
    child(root, { Transform: { scale: 1.4 }, Mesh: { geometry, material: unlit(outer, { doubleSided: true }) } })
    return root
  }
  const front = addModel([-0.5, 0, 1], [1, 0, 0], 0.5)
  addModel([0.3, 0, -1], [0.4, 0.4, 0.4], 0.25)
  const picture = await stage.draw()
  await savePicture('tint-fade', picture)
  const behind = [0.1, 0.1, 0.7]
  expect(gap(at(picture, -0.6, 0), bytes([0.5, 0, 0.4]))).toBeLessThan(1.5)
  expect(gap(at(picture, 0.5, 0), bytes(behind))).toBeLessThan(1.5)
  expect(gap(at(picture, 0.1, 0), bytes([0.55, 0.05, 0.35]))).toBeLessThan(1.5)

  stage.Tint.opacity[front] = 0
  expect(gap(at(await stage.draw(), 0.1, 0), bytes(behind))).toBeLessThan(1.5)
  stage.Tint.opacity[front] = 1
  expect(gap(at(await stage.draw(), 0.1, 0), bytes([1, 0, 0]))).toBeLessThan(1.5)
})

test("a game's GLSL reads the data, in both stages", async () => {
  addCamera()
  const shader = materialShader({
    vertex: 'void displace(inout Vertex vertex) { vertex.position.x += tintData.w; }',
    surface: 'void describe(inout Surface surface) { surface.baseColor = tintData.rgb + 0.1; }',
  })
  const Mesh = { geometry: plane(), material: unlit([1, 1, 1], { shader }) }
  const card = stage.add({ Transform: { rotation: [1, 0, 0, 1] }, Mesh })
  expect(gap(at(await stage.draw(), 0, 0), bytes([0.1, 0.1, 0.1]))).toBeLessThan(1.5)
  stage.put(card, { Tint: { data: [0.1, 0.3, 0.5, 1] } })
  const picture = await stage.draw()
  expect(gap(at(picture, 1, 0), bytes([0.2, 0.4, 0.6]))).toBeLessThan(1.5)
  expect(at(picture, 0, 0)).toEqual([0, 0, 0, 255])
})

test('a bad value is reported, and the mesh is drawn untinted', async () => {
  addCamera()
  const crate = stage.add({ Mesh: { geometry, material: unlit([0.5, 0.5, 0.5]) }, Tint: { color: [1, 0, 0] } })
  stage.Tint.opacity[crate] = NaN
  const picture = await stage.draw({ expectErrors: true })
  expect(stage.problems.map(({ message }) => message).join()).toMatch(/Tint on entity \d+: opacity must be/)
  expect(gap(at(picture, 0, 0), bytes([0.5, 0.5, 0.5]))).toBeLessThan(1.5)
})
