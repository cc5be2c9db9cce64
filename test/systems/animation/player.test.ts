import { addComponent, createWorld, getComponent, removeEntity, set } from 'bitecs'
import fc from 'fast-check'
import { componentsOf } from 'relievo'
import { findNode, spawnGltf } from 'relievo/gltf'
import * as THREE from 'three'
import { GLTFLoader } from 'three/examples/jsm/loaders/GLTFLoader.js'
import { describe, expect, test } from 'vitest'
import { familyOf, tablesOf } from '../../../src/components/tables.ts'
import { Problems } from '../../../src/runtime/problems.ts'
import { Player } from '../../../systems/animation/player.ts'
import { Draft, skinnedBar } from '../../gltf/files.ts'

// three.js's loader reports its progress with an event that Node lacks.
globalThis.ProgressEvent ??= class extends Event {}

const near = (values) => values.map((value) => expect.closeTo(value, 4))

/** 'right' takes the node 'a' to x = 2 in 2 s, 'up' holds it at y = 4, and 'grow' holds 'b' at scale 3. */
function movers() {
  const draft = new Draft()
  draft.node({ name: 'a', translation: [0, 0, 7] })
  draft.node({ name: 'b' })
  return draft
    .animation('right', [0, 'translation', [0, 2], [0, 0, 0, 2, 0, 0]])
    .animation('up', [0, 'translation', [0, 5], [0, 4, 0, 0, 4, 0]])
    .animation('grow', [1, 'scale', [0, 1], [3, 3, 3, 3, 3, 3]])
    .animation('vanish', [1, 'scale', [0, 1], [1, 1, 1, 0, 0, 0]])
}

async function stage(draft, fields) {
  const world = createWorld()
  const components = componentsOf(world)
  const model = await draft.load()
  const root = spawnGltf(world, model)
  const change = (given) => addComponent(world, root, set(components.Animator, given))
  change(fields)
  const player = new Player(
    { world, tables: tablesOf(world), family: familyOf(world), problems: new Problems(() => {}) },
    root,
    model,
  )
  const step = (dt) => player.advance({ dt }) ?? player.pose()
  const node = (name) => getComponent(world, findNode(world, root, name), components.Transform)
  return { ...components, world, root, change, node, step }
}

test.each(['STEP', 'LINEAR', 'CUBICSPLINE'])("%s keys give what three.js's mixer gives", async (interpolation) => {
  const number = fc.integer({ min: -100, max: 100 }).map((n) => n / 100)
  const quaternion = fc
    .tuple(number, number, number, number)
    .filter((q) => Math.hypot(...q) > 0.3)
    .map((q) => q.map((part) => part / Math.hypot(...q)))
  const times = [0.25, 0.5, 1.25, 2]
  const count = times.length * (interpolation === 'CUBICSPLINE' ? 3 : 1)
  const keys = fc.array(quaternion, { minLength: count, maxLength: count })
  const property = fc.asyncProperty(keys, async (values) => {
    const draft = new Draft().with({ nodes: [{ name: 'a' }], scenes: [{ nodes: [0] }] })
    const vectors = values.flatMap((value) => value.slice(1))
    draft.animation(
      'x',
      [0, 'rotation', times, values.flat(), interpolation],
      [0, 'translation', times, vectors, interpolation],
    )
    const { step, node } = await stage(draft, { clip: 'x' })
    const { scene, animations } = await new GLTFLoader().parseAsync(JSON.stringify(draft.json), '')
    const mixer = new THREE.AnimationMixer(scene)
    mixer.clipAction(animations[0]).play()
    for (let frame = 0; frame < 15; frame++) {
      step(0.17)
      mixer.update(0.17)
      const { position, quaternion: expected } = scene.children[0]
      expect(node('a').position).toEqual(near(position.toArray()))
      expect(new THREE.Quaternion(...node('a').rotation).angleTo(expected.clone().normalize())).toBeLessThan(1e-3)
    }
  })
  await fc.assert(property, { seed: 1, numRuns: 8 })
})

describe('time', () => {
  test.each([
    [{}, 2.5, 0.5, false],
    [{ speed: 0.5, time: 1 }, 1, 1.5, false],
    [{ speed: -1 }, 0.5, 1.5, false],
    [{ speed: 0, time: 2 }, 1, 2, false],
    [{ loop: false }, 1, 1, false],
    [{ loop: false }, 9, 2, true],
    [{ loop: false, speed: -1, time: 1 }, 9, 0, true],
  ])('with %j, %f s later the clip is at %f s', async (fields, dt, time, finished) => {
    const { step, node, Animator, root } = await stage(movers(), { clip: 'right', ...fields })
    step(dt)
    expect([Animator.time[root], node('a').position[0], Animator.finished[root]]).toEqual([time, time, finished])
  })

  test('writing it seeks, and a paused clip leaves its nodes to the game', async () => {
    const { step, node, Animator, Transform, world, root } = await stage(movers(), { clip: 'right', speed: 0 })
    step(1)
    Animator.time[root] = 1.25
    step(1)
    expect(node('a').position[0]).toBe(1.25)
    Transform.x[findNode(world, root, 'a')] = 9
    step(1)
    expect(node('a').position[0]).toBe(9)
  })

  test('a new clip starts from 0, or from the time that is set with it', async () => {
    const { step, change, Animator, root } = await stage(movers(), { clip: 'right' })
    step(1)
    change({ clip: 'up', time: Animator.time[root] })
    step(0.25)
    expect(Animator.time[root]).toBe(1.25)
    change({ clip: 'right' })
    step(0.25)
    change({ clip: 'right' })
    step(0.25)
    expect(Animator.time[root]).toBe(0.5)
  })
})

describe('a change of clip', () => {
  test('fades while the old clip plays on', async () => {
    const { step, node, Animator, root } = await stage(movers(), { clip: 'right', fade: 1 })
    step(0.75)
    Animator.clip[root] = 'up'
    step(0.25)
    expect(node('a').position).toEqual(near([0.75, 1, 0]))
    step(0.75)
    expect(node('a').position).toEqual(near([0, 4, 0]))
  })

  test.each([0, 1])('returns what only the old clip moved to rest (fade %f)', async (fade) => {
    const { step, node, change } = await stage(movers(), { clip: 'grow', fade })
    step(0)
    change({ clip: 'up' })
    step(0.5)
    expect(node('b').scale[0]).toBe(fade ? 2 : 1)
    change({ clip: null })
    step(1)
    expect([node('a').position, node('b').scale]).toEqual([near([0, 0, 7]), near([1, 1, 1])])
  })

  test('never jumps, however often it interrupts a fade', async () => {
    const { step, node, change } = await stage(movers(), { clip: 'up', fade: 0.5 })
    step(0)
    for (let frame = 0; frame < 200; frame++) {
      const before = node('a').position[1]
      if (frame % 7 === 0) change({ clip: frame % 2 ? 'up' : 'right' })
      step(0.01)
      expect(Math.abs(node('a').position[1] - before)).toBeLessThan(0.2)
    }
  })

  test('turns a joint along the arc, and fades morph weights', async () => {
    const { step, node, change, Morph, world, root } = await stage(skinnedBar(), {
      clip: 'bend',
      time: 1,
      speed: 0,
      fade: 3,
    })
    step(0)
    change({ clip: 'flare', time: 0.9 })
    step(1)
    expect(node('upper').rotation).toEqual(near([0, 0, Math.sin(Math.PI / 6), Math.cos(Math.PI / 6)]))
    expect(Morph.weights[findNode(world, root, 'bar')]).toEqual(near([0.3]))
  })
})

test('a clip from another file moves the nodes of the same names', async () => {
  const [right] = (await movers().load()).clips
  const { step, node } = await stage(new Draft().with({ nodes: [{ name: 'c' }, { name: 'a' }] }), { clip: right })
  step(1)
  expect([node('c').position[0], node('a').position[0]]).toEqual([0, 1])
  const stranger = await stage(skinnedBar(), { clip: right })
  expect(stranger.step(1)).toContain("the clip 'right' is from another model")
})

test('a scale of 0 becomes one that is too small to see', async () => {
  const { step, node } = await stage(movers(), { clip: 'vanish', loop: false })
  step(2)
  expect(node('b').scale.every((factor) => factor > 0 && factor < 1e-5)).toBe(true)
})

test("an entity that reuses a removed node's id is not animated", async () => {
  const { step, world, root, Transform } = await stage(movers(), { clip: 'right' })
  const removed = findNode(world, root, 'a')
  removeEntity(world, removed)
  const reused = spawnGltf(world, await movers().load())
  step(1)
  expect([reused, Transform.x[reused]]).toEqual([removed, 0])
})

test('bad values are refused by set, and skipped if written straight in', async () => {
  const { step, node, change, Animator, root } = await stage(movers(), { clip: 'right' })
  expect(() => change({ clip: 'rihgt', speed: 2 })).toThrow("the model has no clip 'rihgt'. It has 'right', 'up'")
  expect([Animator.clip[root], Animator.speed[root]]).toEqual(['right', 1])
  step(1)
  Animator.speed[root] = NaN
  expect(step(1)).toBe(`Animator on entity ${root}: speed must be a finite number (got NaN).`)
  Animator.speed[root] = 1
  Animator.clip[root] = 3
  expect(step(1)).toContain('clip must be one of')
  Animator.clip[root] = 'right'
  expect([step(0.5), node('a').position[0]]).toEqual([undefined, 1.5])
})
