import {
  addComponent,
  addEntity,
  addPrefab,
  createWorld,
  getComponent,
  getEntityComponents,
  hasComponent,
  IsA,
} from 'bitecs'
import { Prefab, query, removeComponent, removeEntity, set } from 'bitecs'
import fc from 'fast-check'
import { componentsOf } from 'relievo'
import { expect, test } from 'vitest'
import { tablesOf } from '../../src/components/tables.ts'
import { NAMES, samplesOf } from './samples.ts'

function fresh() {
  const world = createWorld()
  return { world, ...componentsOf(world) }
}

test.each(NAMES.filter((name) => name !== 'Model'))("an instance gets each column of its prefab's %s", (name) => {
  const { world, ...components } = fresh()
  const component = components[name]
  for (const { field, value } of samplesOf(name)) {
    const prefab = addPrefab(world)
    addComponent(world, prefab, component)
    component[field][prefab] = value
    const instance = addEntity(world, IsA(prefab))
    expect([field, component[field][instance]]).toEqual([field, value])
    expect(tablesOf(world)[name].entities).toEqual([instance])
    expect(tablesOf(world)[name].fault(instance)).toBeUndefined()
    removeEntity(world, instance)
    removeEntity(world, prefab)
  }
})

test('a prefab is written as an entity is, in any order, by set and by columns', () => {
  const steps = [
    (world, C, e) => addComponent(world, e, C.Mesh),
    (world, C, e) => addComponent(world, e, set(C.Transform, { position: [0, 5, 0] })),
    (world, C, e) => addComponent(world, e, set(C.PointLight, { range: 3 })),
    (world, C, e) => removeComponent(world, e, C.PointLight),
    (world, C, e) => hasComponent(world, e, C.Transform) && (C.Transform.sx[e] += 1),
    (world, C, e) => hasComponent(world, e, C.PointLight) && (C.PointLight.color[e][1] /= 2),
    (world, C, e) => hasComponent(world, e, C.Mesh) && (C.Mesh.visible[e] = 0),
  ]
  const property = fc.property(fc.array(fc.constantFrom(...steps), { maxLength: 12 }), fc.boolean(), (order, late) => {
    const { world, ...C } = fresh()
    removeEntity(world, addEntity(world, set(C.Transform, { scale: 9 }), set(C.PointLight, { intensity: 9 })))
    const [prefab, plain] = [late ? addEntity(world) : addPrefab(world), addEntity(world)]
    for (const step of order) for (const e of [prefab, plain]) step(world, C, e)
    addComponent(world, prefab, Prefab)
    const instance = addEntity(world, IsA(prefab))
    for (const name of ['Transform', 'Mesh', 'PointLight']) {
      expect(getComponent(world, instance, C[name])).toEqual(getComponent(world, plain, C[name]))
      expect(tablesOf(world)[name].has(prefab)).toBe(false)
    }
  })
  fc.assert(property, { seed: 1, numRuns: 150 })
})

test("an instance's own Transform wins, and one that a light merely brought does not", () => {
  const { world, Transform, PointLight, Mesh } = fresh()
  const base = addEntity(world, Prefab, set(Transform, { position: [0, 5, 0], scale: 2 }))
  const derived = addEntity(world, Prefab, Mesh, IsA(base))
  const look = addEntity(world, Prefab, Mesh)
  const place = (e) => [Transform.y[e], Transform.sx[e]]
  expect(place(addEntity(world, PointLight, IsA(derived)))).toEqual([5, 2])
  expect(place(addEntity(world, IsA(look), IsA(base)))).toEqual([5, 2])
  expect(place(addEntity(world, IsA(derived), set(Transform, { position: [0, 1, 0] })))).toEqual([1, 2])
  expect(place(addEntity(world, set(Transform, { position: [0, 0, 0] }), IsA(derived)))).toEqual([0, 1])
})

test('instances share no list, and do not pile up components', () => {
  const { world, PointLight } = fresh()
  const prefab = addEntity(world, Prefab, set(PointLight, { color: [1, 0, 0] }))
  const instances = Array.from({ length: 100 }, () => addEntity(world, IsA(prefab)))
  PointLight.color[instances[0]][1] = 1
  expect([PointLight.color[prefab][1], PointLight.color[instances[1]][1]]).toEqual([0, 0])
  expect(getEntityComponents(world, instances[99])).toHaveLength(getEntityComponents(world, instances[0]).length)
  removeEntity(world, instances[3])
  expect(query(world, [IsA(prefab)])).toHaveLength(99)
})

test('IsA on a spawned model says what to use', () => {
  const { world, Model } = fresh()
  const [root, entity] = [addEntity(world, Model), addEntity(world)]
  expect(() => addComponent(world, entity, IsA(root))).toThrow(/entity 1 is a spawned model.*spawnGltf/)
  expect(getEntityComponents(world, entity)).toEqual([])
})
