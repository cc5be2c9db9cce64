import { createGeometry, type Geometry } from '../assets/geometry.ts'
import type { Material } from '../assets/material.ts'
import { describe } from '../base/describe.ts'
import { createWarmList, type WarmMesh } from '../scene/warm-list.ts'
import type { Host } from './host.ts'

interface MeshLike {
  readonly geometry: Geometry | null
  readonly material?: Material | null
}

/** A material; a geometry with its material, as `set(Mesh, …)` takes them; or a model from `loadGltf`. */
export type WarmUpItem = Material | MeshLike | { readonly nodes: readonly MeshLike[] }

export async function warmUp(host: Host, items: WarmUpItem | readonly WarmUpItem[]): Promise<() => void> {
  const meshes = [items].flat().flatMap(meshesOf)
  const list = host.retained(createWarmList)
  list.meshes = [...list.meshes, ...meshes]
  await host.ready()
  return () => void (list.meshes = list.meshes.filter((mesh) => !meshes.includes(mesh)))
}

function meshesOf(item: WarmUpItem): WarmMesh[] {
  const given = Object(item) as { kind?: string; nodes?: MeshLike[] } & Partial<MeshLike>
  if (Array.isArray(given.nodes)) return given.nodes.filter((node) => node.geometry).flatMap(meshesOf)
  if (isMaterial(given)) return [{ geometry: plainTriangle(), material: item as Material }]
  const { geometry, material = null } = given
  if (geometry?.kind === 'geometry' && (material === null || isMaterial(material))) return [{ geometry, material }]
  throw new Error(`warmUp: each item must be a material, { geometry, material } or a model (got ${describe(item)}).`)
}

function isMaterial({ kind }: { kind?: string }): boolean {
  return kind === 'standard' || kind === 'radiance'
}

/** It has what the built-in shapes have, and so gets the same programs. */
function plainTriangle(): Geometry {
  const positions = [0, 0, 0, 1, 0, 1, 0, 1, 0]
  return createGeometry({ positions, normals: positions, uvs: positions.slice(3) })
}
