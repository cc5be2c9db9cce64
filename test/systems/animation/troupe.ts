import { addComponent, addEntity, createWorld, getComponent, set } from 'bitecs'
import { componentsOf } from 'relievo'
import { findNode, spawnGltf } from 'relievo/gltf'
import { expect } from 'vitest'
import { tablesOf } from '../../../src/components/tables.ts'
import { Problems } from '../../../src/runtime/problems.ts'
import { castOf } from '../../../systems/animation/cast.ts'

export const near = (values, digits = 4) => values.map((value) => expect.closeTo(value, digits))

/** A quaternion of `angle` radians about the axis 0, 1 or 2. */
export const about = (axis, angle) =>
  [0, 1, 2].map((k) => (k === axis ? Math.sin(angle / 2) : 0)).concat(Math.cos(angle / 2))

/** A world with one copy of the model, and the animation pass without a renderer. */
export async function troupe(draft) {
  const world = createWorld()
  const components = componentsOf(world)
  const model = await draft.load()
  const root = spawnGltf(world, model)
  const problems = []
  const context = { world, tables: tablesOf(world), problems: new Problems(({ message }) => problems.push(message)) }
  const cast = castOf(context)
  const put = (entity, fields) => {
    for (const [name, values] of Object.entries(fields)) addComponent(world, entity, set(components[name], values))
    return entity
  }
  return {
    ...components,
    world,
    model,
    root,
    problems,
    cast,
    put,
    add: (fields) => put(addEntity(world), fields),
    find: (name) => findNode(world, root, name),
    node: (name) => getComponent(world, findNode(world, root, name), components.Transform),
    step(dt) {
      cast.advance({ dt })
      cast.poseSeen(false)
    },
  }
}
