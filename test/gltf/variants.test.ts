import { createWorld, getAllEntities } from 'bitecs'
import { componentsOf } from 'relievo'
import { findNode, setNodeVisible, setVariant, spawnGltf } from 'relievo/gltf'
import { expect, test } from 'vitest'
import { Draft } from './files.ts'

const refuse = (message) => expect.fail(message)

function shoe(variantOfBlue = 1) {
  const draft = new Draft()
  const mapped = (...mappings) =>
    draft.primitive(undefined, { material: 0, extensions: { KHR_materials_variants: { mappings } } })
  const upper = mapped({ material: 1, variants: [0] }, { material: 2, variants: [variantOfBlue] })
  draft.node({ name: 'shoe', mesh: draft.mesh(upper, mapped({ material: 2, variants: [0] })) })
  return draft.with({
    extensionsUsed: ['KHR_materials_variants', 'KHR_xmp_json_ld'],
    extensions: { KHR_materials_variants: { variants: [{ name: 'Sunset' }, { name: 'Sea' }] } },
    materials: [{ name: 'white' }, { name: 'red' }, { name: 'blue' }],
  })
}

test('each copy of a model has its own variant, which can change', async () => {
  const world = createWorld()
  const { Model, Mesh } = componentsOf(world)
  const model = await shoe().load({ onWarning: refuse })
  const [plain, sunset] = [spawnGltf(world, model), spawnGltf(world, model, { variant: 'Sunset' })]
  const worn = (root) =>
    Model.entities[root]
      .slice(1)
      .map((entity) => Mesh.material[entity].name)
      .join()
  expect([model.variants, worn(plain), worn(sunset)]).toEqual([['Sunset', 'Sea'], 'white,white', 'red,blue'])
  setVariant(world, sunset, 1)
  expect([worn(plain), worn(sunset)]).toEqual(['white,white', 'blue,white'])
  setVariant(world, sunset, null)
  expect(worn(sunset)).toBe('white,white')

  const { length } = getAllEntities(world)
  expect(() => spawnGltf(world, model, { variant: 'Sky' })).toThrow("no variant 'Sky'. It has 0 ('Sunset'), 1 ('Sea').")
  expect(getAllEntities(world)).toHaveLength(length)
  await expect(shoe(7).load()).rejects.toThrow("must name one of the file's 2 variants (got 7)")
})

test('a hidden node hides the meshes and lights below it, and each node keeps its own flag', async () => {
  const draft = new Draft()
  const hidden = { KHR_node_visibility: { visible: false } }
  draft.node({ name: 'outer', mesh: draft.mesh(), children: [1, 2], extensions: hidden })
  draft.node({ name: 'inner', mesh: 0, extensions: hidden })
  draft.node({ name: 'lamp', extensions: { KHR_lights_punctual: { light: 0 } } })
  draft.node({ name: 'apart', mesh: 0 })
  draft.with({
    extensionsUsed: ['KHR_node_visibility', 'KHR_lights_punctual'],
    extensionsRequired: ['KHR_node_visibility'],
    extensions: { KHR_lights_punctual: { lights: [{ type: 'point', intensity: 5 }] } },
  })
  const world = createWorld()
  const { Mesh, PointLight } = componentsOf(world)
  const root = spawnGltf(world, await draft.load({ onWarning: refuse }))
  const [outer, inner, lamp, apart] = ['outer', 'inner', 'lamp', 'apart'].map((name) => findNode(world, root, name))
  const state = () => [...[outer, inner, apart].map((e) => Number(Mesh.visible[e])), PointLight.intensity[lamp]]
  expect(state()).toEqual([0, 0, 1, 0])
  setNodeVisible(world, outer, true)
  expect(state()).toEqual([1, 0, 1, 5])
  setNodeVisible(world, root, false)
  setNodeVisible(world, inner, true)
  expect(state()).toEqual([0, 0, 0, 0])
  setNodeVisible(world, root, true)
  expect(state()).toEqual([1, 1, 1, 5])
})
