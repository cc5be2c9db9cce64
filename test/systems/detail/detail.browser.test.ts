import { removeComponent, removeEntity } from 'bitecs'
import { box, materialShader, quilt, setDetailLevels, sphere, standardMaterial, updateGeometry } from 'relievo'
import { afterAll, beforeEach, expect, test } from 'vitest'
import { pixelAt } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

const stage = createStage()
afterAll(() => stage.renderer.dispose())

const trianglesOf = ({ indices }) => indices.length / 3
/** The background's triangle, if there is one, is not counted. */
const drawn = (pass = 'shading') => stage.renderer.stats.passes.find(({ name }) => name === pass).triangles & ~1
let camera

beforeEach(() => {
  stage.clear()
  camera = stage.add({ Transform: { position: [0, 0, 5] }, Camera: { toneMapping: 'none' }, LevelOfDetail: {} })
})

/** A ball with two levels of its own, and the distance from which the camera may use one with an error of 0.1. */
function addLadder(fields = {}) {
  const [whole, fine, coarse] = [sphere({ radius: 1, segments: 16 }), sphere({ radius: 1, segments: 8 }), box()]
  setDetailLevels(whole, [
    { geometry: coarse, error: 0.4 },
    { geometry: fine, error: 0.1 },
  ])
  const half = Math.tan(Math.PI / 8)
  const distance = (0.1 * 48 * Math.hypot(1, half, half)) / half
  const ball = stage.add({ Mesh: { geometry: whole }, ...fields })
  return { ball, whole, distance, counts: [whole, fine, coarse].map(trianglesOf) }
}

test('a far ball is simplified by the time it is ready, keeps its outline, and does not shadow itself', async () => {
  const geometry = sphere({ radius: 1.5, segments: 128 })
  stage.add({ Mesh: { geometry } })
  stage.add({ Transform: { position: [0, 0, 5] }, DirectionalLight: {}, Shadow: { resolution: 1024 } })
  stage.put(camera, { Camera: { debugView: 'shadow', projection: 'orthographic', height: 8 } })
  const shadow = await stage.draw()
  expect(drawn()).toBeLessThan(trianglesOf(geometry) / 8)
  stage.put(camera, { Camera: { debugView: 'normal' } })
  const normals = await stage.draw()
  for (let i = 0; i < 96 * 96; i++) {
    const [x, y] = [i % 96, Math.floor(i / 96)]
    const away = Math.hypot(x - 47.5, y - 47.5) - 18
    if (Math.abs(away) > 1) expect(pixelAt(normals, x, y)[2] > 0).toBe(away < 0)
    if (away < -2) expect(pixelAt(shadow, x, y)[0]).toBeGreaterThan(250)
  }

  // In the very frame in which it is reshaped, the old levels are gone.
  updateGeometry(geometry, { positions: geometry.positions.map((x) => x / 2) })
  stage.renderer.render(0)
  expect(drawn()).toBe(trianglesOf(geometry))
  await stage.draw()
  expect(drawn()).toBeLessThan(trianglesOf(geometry) / 8)
})

test('the level follows a moving camera, a zoom and a moving mesh in the same frame, and does not flicker', async () => {
  const { ball, distance, counts } = addLadder()
  await stage.draw()
  const levelAt = (share) => {
    stage.Transform.z[camera] = 1.74 + share * distance
    stage.renderer.render(0)
    return counts.indexOf(drawn())
  }
  expect([0.5, 1.05, 1.15, 1.05, 0.95, 5, 4.1, 3.9, 0.1, 5].map(levelAt)).toEqual([0, 0, 1, 1, 0, 2, 2, 1, 0, 2])
  stage.put(ball, { Transform: { scale: 2 } })
  expect(levelAt(5)).toBe(1)
  stage.Camera.fovY[camera] = 0.1
  expect(levelAt(5)).toBe(0)
})

test('a mesh is whole for a camera without the component, under a vertex shader, and when told to be', async () => {
  const { ball, whole, counts } = addLadder({ Transform: { position: [0, 0, -200] }, Static: {} })
  const level = async (options, cameras = 1) => (await stage.draw(options), counts.indexOf(drawn() / cameras))
  expect(await level()).toBe(2)
  const other = stage.add({ Camera: { toneMapping: 'none' } })
  expect(await level({}, 2)).toBe(0)
  stage.Camera.layers[other] = 2
  expect(await level()).toBe(2)
  removeEntity(stage.world, other)

  const shader = materialShader({ vertex: 'void displace(inout Vertex v) {}' })
  stage.put(ball, { Mesh: { material: standardMaterial({ shader }) } })
  expect(await level()).toBe(0)
  stage.put(ball, { Mesh: { material: null } })
  expect(await level()).toBe(2)
  removeComponent(stage.world, camera, stage.LevelOfDetail)
  expect(await level()).toBe(0)
  stage.put(camera, { LevelOfDetail: {} })
  expect(await level()).toBe(2)
  stage.LevelOfDetail.error[camera] = NaN
  expect(await level({ expectErrors: true })).toBe(0)
  expect(stage.problems.pop().message).toMatch(/^LevelOfDetail on entity \d+: error must be/)
  stage.LevelOfDetail.error[camera] = 1
  setDetailLevels(whole, [])
  expect(await level()).toBe(0)
  expect(() => setDetailLevels(whole, [{ geometry: box() }])).toThrow('levels[0].error must be a finite number')
})

test("a multiview camera's references go by the size of its views, and a restored context chooses again", async () => {
  const { distance, counts } = addLadder()
  stage.Transform.z[camera] = 2 + 0.9 * distance
  const display = quilt({ columns: 2, rows: 2 })
  stage.put(camera, { Multiview: { views: 4, references: 'ends', viewCone: 0.06, focusDistance: 10, display } })
  await stage.draw()

  const next = (type) => new Promise((resolve) => stage.canvas.addEventListener(type, resolve, { once: true }))
  const extension = stage.gl.getExtension('WEBGL_lose_context')
  extension.loseContext()
  await next('webglcontextlost')
  setTimeout(() => extension.restoreContext())
  await next('webglcontextrestored')
  await stage.draw()
  // Kept references are drawn again only when something changes.
  stage.Transform.z[camera] += 0.01
  stage.renderer.render(0)
  expect(drawn()).toBe(2 * counts[1])
})
