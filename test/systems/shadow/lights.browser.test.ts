import { removeComponent, removeEntity } from 'bitecs'
import { box, materialShader, plane, sphere, standardMaterial } from 'relievo'
import { spawnGltf } from 'relievo/gltf'
import { expect, test } from 'vitest'
import { skinnedBar } from '../../gltf/files.ts'
import { pixelAt, savePicture, shareDiffering } from '../../support/pictures.ts'
import { createShadowStage } from './shadow-stage.ts'

const stage = createShadowStage()
const { world, add, put, mesh, floor, block, camera, sun, stillLife, draw, judge, shownAt } = stage
const overview = (fields) => camera([0.5, 4, 5], [0, 0.3, 0], fields)
const lamp = (type, Shadow = {}, fields = {}) =>
  add({ Transform: { position: [2, 3.5, 1.5], lookAt: [0, 0, 0] }, [type]: { intensity: 30, ...fields }, Shadow })

const LIGHTS = {
  sun: (shadow) => sun(35, 65, shadow),
  spot: (shadow) => lamp('SpotLight', shadow),
  'wide spot': (shadow) => lamp('SpotLight', shadow, { outerAngle: 1.5 }),
  point: (shadow) => lamp('PointLight', shadow),
}

test.each([...Object.keys(LIGHTS).map((name) => [name, 'packed32']), ['sun', 'wide64'], ['sun', 'depth']])(
  'a %s in %s matches ray casts',
  async (name, format) => {
    stillLife()
    const [eye, light] = [overview(), LIGHTS[name]({ format })]
    const { wrong, stray, shaded } = judge(await draw(), eye, light)
    expect(shaded).toBeGreaterThan(0.05)
    expect(wrong).toBeLessThan(0.003)
    expect(stray).toBeLessThan(0.0003)
  },
)

test("exact edges under a sun follow the triangles, not a coarse map's texels", () => exactEdges('sun', [96, 72]))
test("exact edges under a lamp follow the triangles, not a coarse map's texels", () => exactEdges('point', [256, 160]))

async function exactEdges(name, resolutions) {
  stillLife()
  const [eye, light] = [overview(), LIGHTS[name]({})]
  let filtered
  for (const resolution of resolutions) {
    put(light, { Shadow: { resolution, edges: 'filtered' } })
    filtered = judge(await draw(), eye, light).wrong
    put(light, { Shadow: { edges: 'exact' } })
    expect(judge(await draw(), eye, light).wrong, `at ${resolution}`).toBeLessThan(filtered / 5)
  }
  expect(filtered).toBeGreaterThan(0.002)
}

test("a point light has no seam where its cube's faces meet", async () => {
  // The shelf's shadow, and the lit floor beside it, each cross three faces.
  floor(20)
  block([6, 0.02, 3], [0, 0.6, -1.5])
  const light = add({ Transform: { position: [0, 1, 0] }, PointLight: { intensity: 30 }, Shadow: { resolution: 128 } })
  const eye = camera([0, 0.5, 3], [0, 0, 0], { fovY: 1.1 })
  const { blemishes, shaded } = judge(await draw(), eye, light)
  expect(shaded).toBeGreaterThan(0.05)
  expect(blemishes).toBe(0)
})

test('a penumbra is as wide as the light makes it, so it hardens towards the caster', async () => {
  floor()
  const [softness, heights] = [0.1, [1, 3]]
  heights.forEach((y, i) => block([4, 0.01, 1.5], [-2, y, 1.5 * i - 0.75]))
  sun(89.99, 0, { softness })
  camera([0, 0.5, 0], [0, 0, 0], { projection: 'orthographic', height: 1.2 })
  const picture = await draw()
  await savePicture('shadow-penumbra', picture)
  heights.forEach((y, i) => {
    // Light that gets past the edge, summed over the shaded side, is 2r / 3π for a disc of radius r.
    let sum = 0
    for (let row = 0; row < 20; row++) for (let x = 0; x < 80; x++) sum += pixelAt(picture, x, 100 * i + row)[0] / 255
    const radius = (0.01 * (sum / 20) * 3 * Math.PI) / 2
    expect(radius / ((y * softness) / 2)).toBeCloseTo(1, 0.4)
  })
})

test("a coarse ball's terminator is as smooth as its normals", async () => {
  mesh(sphere({ radius: 1, segments: 12 }))
  block([0.1, 0.1, 0.1], [0, 0, -2])
  const light = sun(20, 80)
  camera([0, 0, 3], [0, 0, 0], { debugView: 'none', toneMapping: 'none' })
  const shadowed = await draw()
  await savePicture('shadow-terminator', shadowed)
  expect(pixelAt(shadowed, 105, 50)[0] - pixelAt(shadowed, 55, 60)[0]).toBeGreaterThan(100)
  removeComponent(world, light, stage.Shadow)
  expect(shareDiffering(shadowed, await draw(), 25)).toBeLessThan(0.003)
})

test('open and mirrored meshes cast, and the two flags are obeyed', async () => {
  const ground = floor()
  mesh(plane(), [-1.5, 1, 0], { scale: [1, -1, 1] })
  mesh(sphere(), [0, 0.5, 0], { scale: [-1, 1, 1] })
  const crate = mesh(box(), [1.8, 0.5, 0], { scale: [-1, -1, 1] })
  const [eye, light] = [overview(), sun(45, 180)]
  const picture = await draw()
  expect(judge(picture, eye, light)).toMatchObject({ blemishes: 0, wrong: expect.closeTo(0, 2.4) })
  expect(shownAt(picture, eye, [1.8, 0, 1])).toBe(0)
  stage.Mesh.castShadow[crate] = false
  expect(shownAt(await draw(), eye, [1.8, 0, 1])).toBe(255)
  stage.Mesh.receiveShadow[ground] = false
  expect(shownAt(await draw(), eye, [-1.5, 0, 1])).toBe(255)
})

test('skinned, morphed and displaced meshes cast the shape that they have now', async () => {
  floor()
  const bar = spawnGltf(world, await skinnedBar().load())
  sun(45, 180)
  const eye = camera([0, 5, 5], [0, 0, 1])
  const shaded = async (x, z) => shownAt(await draw(), eye, [x, 0, z]) < 128
  expect([await shaded(0, 1.8), await shaded(-0.8, 1), await shaded(0.4, 1.8)]).toEqual([true, false, false])
  put(bar, { Animator: { clip: 'bend', time: 1, speed: 0, loop: false, fade: 0 } })
  expect([await shaded(0, 1.8), await shaded(-0.8, 1)]).toEqual([false, true])
  put(bar, { Animator: { clip: 'flare', time: 1 } })
  await draw()
  put(bar, { Animator: { time: 1 } })
  expect(await shaded(0.4, 1.8)).toBe(true)
  removeEntity(world, bar)

  const vertex = 'void displace(inout Vertex vertex) { vertex.position.x += slide; }'
  const shader = materialShader({ vertex, uniforms: { slide: 0 }, maxDisplacement: 2 })
  mesh(box(), [0, 1.5, 0], {}, { material: standardMaterial({ shader }) })
  expect([await shaded(0, 1.5), await shaded(2, 1.5)]).toEqual([true, false])
  shader.uniforms.slide = 2
  expect([await shaded(0, 1.5), await shaded(2, 1.5)]).toEqual([false, true])
})

test.each([
  ['scaled by 0.01', 0.01, 0],
  ['scaled by 100', 100, 0],
  ['100 km away', 1, 100_000],
])('the scene %s gives the same picture', async (_, size, x) => {
  for (const type of ['DirectionalLight', 'PointLight']) {
    const pictures = []
    for (const [s, dx] of [
      [1, 0],
      [size, x],
    ]) {
      stage.clear()
      stillLife(s, dx)
      const Transform = { position: [dx + 2 * s, 3.5 * s, 1.5 * s], lookAt: [dx, 0, 0] }
      add({ Transform, [type]: { intensity: 30 * s * s }, Shadow: { resolution: 256 } })
      camera([dx + 0.5 * s, 4 * s, 5 * s], [dx, 0, 0], { near: 0.1 * s, far: 1000 * s })
      pictures.push(await draw())
    }
    const reds = pictures[0].data.filter((_, i) => i % 4 === 0)
    expect([reds.includes(0), reds.includes(255)]).toEqual([true, true])
    expect(shareDiffering(...pictures, 16)).toBeLessThan(0.001)
  }
})

test('an orthographic camera with a far plane of 10 km gets shadows fitted to what it sees', async () => {
  stillLife()
  floor(5000, [0, -0.01, 0])
  for (const x of [-2000, 2000]) block([1, 2, 1], [x, 1, x])
  const [eye, light] = [
    camera([50, 400, 500], [0, 0, 0], { projection: 'orthographic', height: 5, far: 10_000 }),
    sun(35),
  ]
  const { wrong, stray, shaded } = judge(await draw(), eye, light)
  expect(shaded).toBeGreaterThan(0.05)
  expect(wrong).toBeLessThan(0.004)
  expect(stray).toBeLessThan(0.0003)
})

test("a multiview camera's outermost views have shadows that its centre cannot see", async () => {
  floor(100)
  for (const x of [-40, 40]) block([1, 1, 1], [x, 0.5, x])
  const roof = block([60, 0.1, 60], [0, 30, 0])
  sun(89, 0)
  const eye = camera([0, 12, 0], [0, 0, 0], { fovY: 0.3 })
  put(eye, { Multiview: { views: 4, viewCone: 0.8, focusDistance: 4, references: 'all' } })
  const reds = async () => new Set((await draw()).data.filter((_, i) => i % 4 === 0))
  expect(await reds()).toEqual(new Set([0]))
  removeEntity(world, roof)
  expect(await reds()).toEqual(new Set([255]))
})
