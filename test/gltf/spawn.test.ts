import { $internal, addComponent, addEntity, createWorld, entityExists, getAllEntities, getComponent } from 'bitecs'
import { getWorldComponents, query, removeEntity } from 'bitecs'
import { componentsOf, worldMatrix } from 'relievo'
import { findNode, nodesOf, spawnGltf } from 'relievo/gltf'
import { beforeEach, expect, test } from 'vitest'
import { Draft, skinnedBar, triangle } from './files.ts'

let world, c
beforeEach(() => {
  world = createWorld()
  c = componentsOf(world)
})

function arm() {
  const draft = new Draft()
  draft.node({ name: 'sword', mesh: draft.mesh(), translation: [0, 0, 1] })
  draft.node({ name: 'hand', children: [0], translation: [0, 1, 0] })
  draft.node({ name: 'arm', children: [1], mesh: draft.mesh(draft.primitive(), draft.primitive()), scale: [2, 2, 2] })
  return draft.load()
}

test('nodes are found by name, and move with the root', async () => {
  const model = await arm()
  const [first, second] = [spawnGltf(world, model), spawnGltf(world, model)]
  c.Transform.x[second] = 5
  const [a, b] = [findNode(world, first, 'sword'), findNode(world, second, 'sword')]
  expect(worldMatrix(world, a).slice(12, 15)).toEqual([0, 2, 2])
  expect(worldMatrix(world, b).slice(12, 15)).toEqual([5, 2, 2])
  expect(c.Mesh.geometry[a]).toBe(c.Mesh.geometry[b])
  expect(c.Mesh.material[a]).toBe(c.Mesh.material[b])
  expect(findNode(world, first, 'shield')).toBeUndefined()
  expect(findNode(world, a, 'hand')).toBeUndefined()
  expect(nodesOf(world, first)).toHaveLength(6)
})

test('removing the root removes the model and what was attached to it, and nothing else', async () => {
  const model = await arm()
  const [gone, kept] = [spawnGltf(world, model), spawnGltf(world, model)]
  addComponent(world, addEntity(world), c.ChildOf(findNode(world, gone, 'hand')))
  removeEntity(world, gone)
  expect(getAllEntities(world).sort()).toEqual(nodesOf(world, kept).sort())
})

test('removing a parent of the root removes the model', async () => {
  const holder = addEntity(world)
  addComponent(world, spawnGltf(world, await arm()), c.ChildOf(holder))
  removeEntity(world, holder)
  expect(getAllEntities(world)).toEqual([])
})

test("a removed node takes its children, and entities that reuse their ids are not the model's", async () => {
  const root = spawnGltf(world, await arm())
  removeEntity(world, findNode(world, root, 'hand'))
  const strangers = [addEntity(world), addEntity(world)]
  expect(findNode(world, root, 'sword')).toBeUndefined()
  expect(c.Model.entities[root].slice(0, 2)).toEqual([0, 0])
  removeEntity(world, root)
  expect(getAllEntities(world).sort()).toEqual(strangers.sort())
})

test('a node that is made a ChildOf something else follows it, and outlives the model', async () => {
  const root = spawnGltf(world, await arm())
  const [sword, floor] = [findNode(world, root, 'sword'), addEntity(world)]
  addComponent(world, sword, c.ChildOf(floor))
  expect(worldMatrix(world, sword).slice(12, 15)).toEqual([0, 0, 1])
  removeEntity(world, root)
  expect(entityExists(world, sword)).toBe(true)
  removeEntity(world, floor)
  expect(getAllEntities(world)).toEqual([])
})

test('a thousand models leave bitECS with no more components or queries than one does', async () => {
  const model = await arm()
  const registered = () => [getWorldComponents(world).length, world[$internal].queries.size]
  removeEntity(world, spawnGltf(world, model))
  const before = registered()
  for (const root of Array.from({ length: 1000 }, () => spawnGltf(world, model))) removeEntity(world, root)
  expect(registered()).toEqual(before)
  expect(getAllEntities(world)).toEqual([])
})

test('scenes are chosen by index or name', async () => {
  const draft = triangle()
  draft.node({ name: 'other' })
  const model = await draft.with({ scene: 1, scenes: [{ name: 'a', nodes: [0] }, { nodes: [1] }] }).load()
  const names = (options) =>
    nodesOf(world, spawnGltf(world, model, options))
      .slice(1)
      .map((e) => c.Name.value[e])
  expect([names(), names({ scene: 0 }), names({ scene: 'a' })]).toEqual([['other'], ['tri'], ['tri']])
})

test('joints that the scene leaves out are spawned too', async () => {
  const root = spawnGltf(
    world,
    await skinnedBar()
      .with({ scenes: [{ nodes: [2] }] })
      .load(),
  )
  const [bar, lower, upper] = ['bar', 'lower', 'upper'].map((name) => findNode(world, root, name))
  expect(c.Skin.skeleton[bar].joints).toEqual([lower, upper])
})

test('lights are spawned unless refused, and a camera only when chosen', async () => {
  const lights = [{ type: 'spot', intensity: 9, range: 4, spot: { outerConeAngle: 0.5 } }, { type: 'directional' }]
  const model = await new Draft()
    .with({
      extensionsUsed: ['KHR_lights_punctual'],
      extensions: { KHR_lights_punctual: { lights } },
      cameras: [
        { type: 'perspective', perspective: { yfov: 1, znear: 0.5 } },
        { type: 'orthographic', orthographic: { xmag: 4, ymag: 3, znear: 0, zfar: 20 } },
      ],
      nodes: [0, 1].map((i) => ({ name: `n${i}`, camera: i, extensions: { KHR_lights_punctual: { light: i } } })),
    })
    .load()
  spawnGltf(world, model, { lights: false })
  expect([c.Camera, c.SpotLight, c.DirectionalLight].flatMap((each) => [...query(world, [each])])).toEqual([])

  const root = spawnGltf(world, model, { camera: 'n1' })
  const [first, second] = [findNode(world, root, 'n0'), findNode(world, root, 'n1')]
  expect(getComponent(world, first, c.SpotLight)).toMatchObject({ intensity: 9, range: 4, outerAngle: 0.5 })
  expect([...query(world, [c.Camera, c.DirectionalLight])]).toEqual([second])
  expect(getComponent(world, second, c.Camera)).toMatchObject({ projection: 'orthographic', height: 6, far: 20 })
  expect(model.nodes[0].camera.far).toBeGreaterThan(1e6)
})

test('each GPU instance becomes an entity, placed within its node', async () => {
  const draft = triangle().with({ extensionsUsed: ['EXT_mesh_gpu_instancing'] })
  const attributes = { TRANSLATION: draft.accessor('VEC3', [1, 0, 0, 2, 0, 0]) }
  Object.assign(draft.json.nodes[0], { scale: [3, 3, 3], extensions: { EXT_mesh_gpu_instancing: { attributes } } })
  spawnGltf(world, await draft.load())
  expect([...query(world, [c.Mesh])].map((e) => worldMatrix(world, e)[12])).toEqual([3, 6])
})

test('a bad call is refused before anything is added', async () => {
  const pending = arm()
  const model = await pending
  expect(() => spawnGltf(world, pending)).toThrow('got a promise, which needs an await')
  expect(() => spawnGltf(world, model, { scene: 'x' })).toThrow("model.gltf has no scene 'x'. It has 0.")
  expect(() => spawnGltf(world, model, { camera: 0 })).toThrow('has no camera 0. It has none.')
  expect(() => spawnGltf(world, model, { sceen: 0 })).toThrow("no field 'sceen'")
  expect(getAllEntities(world)).toEqual([])
})
