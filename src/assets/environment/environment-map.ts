import type { Color, Vec3 } from '../../base/vectors.ts'
import type { PackedImage } from './packed-image.ts'

/** The light that a `DirectionalLight` should give in place of a map's sun. */
export interface Sun {
  /** A unit vector towards the sun, before `Environment.rotation`. */
  readonly direction: Vec3
  /** Its largest channel is 1. */
  readonly color: Color
  /** Lux, before `Environment.intensity`. */
  readonly intensity: number
}

/** Radiance from every direction, as plain data. */
export interface EnvironmentMap {
  readonly kind: 'environment'
  /** The sun that `liftSun` took out of the map's light, for `placeSun`. Null if it was left in, or there is none. */
  readonly sun: Sun | null
  /** Rises with each `updateSky`. */
  readonly revision: number
}

/** A sun of even radiance. */
export interface Disc extends Sun {
  /** Radians. */
  readonly radius: number
}

/**
 * Every map is held as one small bright disc and the rest. The disc is shaded in closed form, so it can neither
 * overflow a half float nor fall between a filter's samples, and the rest is smooth enough to filter cheaply.
 */
interface SplitMap extends EnvironmentMap {
  /** Null if the sun was lifted, or there is none. */
  readonly disc: Disc | null
}

export interface ImageMap extends SplitMap {
  /** The background shows `picture`: a panorama, or the faces +X, −X, +Y, −Y, +Z, −Z, one below the other. */
  readonly layout: 'panorama' | 'cube'
  readonly picture: PackedImage
  /** A small panorama of everything but the disc. */
  readonly rest: PackedImage
}

export interface SkyOptions {
  /** Towards the sun, of any length. Below the horizon it is night, and a full moon stands opposite. */
  sunDirection: Vec3
  /** From 0, mountain air, to 1, a white sky and a weak sun. */
  haze: number
  /** The share of the sky under cloud. Near 1 the sun fades. */
  clouds: number
  /** How far the wind has carried the clouds along +X, in kilometres. A breeze adds 0.01 a second. */
  cloudDrift: number
  /** The albedo of the land below the horizon. */
  groundColor: Color
  /** Leaves the sun's and the moon's own light to a `DirectionalLight`, which can cast shadows; see `placeSun`. */
  liftSun: boolean
}

export interface SkyMap extends SplitMap {
  readonly layout: 'sky'
  readonly options: SkyOptions
  /** The sun or the moon, whichever is up, lifted or not. */
  readonly luminary: Disc
  readonly moon: boolean
  /** The scattered light; see `atmosphere.ts`. */
  readonly table: Float32Array
  /** The irradiance; see `harmonics.ts`. */
  readonly harmonics: Float32Array
  /** Radiances. */
  readonly ground: Color
  readonly cloudLit: Color
  readonly cloudShade: Color
  /** From 0 by day to 1 at night. */
  readonly night: number
}

/** What the renderer knows of an `EnvironmentMap`. */
export type MapContent = ImageMap | SkyMap
