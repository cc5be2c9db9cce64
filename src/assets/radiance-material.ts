import { describe } from '../base/describe.ts'
import { reference, resolveFields, type Field, type Schema } from '../base/fields.ts'
import type { Vec3 } from '../base/vectors.ts'
import type { Matcap, PhotographedBalls } from './brdf/balls.ts'
import type { Brdf } from './brdf/brdf.ts'
import { faultInDirections } from './brdf/directions.ts'
import { surfaceSchema, type SurfaceFields } from './surface.ts'

export interface RadianceFields extends SurfaceFields {
  /** How the surface reflects light, or pictures of a ball that show it. */
  brdf: Brdf | PhotographedBalls | Matcap
  /**
   * The view directions for which maps are baked: an even set, or your own, from the surface towards the camera and in
   * the environment's frame. Fewer are less exact, and bake less often as the camera moves. Memory is the same.
   */
  sources: 12 | 42 | 162 | readonly Vec3[]
}

/** A material lit through radiance maps. */
export interface RadianceMaterial extends RadianceFields {
  readonly kind: 'radiance'
}

const brdf = reference('a BRDF such as ggxBrdf(), or photographedBalls or a matcap', 'brdf', 'balls', 'matcap')

export const radianceSchema: Schema<RadianceFields> = {
  ...surfaceSchema,
  brdf: { ...brdf, accepts: (value) => value !== null && brdf.accepts(value) } as Field<RadianceFields['brdf']>,
  sources: {
    initial: 162,
    expected: '12, 42, 162, or a list of distinct [x, y, z] directions',
    accepts: (value) => (Array.isArray(value) ? !faultInDirections(value) : [12, 42, 162].includes(value as number)),
  },
}

/** A material that shows the full integral of its BRDF against the environment. */
export function radianceMaterial(fields: Partial<RadianceFields> & Pick<RadianceFields, 'brdf'>): RadianceMaterial {
  if (!fields?.brdf) throw new Error(`radianceMaterial: brdf must be ${brdf.expected} (got ${describe(fields?.brdf)}).`)
  const fault = Array.isArray(fields.sources) && faultInDirections(fields.sources)
  if (fault) throw new Error(`radianceMaterial: sources ${fault}`)
  // A spread of another material brings its `kind` along.
  const given = Object.fromEntries(Object.entries(fields).filter(([name]) => name !== 'kind'))
  return { kind: 'radiance', ...resolveFields('radianceMaterial', radianceSchema, given) }
}
