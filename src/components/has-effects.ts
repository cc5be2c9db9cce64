import type { World } from 'bitecs'
import { debugSegments } from './debug-lines.ts'
import type { Tables } from './tables.ts'

/** Whether a world has a sprite, text, particles or a line. */
export function hasEffects({ world, tables }: { world: World; tables: Tables }): boolean {
  const { Sprite, Text, Particles, Line, Trail } = tables
  const count =
    Sprite.entities.length +
    Text.entities.length +
    Particles.entities.length +
    Line.entities.length +
    Trail.entities.length
  return count > 0 || debugSegments.has(world)
}
