import type { Color, TransformFields, Vec2, Vec3 } from 'relievo'
import type { Floor } from './art/floors.ts'
import type { Model } from './art/model.ts'
import type { FinishName } from './finishes.ts'

/** Places are `[x, z]` on the map, with −Z away from the camera. Their height comes from the floor there. */
export interface Level {
  /** Best times are stored under it. */
  id: string
  name: string
  hint: string
  /** Under a roof there is no sea, light bounces, and the floor reflects. */
  indoors?: boolean
  mood: Mood
  /** Towards the sun, at a time of the run. Below the horizon it is night, and the moon does no harm. */
  sun(seconds: number): Vec3
  /** How long the plain ball lasts in full light. */
  secondsToBurn: number
  floors: Floor[]
  /** Crags in the sea, as `[x, z, radius]`, for scenery to stand on. */
  islets: Vec3[]
  start: Vec2
  gate: Vec2
  gems: Vec2[]
  pickups: [Vec2, FinishName][]
  /** Where the title screen's camera stands, and what it looks at. */
  postcard: { from: Vec3; to: Vec3 }
  build(site: Site): void
}

/** How a level is lit and graded. */
export interface Mood {
  haze: number
  clouds: number
  /** A factor on the sky's own light. */
  skyLight: number
  /** A factor on the ball's colour, which keeps it in sight in the dark. */
  ballBrightness?: number
  /** A factor on the height at which the sky shows the sun. Below 1 it is redder, and the shadows no longer. */
  sunHeight: number
  /** The sun's or the moon's light, in lux. */
  keyLight: { color: Color; intensity: number }
  /** A faint light from above that casts no shadow. It gives the shade its colour. */
  fillLight: { color: Color; intensity: number }
  sea: { baseColor: Color; emissive: Color }
  fog: { color: Color; density: number }
}

/** Where something that moves is, at a time of the run. */
export type Pose = (seconds: number) => Partial<TransformFields>

/** What a level is built with. */
export interface Site {
  /** The point of the floor at a place, or one `height` above it. */
  ground(x: number, z: number, height?: number): Vec3
  /** Stands a model on the floor, or `height` above it, turned about Y. */
  put(model: Model, x: number, z: number, yaw?: number, height?: number): void
  /** Adds a model that moves. */
  move(model: Model, pose: Pose): void
  /** The haze and the dust in the sunlight under an opening in the roof. */
  shaft(x: number, z: number, radius: number): void
  /** A warm light that does no harm. */
  lantern(x: number, z: number): void
  /** A tower whose beams burn. Each follows a point, given by time. */
  searchlight(x: number, z: number, height: number, ...aims: ((seconds: number) => Vec3)[]): void
}
