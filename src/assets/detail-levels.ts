import { describe } from '../base/describe.ts'
import type { Geometry } from './geometry.ts'

/** A simpler stand-in for a geometry. */
export interface DetailLevel {
  readonly geometry: Geometry
  /** How far its surface strays from the whole geometry's, in the units of the positions. */
  readonly error: number
}

/** What games have given, finest first. */
export const givenLevels = /* @__PURE__ */ new WeakMap<Geometry, readonly DetailLevel[]>()

/**
 * Gives `LevelOfDetail` the levels of a geometry, in place of those that it would make. With an empty list the geometry
 * is always drawn whole, and with null it is simplified again.
 */
export function setDetailLevels(geometry: Geometry, levels: readonly DetailLevel[] | null): void {
  const refuse = (fault: string, value: unknown): never => {
    throw new Error(`setDetailLevels: ${fault} (got ${describe(value)}).`)
  }
  if (geometry?.kind !== 'geometry') refuse('geometry must be a geometry', geometry)
  if (levels === null) return void givenLevels.delete(geometry)
  if (!Array.isArray(levels)) refuse('levels must be a list of { geometry, error }, or null', levels)
  if (levels.length > 0 && (geometry.morphTargets.length > 0 || geometry.extraJoints))
    refuse('a geometry with morph targets, or over four joints to a vertex, can have no levels', levels.length)
  levels.forEach((level, i) => {
    const own = level?.geometry
    if (own?.kind !== 'geometry') refuse(`levels[${i}].geometry must be a geometry`, own)
    if (!own.joints !== !geometry.joints || own.extraJoints || own.morphTargets.length > 0)
      refuse(`levels[${i}].geometry must have joints just if the whole one has, and no morph targets`, own)
    if (!(Number.isFinite(level.error) && level.error >= 0))
      refuse(`levels[${i}].error must be a finite number, at least 0`, level.error)
  })
  givenLevels.set(
    geometry,
    levels.map((level) => ({ ...level })).sort((a, b) => a.error - b.error),
  )
}
