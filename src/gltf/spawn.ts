import { addComponent, addEntity, set, type World } from 'bitecs'
import type { Skeleton } from '../assets/animation/skeleton.ts'
import { describe } from '../base/describe.ts'
import { flag, resolveFields, type Field, type Schema } from '../base/fields.ts'
import { componentsOf, familyOf, type Components } from '../components/tables.ts'
import { setNodeVisible } from '../components/visibility.ts'
import { choose } from './choose.ts'
import type { Gltf, GltfNode, GltfSkin } from './model.ts'
import { setVariant, variantIndex } from './variants.ts'

export interface SpawnOptions {
  /** The index or name of the scene. The default is the file's own choice. */
  scene?: number | string | null
  /**
   * Which of the scene's cameras gets a `Camera`: its position among them, or its node's name.
   * By default none does, since every `Camera` draws.
   */
  camera?: number | string | null
  /** False leaves out the file's lights. */
  lights?: boolean
  /** The index or name of one of the model's `variants`. `setVariant` changes it later. */
  variant?: number | string | null
}

const indexOrName: Field<number | string | null> = {
  initial: null,
  expected: 'an index or a name',
  accepts: (value) => value === null || typeof value === 'string' || Number.isInteger(value),
}

const schema: Schema<Required<SpawnOptions>> = {
  scene: indexOrName,
  camera: indexOrName,
  lights: flag(true),
  variant: indexOrName,
}

/**
 * Adds a copy of the model to the world and returns its root entity. Move the root to move the model, and remove it to
 * remove the model. All copies share their geometries and materials, and so are drawn together.
 */
export function spawnGltf(world: World, model: Gltf, options: SpawnOptions = {}): number {
  const components = componentsOf(world)
  if (model?.kind !== 'gltf') throw new Error(`spawnGltf: model must come from loadGltf (got ${describe(model)}).`)
  const { scene: sceneKey, camera: cameraKey, lights, variant } = resolveFields('spawnGltf', schema, options)
  const scene = choose('spawnGltf', model, 'scene', model.scenes, sceneKey ?? model.scene)
  const camera =
    cameraKey === null
      ? null
      : choose(
          'spawnGltf',
          model,
          'camera',
          scene.nodes.map((index) => model.nodes[index]).filter((node) => node.camera),
          cameraKey,
        )
  variantIndex('spawnGltf', model, variant)

  const { Transform, Model, Part, Camera } = components
  const root = addEntity(world)
  const entities = new Array<number>(model.nodes.length).fill(0)
  addComponent(world, root, Transform)
  addComponent(world, root, Model)
  Model.asset[root] = model
  Model.entities[root] = entities
  for (const index of scene.nodes) entities[index] = addEntity(world)

  const skeletons = new Map<GltfSkin, Skeleton>()
  for (const index of scene.nodes) {
    const node = model.nodes[index]
    const entity = entities[index]
    const parent = node.parent < 0 ? root : entities[node.parent]
    addComponent(world, entity, Part)
    Part.parent[entity] = parent
    Part.model[entity] = root
    Part.node[entity] = index
    familyOf(world).update()
    addNode(world, components, entity, node)
    if (node.skin) {
      if (!skeletons.has(node.skin)) {
        skeletons.set(node.skin, { ...node.skin, joints: node.skin.joints.map((joint) => entities[joint]) })
      }
      addComponent(world, entity, components.Skin)
      components.Skin.skeleton[entity] = skeletons.get(node.skin) ?? null
    }
    if (node.light && lights) addComponent(world, entity, set(components[node.light.component], node.light.fields))
    if (node === camera) addComponent(world, entity, set(Camera, node.camera))
  }
  if (variant !== null) setVariant(world, root, variant)
  for (const index of scene.nodes) if (!model.nodes[index].visible) setNodeVisible(world, entities[index], false)
  return root
}

/** The loader has checked these values, so they go straight into the columns, which is much quicker than `set`. */
function addNode(world: World, components: Components, entity: number, node: GltfNode): void {
  const { Transform: t, Name, Mesh, Morph } = components
  addComponent(world, entity, t)
  ;[t.x[entity], t.y[entity], t.z[entity]] = node.position
  ;[t.qx[entity], t.qy[entity], t.qz[entity], t.qw[entity]] = node.rotation
  ;[t.sx[entity], t.sy[entity], t.sz[entity]] = node.scale
  if (node.name) {
    addComponent(world, entity, Name)
    Name.value[entity] = node.name
  }
  if (node.geometry) {
    addComponent(world, entity, Mesh)
    Mesh.geometry[entity] = node.geometry
    Mesh.material[entity] = node.material
  }
  if (node.weights.length > 0 || node.geometry?.morphTargets.length) {
    addComponent(world, entity, Morph)
    Morph.weights[entity] = node.weights.length > 0 ? [...node.weights] : null
  }
}
