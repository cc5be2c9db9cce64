import { number, resolveFields, type Field, type Schema } from '../../base/fields.ts'
import { LIMITS } from '../../base/limits.ts'

/** Somebody in front of a 3D display. */
export interface Spectator {
  /** Metres from the eyes to the screen. */
  viewingDistance: number
  /** Metres between the pupils. */
  eyeDistance: number
}

/** A spectator, and how the display hands its views to their eyes. */
export interface ViewingOptions extends Spectator {
  /** As in `Multiview`. */
  views: number
  /** How many views apart the two eyes are: 1 on a stereo pair, more where the views are narrower than the eyes. */
  viewsBetweenEyes: number
}

export interface ComfortableViewConeOptions extends ViewingOptions {
  /** At 1 the scene has its natural relief. Lower is flatter and easier on the eyes. */
  strength: number
}

export interface ComfortableRangeOptions extends ViewingOptions {
  /** As in `Multiview`. */
  viewCone: number
  /** As in `Multiview`. */
  focusDistance: number
  /** As in `Camera`. */
  fovY: number
  /** The height of the picture on the screen, in metres. */
  screenHeight: number
  /** Radians by which the eyes may turn in or out from looking at the screen. One degree suits most people. */
  maxVergence: number
}

const spectator = (): Schema<Spectator> => ({
  viewingDistance: number(0.7, { above: 0 }),
  eyeDistance: number(0.063, { above: 0 }),
})

const viewing = (): Schema<ViewingOptions> => ({
  ...spectator(),
  views: number(8, { whole: true, min: 2, max: LIMITS.views }),
  viewsBetweenEyes: number(1, { above: 0 }),
})

/**
 * The `viewCone` that gives a spectator the scene's natural relief, times `strength`.
 * The cameras that feed the two eyes are then `strength · eyeDistance · focusDistance / viewingDistance` apart.
 */
export function comfortableViewCone(options: Partial<ComfortableViewConeOptions> = {}): number {
  const schema = { ...viewing(), strength: number(1, { min: 0 }) }
  const given = resolveFields<ComfortableViewConeOptions>('comfortableViewCone', schema, options)
  const betweenEyes = (given.strength * given.eyeDistance) / given.viewingDistance
  return 2 * Math.atan((betweenEyes * (given.views - 1)) / given.viewsBetweenEyes / 2)
}

/**
 * How far behind the screen a point is seen, in metres; negative in front of it.
 * `parallax` is the metres on the screen from its left-eye image rightwards to its right-eye image.
 * From the eye distance upwards the eyes would have to diverge, and the result is Infinity.
 */
export function perceivedDepth(options: { parallax: number } & Partial<Spectator>): number {
  const required: Field<number> = number(NaN)
  const schema = { ...spectator(), parallax: required }
  const { parallax, viewingDistance, eyeDistance } = resolveFields('perceivedDepth', schema, options)
  if (Number.isNaN(parallax)) throw new Error('perceivedDepth: parallax is missing. Give it in metres on the screen.')
  return parallax >= eyeDistance ? Infinity : (viewingDistance * parallax) / (eyeDistance - parallax)
}

/** The distances from a perspective camera, in metres, between which things are easy to look at. */
export function comfortableRange(options: Partial<ComfortableRangeOptions> = {}): { near: number; far: number } {
  const schema = {
    ...viewing(),
    viewCone: number(Math.PI / 30, { min: 0, below: Math.PI }),
    focusDistance: number(5, { above: 0 }),
    fovY: number(Math.PI / 4, { above: 0, below: Math.PI }),
    screenHeight: number(0.3, { above: 0 }),
    maxVergence: number(Math.PI / 180, { above: 0, below: 1 }),
  }
  const given = resolveFields<ComfortableRangeOptions>('comfortableRange', schema, options)
  const betweenEyes = (2 * Math.tan(given.viewCone / 2) * given.viewsBetweenEyes) / (given.views - 1)
  // A point at distance z has this parallax times (1 − focusDistance / z).
  const atInfinity = (betweenEyes * given.screenHeight) / (2 * Math.tan(given.fovY / 2))
  const inFront = given.viewingDistance * given.maxVergence
  const behind = Math.min(inFront, given.eyeDistance)
  return {
    near: given.focusDistance / (1 + inFront / atInfinity),
    far: behind >= atInfinity ? Infinity : given.focusDistance / (1 - behind / atInfinity),
  }
}
