import { query, type World } from 'bitecs'
import { componentsOf, worldMatrix, type Geometry, type Vec3 } from 'relievo'
import * as THREE from 'three'
import { acceleratedRaycast, MeshBVH, SAH } from 'three-mesh-bvh'
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js'

/** The distance to the first hit, or Infinity. */
export type Cast = (origin: Vec3, direction: Vec3) => number

const SIDES = [THREE.FrontSide, THREE.DoubleSide].map((side) => new THREE.MeshBasicMaterial({ side }))

function meshesOf(world: World): THREE.Mesh[] {
  const { Mesh } = componentsOf(world)
  const geometries = new Map<Geometry, THREE.BufferGeometry>()
  return Array.from(query(world, [Mesh])).flatMap((e) => {
    const given = Mesh.geometry[e]
    if (given?.mode !== 'triangles' || !Mesh.visible[e]) return []
    if (!geometries.has(given)) {
      const made = new THREE.BufferGeometry().setAttribute('position', new THREE.BufferAttribute(given.positions, 3))
      geometries.set(given, made.setIndex(given.indices && new THREE.BufferAttribute(given.indices.slice(), 1)))
    }
    const mesh = new THREE.Mesh(geometries.get(given), SIDES[Mesh.material[e]?.doubleSided ? 1 : 0])
    mesh.matrixWorld.fromArray(worldMatrix(world, e))
    return [mesh]
  })
}

/** three-mesh-bvh as its manual has it: a BVH per geometry, under three.js's Raycaster. Meshes can still move. */
export function bvhPerMesh(world: World): Cast {
  const meshes = meshesOf(world)
  for (const mesh of meshes) {
    mesh.geometry.boundsTree ??= new MeshBVH(mesh.geometry)
    mesh.raycast = acceleratedRaycast
  }
  const caster = new THREE.Raycaster()
  caster.firstHitOnly = true
  return (origin, direction) => {
    caster.ray.origin.set(...origin)
    caster.ray.direction.set(...direction)
    return caster.intersectObjects(meshes, false).at(0)?.distance ?? Infinity
  }
}

/** three-mesh-bvh at its quickest: the whole scene baked into one geometry, under its best tree. Nothing can move. */
export function mergedBvh(world: World): Cast {
  const meshes = meshesOf(world)
  const materials = SIDES.filter((side) => meshes.some(({ material }) => material === side))
  const baked = materials.map((side) =>
    mergeGeometries(meshes.filter(({ material }) => material === side).map(inWorld)),
  )
  const bvh = new MeshBVH(mergeGeometries(baked, true), { strategy: SAH })
  const ray = new THREE.Ray()
  return (origin, direction) => {
    ray.origin.set(...origin)
    ray.direction.set(...direction)
    return bvh.raycastFirst(ray, materials)?.distance ?? Infinity
  }
}

function inWorld({ geometry, matrixWorld }: THREE.Mesh): THREE.BufferGeometry {
  const baked = geometry.clone().applyMatrix4(matrixWorld)
  if (matrixWorld.determinant() < 0) baked.index?.array.reverse()
  return baked
}
