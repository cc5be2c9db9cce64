import type { World } from 'bitecs'

/** The components that name, pose and animate entities. */
export function createAnimationTables(_world: World): object {
  return {}
}
