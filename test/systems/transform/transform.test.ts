import {
  addComponent,
  addEntity,
  createWorld,
  entityExists,
  getRelationTargets,
  hasComponent,
  removeComponent,
  removeEntity,
  set,
} from 'bitecs'
import fc from 'fast-check'
import { componentsOf, worldMatrix } from 'relievo'
import { expect, test } from 'vitest'
import { tablesOf } from '../../../src/components/tables.ts'
import { Problems } from '../../../src/runtime/problems.ts'
import { Transforms } from '../../../src/scene/transforms.ts'
import { transforms } from '../../../systems/transform/index.ts'

function harness() {
  const world = createWorld()
  const messages = []
  const frame = { number: 0, transforms: new Transforms() }
  const run = transforms.setup({
    world,
    tables: tablesOf(world),
    frame,
    problems: new Problems((p) => messages.push(p.message)),
  })
  const step = () => (frame.number++, run(frame), frame.transforms)
  step.frame = frame
  return { world, messages, step, ...componentsOf(world) }
}

test('after any edits, the matrices are those found by walking up from each entity', () => {
  const edit = fc.record({ kind: fc.nat(10), a: fc.nat(), b: fc.nat(), v: fc.integer({ min: 1, max: 9 }) })
  const property = fc.property(fc.array(edit, { minLength: 30, maxLength: 80 }), (edits) => {
    const { world, step, Transform, ChildOf, Static } = harness()
    let live = []
    const parentOf = (e) => getRelationTargets(world, e, ChildOf)[0]
    const descends = (e, from) => e !== undefined && (e === from || descends(parentOf(e), from))
    for (const { kind, a, b, v } of edits) {
      const [e, other] = [live[a % live.length], live[b % live.length]]
      if (kind < 2 || !e)
        live.push(
          addEntity(world, set(Transform, { position: [v, 1, -v], rotation: [v, 2, 1, 3], scale: [1, -1.5, v / 4] })),
        )
      else if (kind < 4 && !descends(other, e)) addComponent(world, e, ChildOf(other))
      else if (kind === 4 && parentOf(e)) removeComponent(world, e, ChildOf(parentOf(e)))
      else if (kind === 9) (hasComponent(world, e, Static) ? removeComponent : addComponent)(world, e, Static)
      else if (kind === 10) addComponent(world, e, set(Transform, { position: [v, b % 3, 0] }))
      else if (kind === 5 && !hasComponent(world, e, Static)) Transform[['x', 'qy', 'sz'][b % 3]][e] += v
      else if (kind === 6) removeEntity(world, e)
      else if (kind === 7) (hasComponent(world, e, Transform) ? removeComponent : addComponent)(world, e, Transform)
      live = live.filter((entity) => entityExists(world, entity))
      if (v < 5) continue
      const { matrices, moved, movedCount, movedAt, parents } = step()
      const listed = [...moved.subarray(0, movedCount)]
      expect([...listed].sort()).toEqual([...movedAt.keys()].filter((id) => movedAt[id] === step.frame.number).sort())
      for (const [i, id] of listed.entries()) expect(listed.indexOf(parents[id])).toBeLessThan(i)
      for (const entity of live.filter((id) => hasComponent(world, id, Transform))) {
        const truth = worldMatrix(world, entity)
        const worst = Math.max(
          ...Array.from({ length: 12 }, (_, i) => Math.abs(matrices[12 * entity + i] - truth[4 * (i % 4) + (i >> 2)])),
        )
        expect(worst).toBeLessThan(1e-6)
      }
    }
  })
  fc.assert(property, { seed: 3, numRuns: 50 })
})

test('only what moved, and what hangs from it, is stamped', () => {
  const { world, step, Transform, ChildOf } = harness()
  const [parent, still] = [addEntity(world, Transform), addEntity(world, Transform)]
  const child = addEntity(world, Transform, ChildOf(parent))
  step()
  Transform.x[parent] = 1
  addEntity(world, Transform)
  const { movedAt } = step()
  expect([movedAt[parent], movedAt[child], movedAt[still]]).toEqual([2, 2, 1])
})

test.each([
  ['x', NaN, 'x must be a finite number (got NaN)'],
  ['qy', Infinity, 'qy must be a finite number (got Infinity)'],
  ['qw', 0, 'not all 0'],
  ['z', undefined, 'z must be a finite number (got undefined)'],
])('%s = %s spoils the entity and its child, once, until it is mended', (column, value, message) => {
  const { world, step, messages, Transform, ChildOf } = harness()
  const [bad, good] = [addEntity(world, Transform), addEntity(world, Transform)]
  const child = addEntity(world, Transform, ChildOf(bad))
  const sound = Transform[column][bad]
  Transform[column][bad] = value
  step()
  expect([bad, child, good].map((e) => step().valid[e])).toEqual([0, 0, 1])
  expect(messages).toEqual([expect.stringContaining(message)])
  Transform[column][bad] = sound
  expect([bad, child].map((e) => step().valid[e])).toEqual([1, 1])
})

test('a cycle is skipped and reported once', () => {
  const { world, step, messages, Transform, ChildOf } = harness()
  const [a, b, below, apart] = [0, 1, 2, 3].map(() => addEntity(world, Transform))
  addComponent(world, a, ChildOf(b))
  addComponent(world, b, ChildOf(a))
  addComponent(world, below, ChildOf(b))
  step()
  addEntity(world, Transform)
  expect([a, b, below, apart].map((e) => step().valid[e])).toEqual([0, 0, 0, 1])
  expect(messages).toEqual([expect.stringContaining('its own ancestor')])
  removeComponent(world, a, ChildOf(b))
  expect([a, b, below].map((e) => step().valid[e])).toEqual([1, 1, 1])
})

test('a hierarchy is followed 1,024 deep, and no further', () => {
  const { world, step, messages, Transform, ChildOf } = harness()
  const chain = [addEntity(world, set(Transform, { position: [1, 0, 0] }))]
  while (chain.length < 1030)
    chain.push(addEntity(world, set(Transform, { position: [1, 0, 0] }), ChildOf(chain.at(-1))))
  const { matrices, valid } = step()
  expect([matrices[12 * chain[1023] + 3], valid[chain[1023]], valid[chain[1024]], valid[chain[1029]]]).toEqual([
    1024, 1, 0, 0,
  ])
  expect(messages).toEqual([expect.stringContaining('over 1024 deep')])
})

test('a spawn, a removal and a new link move nothing else', () => {
  const { world, step, Transform, ChildOf } = harness()
  const level = addEntity(world)
  const props = Array.from({ length: 20 }, () => addEntity(world, Transform, ChildOf(level)))
  step()
  const bullet = addEntity(world, Transform, ChildOf(level))
  removeEntity(world, props[3])
  addComponent(world, props[4], ChildOf(props[5]))
  const { moved, movedCount } = step()
  expect(new Set(moved.subarray(0, movedCount))).toEqual(new Set([bullet, props[3], props[4]]))
  expect(step().movedCount).toBe(0)
})

test("a Static entity's columns are not compared, but set and its ancestors move it", () => {
  const { world, step, Transform, ChildOf, Static } = harness()
  const parent = addEntity(world, Transform)
  const prop = addEntity(world, Transform, Static, ChildOf(parent))
  const x = () => step().matrices[12 * prop + 3]
  Transform.x[prop] = 1
  expect(x()).toBe(1)
  Transform.x[prop] = 2
  expect(x()).toBe(1)
  addComponent(world, prop, set(Transform, { position: [3, 0, 0] }))
  expect(x()).toBe(3)
  Transform.x[parent] = 10
  expect(x()).toBe(13)
  Transform.x[prop] = 4
  removeComponent(world, prop, Static)
  expect(x()).toBe(14)
})

test.each([
  ['set', (world, Transform, e) => addComponent(world, e, set(Transform, { scale: 0 }))],
  ['a column', (world, Transform, e) => (Transform.sy[e] = 0)],
])('a scale of 0, by %s, hides the entity and its children with no error', (_, vanish) => {
  const { world, step, messages, Transform, ChildOf } = harness()
  const parent = addEntity(world, set(Transform, { position: [5, 0, 0] }))
  const child = addEntity(world, set(Transform, { position: [0, 1, 0] }), ChildOf(parent))
  vanish(world, Transform, parent)
  const { valid, collapsed, matrices } = step()
  expect([valid[parent], valid[child], collapsed[child]]).toEqual([0, 0, 1])
  expect([matrices[12 * child + 3], matrices[12 * child + 7]]).toEqual([5, 0])
  addComponent(world, parent, set(Transform, { scale: 1 }))
  expect([step().valid[child], collapsed[child], messages]).toEqual([1, 0, []])
})
