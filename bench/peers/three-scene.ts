import { getRelationTargets, hasComponent, query, type World } from 'bitecs'
import { componentsOf, standardMaterial, worldMatrix, type Geometry, type Material } from 'relievo'
import * as THREE from 'three'
import { threeGeometry, threeMaterial } from './three-assets.ts'
import { placeLight, threeLights, type ThreeLight } from './three-lights.ts'

/** A world's triangles, lights and camera as three.js objects. Skins and morph targets stay in their rest pose. */
export interface ThreeScene {
  readonly scene: THREE.Scene
  readonly camera: THREE.PerspectiveCamera | THREE.OrthographicCamera
  /** By entity. */
  readonly lights: ReadonlyMap<number, ThreeLight>
  /** What the shadows' frusta are fitted to: every mesh as first placed. After changing it, `sync` the lights. */
  readonly bounds: THREE.Box3
  /** Copies the transforms of these meshes, lights and cameras from the world. */
  sync(entities: readonly number[]): void
}

type Placers = Map<number, () => void>

/** With `instancing`, entities that share a geometry and a material become one `InstancedMesh`. */
export function threeScene(world: World, cameraEntity: number, aspect: number, instancing = true): ThreeScene {
  const scene = new THREE.Scene()
  const placers: Placers = new Map()
  const sync = (entities: Iterable<number>): void => {
    for (const entity of entities) placers.get(entity)?.()
  }
  addMeshes(world, scene, placers, instancing)
  sync(placers.keys())
  const bounds = new THREE.Box3().setFromObject(scene)

  const lights = threeLights(world)
  for (const [entity, light] of lights) {
    scene.add(light)
    placers.set(entity, () => placeLight(world, entity, light, bounds))
  }
  const camera = threeCamera(world, cameraEntity, aspect)
  const readCamera = matrixReader(world, cameraEntity)
  placers.set(cameraEntity, () => {
    readCamera().decompose(camera.position, camera.quaternion, camera.scale)
    camera.updateMatrixWorld()
  })
  sync([...lights.keys(), cameraEntity])
  return { scene, camera, lights, bounds, sync }
}

function threeCamera(world: World, e: number, aspect: number): ThreeScene['camera'] {
  const { projection, fovY, height, near, far } = componentsOf(world).Camera
  const [x, y] = [(aspect * height[e]) / 2, height[e] / 2]
  return projection[e] === 'perspective'
    ? new THREE.PerspectiveCamera(THREE.MathUtils.radToDeg(fovY[e]), aspect, near[e], far[e])
    : new THREE.OrthographicCamera(-x, x, y, -y, near[e], far[e])
}

function addMeshes(world: World, scene: THREE.Scene, placers: Placers, instancing: boolean): void {
  const { Mesh } = componentsOf(world)
  const white = standardMaterial()
  const ids = new Map<object, number>()
  const idOf = (asset: object): number => remember(ids, asset, () => ids.size)
  const groups = new Map<string, number[]>()
  for (const e of query(world, [Mesh])) {
    const geometry = Mesh.geometry[e]
    if (geometry?.mode !== 'triangles' || !Mesh.visible[e]) continue
    // An InstancedMesh draws a mirrored instance inside out.
    const alone = !instancing || matrixReader(world, e)().determinant() < 0
    const key = [idOf(geometry), idOf(Mesh.material[e] ?? white), Mesh.castShadow[e], Mesh.receiveShadow[e], alone && e]
    remember(groups, key.join(), () => []).push(e)
  }

  const geometries = new Map<Geometry, THREE.BufferGeometry>()
  const materials = new Map<string, THREE.Material>()
  for (const entities of groups.values()) {
    const [first] = entities
    const [shape, look]: [Geometry, Material] = [Mesh.geometry[first] as Geometry, Mesh.material[first] ?? white]
    const geometry = remember(geometries, shape, () => threeGeometry(shape))
    const variant = [idOf(look), !shape.colors, !shape.normals, !shape.tangents].join()
    const material = remember(materials, variant, () => threeMaterial(look, shape))
    const mesh =
      entities.length > 1
        ? new THREE.InstancedMesh(geometry, material, entities.length)
        : new THREE.Mesh(geometry, material)
    mesh.castShadow = Mesh.castShadow[first] && !material.transparent
    mesh.receiveShadow = Mesh.receiveShadow[first]
    mesh.matrixAutoUpdate = false
    scene.add(mesh)
    entities.forEach((entity, index) => placers.set(entity, meshPlacer(mesh, index, matrixReader(world, entity))))
  }
}

function meshPlacer(mesh: THREE.Mesh, index: number, read: () => THREE.Matrix4): () => void {
  if (mesh instanceof THREE.InstancedMesh) {
    return () => {
      mesh.setMatrixAt(index, read())
      mesh.instanceMatrix.needsUpdate = true
    }
  }
  return () => {
    mesh.matrix.copy(read())
    mesh.matrixWorldNeedsUpdate = true
  }
}

const matrix = new THREE.Matrix4()
const [position, rotation, scale] = [new THREE.Vector3(), new THREE.Quaternion(), new THREE.Vector3()]

/** Reads an entity's world matrix into a shared one. For a root, that costs what a hand-written three.js loop would. */
function matrixReader(world: World, e: number): () => THREE.Matrix4 {
  const { Transform: t, ChildOf, Part } = componentsOf(world)
  const parented = hasComponent(world, e, Part) || getRelationTargets(world, e, ChildOf).length > 0
  if (parented) return () => matrix.fromArray(worldMatrix(world, e))
  return () =>
    matrix.compose(
      position.set(t.x[e], t.y[e], t.z[e]),
      rotation.set(t.qx[e], t.qy[e], t.qz[e], t.qw[e]),
      scale.set(t.sx[e], t.sy[e], t.sz[e]),
    )
}

function remember<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!map.has(key)) map.set(key, make())
  return map.get(key) as Value
}
