import { entity, vector } from '../base/fields.ts'
import type { Vec2 } from '../base/vectors.ts'
import type { Definition } from './store.ts'

/**
 * On a sprite or text: makes it part of a HUD. Its sizes are then CSS pixels, it is drawn after tone mapping, and on a
 * 3D display it lies on the screen's plane.
 */
export interface ScreenSpaceFields {
  /** The camera over whose picture it is drawn. At 0 it is the last one that draws to the canvas. */
  camera: number
  /** A point of the camera's viewport, in fractions from its top left. */
  anchor: Vec2
  /** CSS pixels from that point, rightwards and downwards. */
  offset: Vec2
}

export const screenSpace: Definition<ScreenSpaceFields> = {
  name: 'ScreenSpace',
  schema: {
    camera: entity(),
    anchor: vector<Vec2>([0.5, 0.5]),
    offset: vector<Vec2>([0, 0]),
  },
}
