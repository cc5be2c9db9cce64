import type { SurfaceFields } from './surface.ts'

/** A material lit through radiance maps. */
export interface RadianceMaterial extends SurfaceFields {
  readonly kind: 'radiance'
}
