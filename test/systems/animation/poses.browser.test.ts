import { addComponent, removeComponent, removeEntity } from 'bitecs'
import { box, createGeometry, createTexture, plane, playClip, standardMaterial, updateGeometry } from 'relievo'
import { findNode, spawnGltf } from 'relievo/gltf'
import { beforeEach, expect, test } from 'vitest'
import { Draft, skinnedBar } from '../../gltf/files.ts'
import { pixelAt, savePicture, shareDiffering } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

const SIDE = 96
const HEIGHT = 4
const stage = createStage({ size: [SIDE, SIDE] })
const { world, renderer, add, put, Transform, Morph, Animator } = stage
const bar = await skinnedBar().load()
const STRIP = [0, 1, 2, 1, 3, 2, 2, 3, 4, 3, 5, 4]

let camera
beforeEach(() => {
  stage.clear()
  const Camera = { projection: 'orthographic', height: HEIGHT, antialias: false }
  camera = add({ Transform: { position: [0, 1, 5] }, Camera })
  add({ Transform: { position: [0, 1, 2], lookAt: [0, 0, 0] }, DirectionalLight: { intensity: 2 } })
})

/** The bar's six corners by glTF's formulas: flared by its target, then bent about (0, 1). */
function corners({ angle = 0, flare = 0, x: shift = 0 } = {}) {
  return [0, 1, 2].flatMap((y) =>
    [-0.2, 0.2].map((side) => {
      const x = side * (1 + flare * y)
      const bent = [
        x * Math.cos(angle) - (y - 1) * Math.sin(angle),
        1 + x * Math.sin(angle) + (y - 1) * Math.cos(angle),
      ]
      return [shift + x + (y / 2) * (bent[0] - x), y + (y / 2) * (bent[1] - y)]
    }),
  )
}

/** The number of pixels whose coverage is not that of the given bars. */
function misses(picture, ...bars) {
  const inside = (p, [a, b, c]) => {
    const side = (u, v) => Math.sign((v[0] - u[0]) * (p[1] - u[1]) - (v[1] - u[1]) * (p[0] - u[0]))
    return Math.abs(side(a, b) + side(b, c) + side(c, a)) >= 2
  }
  const triangles = bars.flatMap((points) => [0, 3, 6, 9].map((i) => STRIP.slice(i, i + 3).map((v) => points[v])))
  let count = 0
  for (let y = 0; y < SIDE; y++) {
    for (let x = 0; x < SIDE; x++) {
      const point = [((x + 0.5) / SIDE - 0.5) * HEIGHT, 1 - ((y + 0.5) / SIDE - 0.5) * HEIGHT]
      if (triangles.some((triangle) => inside(point, triangle)) !== pixelAt(picture, x, y)[0] > 0) count++
    }
  }
  return count
}

/** A rasteriser snaps vertices to its own grid, which moves a few pixels on the edges. */
const EDGE = 12

const spawn = (fields = {}) => put(spawnGltf(world, bar), fields)

test('morph targets, then skinning, move each copy by its own pose, in one draw', async () => {
  spawn({ Transform: { position: [1.3, 0, 0] }, Animator: { clip: 'flare', time: 0.5 } })
  await stage.draw()
  const draws = renderer.stats.drawCalls
  const bent = spawn({ Transform: { position: [-0.6, 0, 0] }, Animator: { clip: 'bend', time: 0.75 } })
  Morph.weights[findNode(world, bent, 'bar')][0] = 0.3
  const picture = await stage.draw()
  await savePicture('poses', picture)
  const flared = corners({ x: 1.3, flare: 0.5 })
  expect(misses(picture, flared, corners({ x: -0.6, angle: 0.375 * Math.PI, flare: 0.3 }))).toBeLessThan(EDGE)
  expect(misses(picture, flared, corners({ x: -0.6, angle: 0.375 * Math.PI }))).toBeGreaterThan(3 * EDGE)
  expect(renderer.stats.drawCalls).toBe(draws)
})

test('render advances the clip, and a pose that stands still is not uploaded', async () => {
  const root = spawn({ Animator: { clip: 'bend', loop: false } })
  await stage.draw()
  renderer.render(0.5)
  const moving = renderer.stats.uploadedBytes
  expect(misses(renderer.readPixels(), corners({ angle: Math.PI / 4 }))).toBeLessThan(EDGE)
  renderer.render(1)
  renderer.render(1)
  const finished = renderer.stats.uploadedBytes
  expect([Animator.finished[root], moving > finished]).toEqual([true, true])
  stage.Mesh.geometry[findNode(world, root, 'bar')] = plane()
  await stage.draw()
  renderer.render(1)
  expect(renderer.stats.uploadedBytes).toBe(finished)
})

test("a mesh is culled by where its joints take it, whatever its own node's Transform", async () => {
  const root = spawn({ Transform: { position: [100, 0, 0] } })
  put(findNode(world, root, 'bar'), { Transform: { position: [0, 9, 0], rotation: [1, 2, 3, 4], scale: [2, 3, 0.5] } })
  await stage.draw()
  expect(renderer.stats.entitiesDrawn).toBe(0)
  Transform.x[findNode(world, root, 'lower')] = -100
  expect(misses(await stage.draw(), corners())).toBeLessThan(EDGE)
})

test('100 km from the origin the picture is the same', async () => {
  const root = spawn({ Animator: { clip: 'bend', time: 0.6 } })
  const near = await stage.draw()
  Transform.x[root] = Transform.x[camera] = 100_000.123
  expect(shareDiffering(await stage.draw(), near)).toBe(0)
  Animator.time[root] = 0.1
  expect(shareDiffering(await stage.draw(), near)).toBeGreaterThan(0.01)
})

test('normals turn with a joint that is also squashed, as they do on a rigid mesh', async () => {
  const pose = { Transform: { rotation: [-0.3, 0.2, 0, 1], scale: [2, 0.8, 0.3] } }
  const { geometry: flat, material } = bar.nodes[2]
  const geometry = createGeometry({ ...flat, normals: flat.normals.map((_, i) => [0, 0.6, 0.8][i % 3]) })
  put(camera, { Camera: { debugView: 'normal' } })
  const rigid = add({ ...pose, Mesh: { geometry, material } })
  const expected = await stage.draw()
  removeEntity(world, rigid)
  const root = spawn()
  put(findNode(world, root, 'bar'), { Mesh: { geometry } })
  expect(shareDiffering(await stage.draw(), expected)).toBeGreaterThan(0.05)
  put(findNode(world, root, 'lower'), pose)
  expect(shareDiffering(await stage.draw(), expected)).toBeLessThan(0.001)
})

test('a shadow follows the pose from frame to frame', async () => {
  stage.clear()
  add({
    Transform: { position: [0, 1, 5] },
    Camera: { projection: 'orthographic', height: HEIGHT, debugView: 'shadow' },
  })
  add({ Transform: { position: [-1, 0, 1], lookAt: [0, 0, 0] }, DirectionalLight: {}, Shadow: { resolution: 512 } })
  const wall = createGeometry({ positions: [-9, -9, -1, 9, -9, -1, 0, 9, -1] })
  add({ Mesh: { geometry: wall, material: standardMaterial() } })
  spawn({ Animator: { clip: 'bend', loop: false } })
  // Shadows fall 1 m to the right. The bar's tip swings from (0, 2) to (−1, 1).
  const lit = (picture, x, y) => pixelAt(picture, (0.5 + x / HEIGHT) * SIDE, (0.5 - (y - 1) / HEIGHT) * SIDE)[0] > 127
  const upright = await stage.draw()
  renderer.render(1)
  const bent = renderer.readPixels()
  expect([lit(upright, 1, 1.8), lit(upright, 0.4, 1), lit(bent, 1, 1.8), lit(bent, 0.4, 1)]).toEqual([
    false,
    true,
    true,
    false,
  ])
})

test("a system that follows 'animation' overrides the clip", async () => {
  const upper = findNode(world, spawn({ Animator: { clip: 'bend' } }), 'upper')
  const remove = renderer.addSystem(() => put(upper, { Transform: { rotation: [0, 0, -1, 1] } }), {
    after: 'animation',
  })
  await stage.draw()
  renderer.render(0.5)
  remove()
  expect(misses(renderer.readPixels(), corners({ angle: -Math.PI / 2 }))).toBeLessThan(EDGE)
})

test('pick finds the posed mesh', async () => {
  const root = spawn({ Animator: { clip: 'bend', time: 1 } })
  await stage.draw()
  expect([renderer.pick(28, 48)?.entity, renderer.pick(48, 28)]).toEqual([findNode(world, root, 'bar'), null])
})

test('poses stay with their entities as others come and go, and their memory is freed', async () => {
  await stage.draw()
  const before = { ...renderer.stats.memory }
  const crowd = Array.from({ length: 600 }, () => spawn({ Transform: { position: [50, 0, 0] } }))
  const kept = spawn({ Animator: { clip: 'bend', time: 1 } })
  expect(misses(await stage.draw(), corners({ angle: Math.PI / 2 }))).toBeLessThan(EDGE)
  for (const root of crowd) removeEntity(world, root)
  const fresh = spawn({ Transform: { position: [1, 0, 0] } })
  expect(misses(await stage.draw(), corners({ angle: Math.PI / 2 }), corners({ x: 1 }))).toBeLessThan(EDGE)
  for (const root of [kept, fresh]) removeEntity(world, root)
  await stage.draw()
  expect(renderer.stats.memory).toEqual(before)
})

test("a node's weights drive all of its primitives", async () => {
  const draft = new Draft().with({ materials: [{ pbrMetallicRoughness: { metallicFactor: 0 } }] })
  const primitive = (x) => {
    const [rest, flared] = [corners({ x }), corners({ x, flare: 1 })]
    const targets = [
      {
        POSITION: draft.accessor(
          'VEC3',
          rest.flatMap((point, i) => [flared[i][0] - point[0], 0, 0]),
        ),
      },
    ]
    return draft.primitive(
      rest.flatMap((point) => [...point, 0]),
      { mode: 5, material: 0, targets },
    )
  }
  draft.node({ name: 'pair', mesh: draft.mesh(primitive(-1), primitive(1)) })
  put(findNode(world, spawnGltf(world, await draft.load()), 'pair'), { Morph: { weights: [0.7] } })
  expect(misses(await stage.draw(), corners({ x: -1, flare: 0.7 }), corners({ x: 1, flare: 0.7 }))).toBeLessThan(EDGE)
})

test('targets can be replaced, and a Morph removed', async () => {
  const geometry = createGeometry({ ...bar.nodes[2].geometry, joints: null, weights: null })
  const entity = add({ Mesh: { geometry }, Morph: { weights: [1] } })
  expect(misses(await stage.draw(), corners({ flare: 1 }))).toBeLessThan(EDGE)
  updateGeometry(geometry, { morphTargets: [{ positions: geometry.positions.map((_, i) => (i % 3 ? 0 : 1.5)) }] })
  expect(misses(await stage.draw(), corners({ x: 1.5 }))).toBeLessThan(EDGE)
  removeComponent(world, entity, Morph)
  expect(misses(await stage.draw(), corners())).toBeLessThan(EDGE)
})

test('a bad weight, a removed joint and a stray animator are each reported once, and harm nothing else', async () => {
  const root = spawn({ Animator: { clip: 'bend', time: 1 } })
  await stage.draw()
  Morph.weights[findNode(world, root, 'bar')][0] = NaN
  removeEntity(world, findNode(world, root, 'upper'))
  addComponent(world, add({ Transform: { position: [9, 9, 0] } }), Animator)
  await stage.draw({ expectErrors: true })
  expect(misses(await stage.draw({ expectErrors: true }), corners())).toBeLessThan(EDGE)
  expect(stage.problems.map(({ message }) => message.split(' ')[0]).sort()).toEqual(['Animator', 'Morph', 'Skin'])
})

test('a lost context keeps a fade where it was', async () => {
  const root = spawn({ Animator: { clip: 'bend', time: 1, speed: 0, fade: 1 } })
  await stage.draw()
  put(root, { Animator: { clip: 'flare', time: 1 } })
  renderer.render(0.5)
  const extension = stage.gl.getExtension('WEBGL_lose_context')
  const next = (name) =>
    new Promise((resolve) => stage.canvas.addEventListener(name, () => setTimeout(resolve), { once: true }))
  extension.loseContext()
  await next('webglcontextlost')
  stage.gl.getError()
  extension.restoreContext()
  await next('webglcontextrestored')
  expect(misses(await stage.draw(), corners({ angle: Math.PI / 4, flare: 0.5 }))).toBeLessThan(EDGE)
})

test('a character that walked out of sight shows its true pose in the frame in which the camera turns back', async () => {
  const root = spawn()
  const bystander = spawn({ Transform: { position: [100, 0, 0] }, Animator: { clip: 'flare' } })
  playClip(world, root, 'bend')
  playClip(world, root, 'flare', { layer: 1, weight: 0.5, fade: 0 })
  await stage.draw()
  Transform.x[camera] = 100
  for (let frame = 0; frame < 3; frame++) renderer.render(0.2)
  expect(Transform.qz[findNode(world, root, 'upper')]).toBe(0)
  expect(misses(renderer.readPixels(), corners({ flare: Animator.time[bystander] }))).toBeLessThan(EDGE)
  Transform.x[root] = Transform.x[camera] = 50
  renderer.render(0.2)
  expect(misses(renderer.readPixels(), corners({ angle: 0.4 * Math.PI, flare: 0.4 }))).toBeLessThan(EDGE)
  expect(misses(renderer.readPixels(), corners())).toBeGreaterThan(3 * EDGE)
})

test('a shadow in view follows the pose of a character that is not', async () => {
  add({ Transform: { position: [0, 1, -1], scale: [8, 8, 0.1] }, Mesh: { geometry: box() } })
  add({ Transform: { lookAt: [-1, 0, -1] }, DirectionalLight: {}, Shadow: {} })
  put(camera, { Camera: { debugView: 'shadow' } })
  playClip(world, spawn({ Transform: { position: [20, 0, 19] } }), 'bend')
  const straight = await stage.draw()
  renderer.render(0.8)
  const bent = renderer.readPixels()
  expect(shareDiffering(bent, straight)).toBeGreaterThan(0.01)
  expect(shareDiffering(bent, await stage.draw())).toBe(0)
})

test('a vertex is pulled by all of its joints, though they are more than four', async () => {
  const draft = new Draft()
  const shifts = [0, 0.1, -0.1, 0.2, 3, 2, 4]
  const pulls = [0.2, 0.2, 0.15, 0.15, 0.1, 0.1, 0.1, 0]
  const each = (values) => draft.accessor('VEC4', Array(6).fill(values).flat())
  const attributes = {
    JOINTS_0: each([6, 1, 2, 3]),
    WEIGHTS_0: each([6, 1, 2, 3].map((joint) => pulls[joint])),
    JOINTS_1: each([4, 5, 0, 0]),
    WEIGHTS_1: each([4, 5, 0, 7].map((joint) => pulls[joint])),
  }
  const positions = corners().flatMap(([x, y]) => [x, y, 0])
  const joints = shifts.map((x) => draft.node({ translation: [x, 0, 0] }))
  draft.node({ mesh: draft.mesh(draft.primitive(positions, { mode: 5, attributes })), skin: 0 })
  spawnGltf(world, await draft.with({ skins: [{ joints }] }).load())
  const picture = await stage.draw()
  const x = shifts.reduce((sum, shift, joint) => sum + shift * pulls[joint], 0)
  expect(misses(picture, corners({ x }))).toBeLessThan(EDGE)
  expect(misses(picture, corners({ x: 0.05 }))).toBeGreaterThan(3 * EDGE)
})

test('a morph target turns the tangents that a normal map follows', async () => {
  const flat = plane()
  const count = flat.positions.length / 3
  const all = (values) => Array(count).fill(values).flat()
  const normalTexture = createTexture({ width: 1, height: 1, data: Uint8Array.of(230, 128, 200, 255) })
  put(camera, { Camera: { debugView: 'normal' } })
  const geometry = createGeometry({
    ...flat,
    tangents: all([1, 0, 0, 1]),
    morphTargets: [{ tangents: all([-2, 0, 0]) }],
  })
  const mesh = add({
    Transform: { position: [0, 1, 0], rotation: [0.5, 0, 0, 1], scale: 2 },
    Mesh: { geometry, material: standardMaterial({ normalTexture, doubleSided: true }) },
    Morph: { weights: [0] },
  })
  const unturned = await stage.draw()
  Morph.weights[mesh][0] = 1
  const morphed = await stage.draw()
  put(mesh, { Mesh: { geometry: createGeometry({ ...flat, tangents: all([-1, 0, 0, 1]) }) } })
  expect(shareDiffering(morphed, await stage.draw())).toBe(0)
  expect(shareDiffering(morphed, unturned)).toBeGreaterThan(0.05)
})

test('a character that moves out of sight leaves no ghost behind, and is there when it is looked at', async () => {
  const root = spawn({ Transform: { position: [50, 0, 0] } })
  playClip(world, root, 'bend', { speed: 0.1 })
  await stage.draw()
  for (let frame = 1; frame <= 4; frame++) {
    Transform.x[root] = 50 + 0.2 * frame
    renderer.render(1)
  }
  Transform.x[camera] = 50
  renderer.render(1)
  expect(misses(renderer.readPixels(), corners({ x: 0.8, angle: Math.PI / 4 }))).toBeLessThan(EDGE)

  Transform.x[camera] = 0
  for (let frame = 0; frame < 3; frame++) renderer.render(1)
  Transform.x[root] = 100
  Transform.x[camera] = 50
  renderer.render(1)
  expect(misses(renderer.readPixels())).toBe(0)
})

test('a shadow ends at the lowest mesh, whether that has just moved or has long been still', async () => {
  const ground = add({ Transform: { position: [0, -0.5, 0] }, Mesh: { geometry: box() } })
  add({ Transform: { lookAt: [0, -1, -1] }, DirectionalLight: {}, Shadow: {} })
  put(camera, { Transform: { position: [0, -30, 5] } })
  const root = spawn({ Transform: { position: [0, 0, 10] } })
  playClip(world, root, 'bend')
  await stage.draw()
  const isPosed = () => {
    const before = Transform.qz[findNode(world, root, 'upper')]
    renderer.render(0.001)
    return Transform.qz[findNode(world, root, 'upper')] !== before
  }
  expect(isPosed()).toBe(false)
  Transform.y[ground] = -40
  isPosed()
  expect(Array.from({ length: 70 }, isPosed)).not.toContain(false)
})
