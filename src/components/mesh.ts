import type { Geometry } from '../assets/geometry.ts'
import type { Material } from '../assets/material.ts'
import { flag, mask, reference } from '../base/fields.ts'
import type { Definition } from './store.ts'

/** Something to draw. Entities that share a geometry and a material are drawn in one call. */
export interface MeshFields {
  /** Nothing is drawn while this is null. */
  geometry: Geometry | null
  /** Null is a plain white standard material. */
  material: Material | null
  castShadow: boolean
  receiveShadow: boolean
  /** False hides this mesh and its shadow, but not its children. */
  visible: boolean
  /** A bit mask. A camera sees the mesh when their masks share a bit. */
  layers: number
}

export const mesh: Definition<MeshFields> = {
  name: 'Mesh',
  placed: true,
  schema: {
    geometry: reference('a geometry, from createGeometry or a shape such as box()', 'geometry'),
    material: reference('a material, from standardMaterial or radianceMaterial', 'standard', 'radiance'),
    castShadow: flag(true),
    receiveShadow: flag(true),
    visible: flag(true),
    layers: mask(1),
  },
}
