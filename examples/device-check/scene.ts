// A scene as plain data. stage.ts gives it to the renderer, and truth.ts works out its picture without the GPU.
import type { Color, Vec3 } from 'relievo'

export const WIDTH = 240
export const HEIGHT = 160
/** A lattice's cells along each side. A cell is a hole where both its column and its row are odd. */
export const LATTICE_CELLS = 9

export interface Shape {
  /** A card is a level rectangle. */
  kind: 'box' | 'ball' | 'card'
  at: Vec3
  size: Vec3
  /** Of a matt surface, unless it is `unlit`. */
  color: Color
  unlit?: boolean
  alpha?: number
  /** Whether a card has holes cut out of it. */
  lattice?: boolean
  /** Whether its shader gives NaN, which must show as black. */
  undefinedLight?: boolean
}

export interface Light {
  /** A sun shines from `at` towards the origin. */
  kind: 'sun' | 'lamp'
  at: Vec3
  color: Color
  intensity: number
  shadow?: 'filtered' | 'exact'
}

export interface Scene {
  eye: Vec3
  focus: Vec3
  fovY: number
  shapes: Shape[]
  lights: Light[]
  /** The radiance from straight up and from straight down. It is linear in height between the two. */
  sky?: [Color, Color]
  /** Where the scene's own origin lies in the world. */
  origin?: Vec3
  /** The radius of ambient occlusion. With one, the picture shows how open each point is. */
  occlusion?: number
  toneMapped?: boolean
  /** Whether the picture is made from two views to its left and right. */
  synthesised?: boolean
  /** How many rays a pixel of the truth takes along each side. */
  raysPerSide?: number
}

/** What shows where there is no shape and no sky. */
export const BACKDROP: Color = [0.03, 0.035, 0.05]

export function skyRadiance([above, below]: [Color, Color], up: number): Vec3 {
  const channel = (c: number): number => below[c] + (above[c] - below[c]) * (0.5 + 0.5 * up)
  return [channel(0), channel(1), channel(2)]
}
