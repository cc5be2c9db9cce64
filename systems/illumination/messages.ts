import type { Vec3 } from '../../src/base/vectors.ts'
import type { QUALITIES } from './layout.ts'

/** What the solver needs of a geometry. */
export interface Shape {
  readonly positions: Float32Array
  readonly indices: Uint16Array | Uint32Array | null
  readonly uvs: Float32Array | null
  readonly uvs1: Float32Array | null
  readonly colors: Float32Array | null
}

/** A small square copy of a texture: RGBA bytes whose colours are the square roots of linear ones. */
export interface Swatch {
  readonly size: number
  readonly texels: Uint8Array
}

/** A swatch, and how it lies on a mesh. */
export interface SwatchUse {
  readonly swatch: number
  readonly uvSet: 0 | 1
  /** Two rows of three. */
  readonly transform: readonly number[]
  readonly wrap: readonly ['repeat' | 'clamp' | 'mirror', 'repeat' | 'clamp' | 'mirror']
}

/** What the solver needs of a material. */
export interface Paint {
  readonly color: Vec3
  readonly emissive: Vec3
  readonly colorMap: SwatchUse | null
  readonly emissiveMap: SwatchUse | null
  /** Rays pass where the colour map's alpha is below this. */
  readonly cutoff: number
  readonly doubleSided: boolean
  readonly unlit: boolean
}

/** A mesh that is at rest. */
export interface Body {
  readonly shape: number
  readonly paint: number
  /** Three rows of four. */
  readonly worldFromShape: readonly number[]
  readonly castsShadow: boolean
  /** A factor on the paint's colour, then an addition to its emission. */
  readonly tint: readonly number[]
}

export interface Emitter {
  /** Null for a directional light. */
  readonly position: Vec3 | null
  /** Along which it shines. */
  readonly direction: Vec3
  readonly color: Vec3
  readonly range: number
  /** A spot light's cone: a factor on the cosine from its axis, and an addition. */
  readonly cone: readonly [number, number]
  readonly shadowed: boolean
}

export interface Lights {
  readonly emitters: readonly Emitter[]
  /** RGB radiance in each bin of directions. */
  readonly sky: Float32Array
  /** A sun that was left in the sky. It has no shadow map, so the probes carry its direct light too. */
  readonly disc: Emitter | null
  /** A factor on the light that probes take from surfaces. */
  readonly bounce: number
}

export interface Viewpoint {
  readonly position: Vec3
  readonly forward: Vec3
  /** Half the height of an orthographic view, and 0 for a perspective one. */
  readonly halfHeight: number
}

/** What changed since the last request. In a map, null removes an entry. */
export interface SceneChanges {
  readonly shapes: Map<number, Shape | null>
  readonly swatches: Map<number, Swatch | null>
  readonly paints: Map<number, Paint | null>
  readonly bodies: Map<number, Body | null>
}

export interface Request extends SceneChanges {
  readonly quality: keyof typeof QUALITIES
  /** Null if they are as before. */
  readonly lights: Lights | null
  readonly viewpoint: Viewpoint
  /** Whether to answer a change early, with coarse levels and noisy probes. */
  readonly progressive: boolean
  /** Whether more of the scene follows at once, so that it is not yet worth solving. */
  readonly more?: boolean
}

export interface Level {
  /** Metres between probes: a power of two. */
  readonly spacing: number
  /** The middle of the lattice, in cells from the world's origin. */
  readonly centre: Vec3
  /** Cells from the middle within which it has probes. */
  readonly radius: number
  /** Whether it is no longer needed, and is kept only to fade out. */
  readonly retiring: boolean
}

/** The table's first two parts, in whole rows. */
export interface ProbeTable {
  readonly cells: Uint16Array
  readonly corners: Uint16Array
  /** For the debug view, each probe's position from `origin`, and its level's spacing, which is 0 if it gives no light. */
  readonly places: Float32Array
  readonly origin: Vec3
}

/** Without tiles the last solution still stands, and with null so does whether it is complete. */
export type Answer = Solution | Pick<Solution, 'complete'> | null

export interface Solution {
  readonly capacity: number
  /** Finest first. */
  readonly levels: readonly Level[]
  /** Null if it is as before. */
  readonly table: ProbeTable | null
  /** The table's third part. */
  readonly planes: Uint32Array
  /**
   * Whole rows of tiles, as half floats: irradiance over pi, and the share of it that is open to the sky.
   * That share is negative in a new probe, which has nothing to fade from.
   */
  readonly tiles: Uint16Array
  /** False if another request would add finer levels, or lessen the noise. */
  readonly complete: boolean
}
