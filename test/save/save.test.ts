import { addComponent, addEntity, createWorld, getAllEntities, getComponent, getRelationTargets } from 'bitecs'
import { hasComponent, IsA, observe, onAdd, Prefab, removeEntity, set } from 'bitecs'
import fc from 'fast-check'
import { box, componentsOf, loadEntities, saveEntities, standardMaterial, worldMatrix } from 'relievo'
import { findNode, nodesOf, spawnGltf } from 'relievo/gltf'
import { describe, expect, test } from 'vitest'
import { tablesOf } from '../../src/components/tables.ts'
import { ASSETS, NAMES, samplesOf } from '../components/samples.ts'
import { skinnedBar, triangle } from '../gltf/files.ts'

const bar = await skinnedBar().load()
const throughJson = (saved) => JSON.parse(JSON.stringify(saved))

/** A world whose next ids are out of order. */
function fresh() {
  const world = createWorld()
  const components = componentsOf(world)
  for (const e of [0, 1, 2, 3, 4].map(() => addEntity(world)).slice(1)) removeEntity(world, e)
  return { world, ...components }
}

test.each(NAMES.filter((name) => name !== 'Part'))('every field of %s comes back', (name) => {
  const [from, to] = [fresh(), fresh()]
  const samples = samplesOf(name)
  const entities = samples.map(({ field, value }) => {
    const entity = addEntity(from.world, from[name])
    from[name][field][entity] = value
    return entity
  })
  entities.push(addEntity(from.world, from[name]))
  const copies = loadEntities(to.world, throughJson(saveEntities(from.world, entities, ASSETS)), ASSETS)
  expect(copies.map((e) => getComponent(to.world, e, to[name]))).toEqual(
    entities.map((e) => getComponent(from.world, e, from[name])),
  )
  for (const [i, { field, value, isAsset }] of samples.entries())
    if (isAsset) expect(to[name][field][copies[i]]).toBe(value)
})

test('every field that names an entity names its copy, or none if that was not saved', () => {
  const { world, ...components } = fresh()
  for (const name of NAMES.filter((other) => other !== 'Part')) {
    const { schema } = tablesOf(world)[name].definition
    for (const field of Object.keys(schema).filter((key) => schema[key].holds === 'entity')) {
      const [named, entity] = [addEntity(world), addEntity(world, components[name])]
      components[name][field][entity] = named
      const [copy, namedCopy] = loadEntities(world, saveEntities(world, [entity, named]))
      const [alone] = loadEntities(world, saveEntities(world, [entity]))
      expect([components[name][field][copy], components[name][field][alone]]).toEqual([namedCopy, 0])
    }
  }
  const root = spawnGltf(world, bar)
  const [copy] = loadEntities(world, saveEntities(world, [root], { bar }), { bar })
  expect(
    nodesOf(world, copy)
      .slice(1)
      .map((part) => components.Part.model[part]),
  ).toEqual(bar.nodes.map(() => copy))
})

describe('a model', () => {
  function armed() {
    const { world, Transform, Animator, PointLight, ChildOf } = fresh()
    const holder = addEntity(world, set(Transform, { position: [1, 2, 3] }))
    const root = spawnGltf(world, bar)
    addComponent(world, root, ChildOf(holder))
    addComponent(world, root, set(Animator, { clip: bar.clips[0], time: 0.25 }))
    addEntity(world, set(PointLight, { intensity: 7 }), ChildOf(nodesOf(world, root).at(-1)))
    return { world, holder, root }
  }

  test('comes back whole, on another load of its file, and goes with its root', async () => {
    const from = armed()
    const again = await skinnedBar().load()
    const { world, Skin, Mesh, Model, Animator, PointLight, ChildOf } = fresh()
    const text = JSON.stringify(saveEntities(from.world, [from.root, from.holder], { bar }))
    const [root, holder] = loadEntities(world, text, new Map([['bar', again]]))
    const mesh = findNode(world, root, 'bar')
    const node = again.nodes[Model.entities[root].indexOf(mesh)]
    expect(getRelationTargets(world, root, ChildOf)).toEqual([holder])
    expect([Model.asset[root] === again, Mesh.geometry[mesh] === node.geometry]).toEqual([true, true])
    expect([Animator.clip[root] === again.clips[0], Animator.time[root]]).toEqual([true, 0.25])
    expect(Skin.skeleton[mesh].joints).toEqual(node.skin.joints.map((joint) => Model.entities[root][joint]))
    expect(Skin.skeleton[mesh].inverseBindMatrices).toBe(node.skin.inverseBindMatrices)
    const lights = [from.world, world].map((w) => worldMatrix(w, tablesOf(w).PointLight.entities[0]))
    expect([lights[1], PointLight.intensity[tablesOf(world).PointLight.entities[0]]]).toEqual([lights[0], 7])
    removeEntity(world, holder)
    expect(getAllEntities(world)).toHaveLength(1)
  })

  test("'s node, saved alone, becomes a plain hierarchy", () => {
    const { world, root } = armed()
    const { Part, Skin, ChildOf } = componentsOf(world)
    const [top, tip] = Skin.skeleton[findNode(world, root, 'bar')].joints
    const [topCopy, tipCopy] = loadEntities(world, saveEntities(world, [top, tip]))
    expect([hasComponent(world, tipCopy, Part), getRelationTargets(world, tipCopy, ChildOf)]).toEqual([
      false,
      [topCopy],
    ])
  })

  test('whose file has changed is refused by name', async () => {
    const { world, root } = armed()
    const other = await triangle().load()
    const saved = saveEntities(world, [root], { bar })
    expect(() => loadEntities(world, saved, { bar: other })).toThrow(/'bar'/)
    expect(() => loadEntities(world, saved, { bar: { ...bar, nodes: [...bar.nodes, bar.nodes[0]] } })).toThrow(
      `the model 'bar' had ${bar.nodes.length} nodes`,
    )
  })

  test('in data that is damaged anywhere either loads or leaves the world as it was', () => {
    const from = armed()
    const saved = saveEntities(from.world, [from.holder], { bar })
    const places = (value, path = []) =>
      typeof value === 'object' && value
        ? Object.keys(value).flatMap((key) => [[...path, key], ...places(value[key], [...path, key])])
        : []
    const junk = fc.oneof(
      fc.constantFrom(undefined, null, -1, 0, 1, 2, 1e9, '', [], {}, [[]], { kind: 'gltf' }),
      fc.jsonValue(),
    )
    let refused = 0
    const property = fc.property(fc.constantFrom(...places(saved)), junk, (path, value) => {
      const damaged = throughJson(saved)
      path.slice(0, -1).reduce((holder, key) => holder[key], damaged)[path.at(-1)] = value
      const { world, Transform } = fresh()
      let added = 0
      observe(world, onAdd(Transform), () => void added++)
      try {
        loadEntities(world, damaged, { bar })
      } catch (error) {
        expect(error.message).toMatch(/^loadEntities: (?!Cannot|.*is not a function|.*is not iterable)/)
        expect([added, getAllEntities(world).length]).toEqual([0, 1])
        refused++
      }
    })
    fc.assert(property, { seed: 6, numRuns: 300 })
    expect(refused).toBeGreaterThan(150)
  })
})

test('a prefab stays one, and cameras keep their order', () => {
  const { world, Camera, Mesh } = fresh()
  const entities = [
    addEntity(world, Prefab, set(Mesh, { layers: 4 })),
    addEntity(world, Camera),
    addEntity(world, Camera),
  ]
  const [newer, older, prefab] = loadEntities(world, saveEntities(world, entities.reverse()))
  const tables = tablesOf(world)
  expect([tables.Mesh.entities.length, Mesh.layers[addEntity(world, IsA(prefab))]]).toEqual([0, 4])
  expect(tables.Camera.addedAt[older]).toBeLessThan(tables.Camera.addedAt[newer])
})

test('version 1 is read, and written', () => {
  const saved = {
    format: 'relievo-entities',
    version: 1,
    roots: [1],
    parents: [0, 1],
    prefabs: [],
    components: {
      Transform: [
        [1, { y: 2 }],
        [2, {}],
      ],
      Mesh: [[2, { geometry: { $asset: ['crate'] }, visible: false }]],
    },
    skeletons: [],
  }
  const { world } = fresh()
  const roots = loadEntities(world, saved, ASSETS)
  expect(worldMatrix(world, tablesOf(world).Mesh.entities[0])[13]).toBe(2)
  expect(saveEntities(world, roots, ASSETS)).toEqual(saved)
})

describe('refusals', () => {
  const { world, Mesh, Camera } = fresh()
  const crate = addEntity(world, set(Mesh, { geometry: ASSETS.crate }))
  const saved = saveEntities(world, [crate], ASSETS)
  const loading =
    (changes, assets = ASSETS) =>
    () =>
      loadEntities(world, { ...saved, ...changes }, assets)
  const saving =
    (...components) =>
    () =>
      saveEntities(world, [addEntity(world, ...components)], ASSETS)

  test.each([
    [loading({}, {}), "loadEntities: Mesh on entity 1: assets has no 'crate'. Nothing was loaded."],
    [loading({}, { crate: standardMaterial() }), 'Mesh on entity 1: geometry must be a geometry'],
    [loading({ version: 2 }), 'the data has version 2, and this release reads version 1'],
    [loading({ parents: [1] }), 'the ancestors of entity 1 form a cycle'],
    [loading({ roots: [2] }), 'there is no entity 2 among the 1 saved'],
    [loading({ components: { Health: [] } }), "no component 'Health'"],
    [loading({ components: { Camera: [[1, { far: 0.01 }]] } }), 'far must be above near'],
    [() => loadEntities(world, JSON.stringify(saved).slice(0, 40)), 'the text is not JSON'],
    [() => loadEntities(world, null), 'the data is not from saveEntities (got null)'],
    [saving(set(Mesh, { geometry: box() })), /^saveEntities: Mesh on entity \d+: its geometry is not in assets/],
    [saving(set(Mesh, { material: standardMaterial({ name: 'rust' }) })), "its material, 'rust', is not in assets"],
    [() => saveEntities(world, [999]), 'entity 999 does not exist'],
    [() => saveEntities(world, crate), 'entities must be a list'],
  ])('case %#', (act, message) => expect(act).toThrow(message))

  test('a value that could not be loaded is not saved', () => {
    const camera = addEntity(world, Camera)
    Camera.fovY[camera] = NaN
    expect(() => saveEntities(world, [camera])).toThrow('fovY must be')
  })
})
