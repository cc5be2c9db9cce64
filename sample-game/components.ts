import type { RigidBody } from '@dimforge/rapier3d-compat'
import type { Vec3 } from 'relievo'
import type { FinishName } from './finishes.ts'
import type { Pose } from './level.ts'

// The game's own components, beside Relievo's in the same world. Each is a set of arrays indexed by entity.

/** Part of the current level, and removed with it. */
export const InLevel = {}

/** Scenery that moves as a function of time. Its colliders follow on `body`. */
export const Motion = { pose: [] as Pose[], body: [] as (RigidBody | null)[] }

/** Something to roll into. With a `finish` it is a pick-up, and without one a gem. */
export const Prize = { place: [] as Vec3[], finish: [] as (FinishName | null)[] }

/** On a prize that has been collected. */
export const Taken = {}

/** Drawn in a finish's material: the ball, and the pick-ups. */
export const Wearing = { finish: [] as FinishName[] }

/** On a `SpotLight` that burns the ball. */
export const Searchlight = {}

/** On the meshes of scenery that fades when it hides the ball. Those of one `id` fade together. */
export const Piece = { id: [] as number[], secondsHeld: [] as number[] }

/** The bit of `Mesh.layers` by which rays find pieces. */
export const PIECE_LAYER = 2
