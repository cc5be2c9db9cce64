import type { Geometry } from '../assets/geometry.ts'
import type { Material } from '../assets/material.ts'

/** A geometry and a material that no entity uses yet. */
export interface WarmMesh {
  readonly geometry: Geometry
  readonly material: Material | null
}

/** For `context.retained`: the meshes to keep uploaded and linked, as if they were in the world and out of view. */
export function createWarmList(): { meshes: readonly WarmMesh[] } {
  return { meshes: [] }
}
