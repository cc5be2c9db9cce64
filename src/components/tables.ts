import { $internal, addComponent, createRelation, observe, onAdd, type Relation, type World } from 'bitecs'
import { ambientOcclusion, type AmbientOcclusionFields } from './ambient-occlusion.ts'
import { createAnimationTables } from './animation.ts'
import { bloom, fog, type BloomFields, type FogFields } from './camera-effects.ts'
import { camera, type CameraFields } from './camera.ts'
import { environment, type EnvironmentFields } from './environment.ts'
import { directionalLight, pointLight, spotLight } from './lights.ts'
import type { DirectionalLightFields, PointLightFields, SpotLightFields } from './lights.ts'
import { mesh, type MeshFields } from './mesh.ts'
import { multiview, type MultiviewFields } from './multiview.ts'
import { shadow, type ShadowFields } from './shadow.ts'
import { Table, type Store } from './store.ts'
import { transform, type TransformColumns } from './transform.ts'

export interface Tables extends ReturnType<typeof createAnimationTables> {
  Transform: Table<TransformColumns>
  Mesh: Table<MeshFields>
  Camera: Table<CameraFields>
  DirectionalLight: Table<DirectionalLightFields>
  SpotLight: Table<SpotLightFields>
  PointLight: Table<PointLightFields>
  Shadow: Table<ShadowFields>
  Environment: Table<EnvironmentFields>
  AmbientOcclusion: Table<AmbientOcclusionFields>
  Multiview: Table<MultiviewFields>
  Bloom: Table<BloomFields>
  Fog: Table<FogFields>
}

/** One world's components. */
export type Components = { readonly [Name in keyof Tables]: Tables[Name] extends Table<infer F> ? Store<F> : never } & {
  /** The hierarchy: `addComponent(world, child, ChildOf(parent))`. Removing a parent removes its children. */
  readonly ChildOf: Relation<object>
}

interface Registry {
  readonly tables: Tables
  readonly components: Components
  readonly children: Table<object>
}

const registries = new WeakMap<World, Registry>()

/** The components of `world`, made on first use. It needs no browser. */
export function componentsOf(world: World): Components {
  return registryOf(world).components
}

/** The same components with their bookkeeping, for systems. */
export function tablesOf(world: World): Tables {
  return registryOf(world).tables
}

/** The entities that have a `ChildOf`. */
export function childrenOf(world: World): Table<object> {
  return registryOf(world).children
}

function registryOf(world: World): Registry {
  let registry = registries.get(world)
  if (!registry) {
    checkWorld(world)
    const tables = createTables(world)
    const stores = Object.entries(tables).map(([name, table]) => [name, (table as Table<object>).store])
    const ChildOf = createRelation<object>({ exclusive: true, autoRemoveSubject: true })
    const children = new Table<object>(world, { name: 'ChildOf', schema: {} }, ChildOf('*'))
    registry = { tables, children, components: { ...Object.fromEntries(stores), ChildOf } as Components }
    registries.set(world, registry)
  }
  return registry
}

function createTables(world: World): Tables {
  const tables: Tables = {
    Transform: new Table(world, transform),
    Mesh: new Table(world, mesh),
    Camera: new Table(world, camera),
    DirectionalLight: new Table(world, directionalLight),
    SpotLight: new Table(world, spotLight),
    PointLight: new Table(world, pointLight),
    Shadow: new Table(world, shadow),
    Environment: new Table(world, environment),
    AmbientOcclusion: new Table(world, ambientOcclusion),
    Multiview: new Table(world, multiview),
    Bloom: new Table(world, bloom),
    Fog: new Table(world, fog),
    ...createAnimationTables(world),
  }
  for (const placed of [tables.Mesh, tables.Camera, tables.DirectionalLight, tables.SpotLight, tables.PointLight]) {
    observe(world, onAdd(placed.store), (entity: number) => addComponent(world, entity, tables.Transform.store))
  }
  return tables
}

function checkWorld(world: World): void {
  type Inside = Partial<Record<symbol, { entityIndex: { versioning: boolean } }>> | undefined
  const inside = (world as Inside)?.[$internal]
  if (!inside) throw new Error('world must be a bitECS 0.4 world, from createWorld().')
  if (inside.entityIndex.versioning) {
    throw new Error(
      'A world made with withVersioning() is not supported: its recycled ids start at 16777217, too large to index ' +
        'a store, and bitECS 0.4.0 loses track of live entities with them. Create the world without versioning.',
    )
  }
}
