import type { Color, Vec2, Vec3 } from 'relievo'

/** A matt box. One whose size has a 0 is a single sheet, drawn from both sides. */
export interface Block {
  position: Vec3
  size: Vec3
  color: Color
  /** Degrees about the block's own Z. */
  tilt?: number
  emissive?: Color
}

export interface TracedView {
  name: string
  position: Vec3
  lookAt: Vec3
  fovYDegrees: number
  exposure: number
}

/** A scene that Cycles has path-traced, as its JSON file gives it. */
export interface TracedScene {
  size: Vec2
  models?: { file: string; position?: Vec3; degrees?: number }[]
  blocks?: Block[]
  /** How far the blocks are turned about +Y. */
  degrees?: number
  sky: Color
  sun: { towards: Vec3; intensity: number; color: Color }
  lamps?: { position: Vec3; intensity: number; color: Color }[]
  views: TracedView[]
  /** The box that three.js's probe grid is given, fitted to the inside of the building, and its probes' spacing. */
  volume: { centre: Vec3; size: Vec3; spacing?: number }
}
