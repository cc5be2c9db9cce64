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
  return { world, messages, step, ...componentsOf(world) }
}

test('after any edits, the matrices are those found by walking up from each entity', () => {
  const edit = fc.record({ kind: fc.nat(8), a: fc.nat(), b: fc.nat(), v: fc.integer({ min: 1, max: 9 }) })
  const property = fc.property(fc.array(edit, { minLength: 30, maxLength: 80 }), (edits) => {
    const { world, step, Transform, ChildOf } = harness()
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
      else if (kind === 5) Transform[['x', 'qy', 'sz'][b % 3]][e] += v
      else if (kind === 6) removeEntity(world, e)
      else if (kind === 7) (hasComponent(world, e, Transform) ? removeComponent : addComponent)(world, e, Transform)
      live = live.filter((entity) => entityExists(world, entity))
      if (v < 5) continue
      const { matrices } = step()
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
  ['sy', 0, 'scale must not be 0 (got [1, 0, 1])'],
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
