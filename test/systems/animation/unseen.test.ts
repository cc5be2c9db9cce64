import { addComponent, removeComponent } from 'bitecs'
import fc from 'fast-check'
import { quat, vec3 } from 'gl-matrix'
import { box, onClipEvent, playClip, raycast, worldMatrix } from 'relievo'
import { expect, test } from 'vitest'
import { skinnedBar, triangle } from '../../gltf/files.ts'
import { about, near, troupe } from './troupe.ts'

/** A bending bar at `position`, and a camera at the origin that looks along −Z. */
async function stage(position, draft = skinnedBar()) {
  const t = await troupe(draft)
  const camera = t.add({ Camera: { far: 50 } })
  t.cast.sight.width = t.cast.sight.height = 500
  t.put(t.root, { Transform: { position } })
  const playing = playClip(t.world, t.root, 'bend', { events: [{ time: 0.05, name: 'tick' }] })
  const posed = () => {
    t.step(0.01)
    return Math.abs(t.node('upper').rotation[2] - Math.sin((playing.time * Math.PI) / 4)) < 1e-5
  }
  return { ...t, camera, playing, posed }
}

test('out of sight, time and events go on, and the pose is there in the frame in which it is seen', async () => {
  const { posed, step, playing, world, put, camera, node } = await stage([0, 0, 10])
  const heard = []
  onClipEvent(world, (_, name) => heard.push(name))
  step(0.5)
  expect([node('upper').rotation, playing.time, heard]).toEqual([[0, 0, 0, 1], 0.5, ['tick']])
  put(camera, { Transform: { rotation: about(1, Math.PI) } })
  expect(posed()).toBe(true)
})

test('a camera that is moved after the pass is noticed', async () => {
  const { step, put, camera, node, cast } = await stage([0, 0, 10])
  step(0.5)
  put(camera, { Transform: { position: [0, 0, 20] } })
  cast.poseNewlySeen()
  expect(node('upper').rotation).toEqual(near(about(2, Math.PI / 4)))
})

test('worldMatrix of a joint, and a ray that could hit, get the true pose', async () => {
  const { step, world, find, node, cast } = await stage([0, 0, 10])
  step(0.5)
  cast.poseAlong([9, 0, 0], [0, 0, 1], Infinity)
  expect(node('upper').rotation).toEqual([0, 0, 0, 1])
  cast.poseAlong([0, 1, 0], [0, 0, 1], Infinity)
  expect(node('upper').rotation).toEqual(near(about(2, Math.PI / 4)))
  step(0.25)
  expect(worldMatrix(world, find('upper'))[0]).toBeCloseTo(Math.cos((3 * Math.PI) / 8))
})

test('a shadow that falls into view counts, and one that falls away or ends at the floor does not', async () => {
  const { posed, add, put, cast, world, Shadow } = await stage([0, 0, 10])
  const sun = add({ Transform: { lookAt: [0, -1, -10] }, DirectionalLight: {}, Shadow: {} })
  expect(posed()).toBe(true)
  put(sun, { Transform: { lookAt: [0, -1, 10] } })
  expect(posed()).toBe(false)
  const lamp = add({ Transform: { position: [0, 0, 20] }, PointLight: { range: 40 }, Shadow: {} })
  expect(posed()).toBe(true)
  put(lamp, { PointLight: { range: 12 } })
  expect(posed()).toBe(false)
  removeComponent(world, lamp, Shadow)
  put(sun, { Transform: { lookAt: [0, -1, -3] } })
  expect(posed()).toBe(true)
  cast.sight.floor = 0
  expect(posed()).toBe(false)
})

test('what hangs from a joint counts: a mesh by its size, a light always', async () => {
  const { posed, add, put, world, ChildOf, find } = await stage([0, 0, 10])
  const lance = add({ Mesh: { geometry: box() } })
  addComponent(world, lance, ChildOf(find('upper')))
  expect(posed()).toBe(false)
  put(lance, { Transform: { scale: [1, 1, 30] } })
  expect(posed()).toBe(true)
  put(lance, { Transform: { scale: 1 }, PointLight: {} })
  expect(posed()).toBe(true)
})

test('a door under an Animator is posed wherever it is, and so is a character that has come to rest', async () => {
  const door = await troupe(triangle().animation('open', [0, 'translation', [0, 1], [0, 0, 0, 1, 0, 0]]))
  door.add({ Camera: {} })
  door.put(door.root, { Transform: { position: [0, 0, 10] }, Animator: { clip: 'open' } })
  door.step(0.5)
  expect(door.node('tri').position[0]).toBe(0.5)
  const { step, playing, node } = await stage([0, 0, 10])
  playing.loop = false
  step(2)
  step(2)
  expect(node('upper').rotation).toEqual(near(about(2, Math.PI / 2)))
})

test('it is never skipped while a vertex is in view, wherever its clips throw it', async () => {
  const number = (most) => fc.integer({ min: -100, max: 100 }).map((n) => (n * most) / 100)
  const numbers = (length, most) => fc.array(number(most), { minLength: length, maxLength: length })
  let [skipped, seen] = [0, 0]
  const property = fc.asyncProperty(
    numbers(3, 25),
    numbers(3, 1),
    numbers(6, 4),
    fc.boolean(),
    async (at, turn, keys, additive) => {
      const draft = skinnedBar().animation(
        'leap',
        [0, 'translation', [0, 1], keys],
        [0, 'scale', [0, 1], [1, 1, 1, 2, 2, 2]],
      )
      const { world, root, put, camera, step, cast, find } = await stage(at, draft)
      const rotation = quat.fromEuler([], ...turn.map((part) => 180 * part))
      put(camera, { Transform: { rotation }, Camera: { fovY: 1.5 } })
      playClip(world, root, 'leap', { layer: 1, additive, fade: 0 })
      for (let frame = 0; frame < 4; frame++) {
        step(0.24)
        const unposed = cast.isUnposed(root)
        cast.pose(root)
        const tip = vec3.transformMat4([], [0.2, 1, 0], worldMatrix(world, find('upper')))
        const [x, y, z] = vec3.transformQuat([], tip, quat.invert([], rotation))
        const inView = Math.max(Math.abs(x), Math.abs(y)) < -z * Math.tan(0.75)
        expect(unposed && inView).toBe(false)
        skipped += unposed
        seen += inView
      }
    },
  )
  await fc.assert(property, { seed: 1, numRuns: 100 })
  expect(Math.min(skipped, seen)).toBeGreaterThan(30)
})

test('raycast hits an unseen character where its pose and its root now put it', async () => {
  const { step, world, find, put, root } = await stage([0, 0, 10])
  const hitAt = (x, y) => raycast(world, [x, y, 0], [0, 0, 1])?.entity
  expect([hitAt(0, 1.9), hitAt(-0.8, 1.1)]).toEqual([find('bar'), undefined])
  step(0.5)
  put(root, { Transform: { position: [1, 0, 10] } })
  step(0.49)
  expect([hitAt(1, 1.9), hitAt(0.2, 1.05)]).toEqual([undefined, find('bar')])
})
