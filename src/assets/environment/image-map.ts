import { describe, isList } from '../../base/describe.ts'
import { color, flag, resolveFields, type Schema } from '../../base/fields.ts'
import type { Color } from '../../base/vectors.ts'
import { checkImageSize } from '../texture.ts'
import type { EnvironmentMap, ImageMap } from './environment-map.ts'
import { pack } from './packed-image.ts'
import { floatRows, floatsOf, plainRows, resized, type Rows } from './rows.ts'
import { splitSun } from './split-sun.ts'

export interface EnvironmentOptions {
  /**
   * Takes the sun out of the map's light and gives it as `map.sun`, for `placeSun` to hand to a `DirectionalLight`,
   * which can cast shadows. The background still shows it.
   */
  liftSun: boolean
}

/** An equirectangular panorama of linear radiance, top row first. */
export interface PanoramaData {
  readonly width: number
  readonly height: number
  /** RGB or RGBA. Alpha is ignored. */
  readonly data: ArrayLike<number>
}

export const environmentSchema: Schema<EnvironmentOptions> = { liftSun: flag(false) }

/** The widest panorama that light is taken from. Its texels are a little smaller than the source cube's. */
export const LIGHT_WIDTH = 1024
/** The widest panorama kept for the background. */
const PICTURE_WIDTH = 8192
/** No exposure tells more than this from white. */
export const PICTURE_CEILING = 2 ** 20

/** A map from radiance that the game has computed or decoded itself. The data is copied. */
export function createEnvironment(panorama: PanoramaData, options: Partial<EnvironmentOptions> = {}): EnvironmentMap {
  const { liftSun } = resolveFields('createEnvironment', environmentSchema, options)
  const { width, height, data } = Object(panorama) as PanoramaData
  checkImageSize('createEnvironment', width, height)
  const pixels = width * height
  if (!isList(data) || (data.length !== pixels * 3 && data.length !== pixels * 4)) {
    throw new Error(`createEnvironment: data must be ${pixels * 3} or ${pixels * 4} numbers (got ${describe(data)}).`)
  }
  for (let i = 0; i < data.length; i++) {
    if (!Number.isFinite(data[i])) {
      throw new Error(`createEnvironment: data[${i}] must be a finite number (got ${describe(data[i])}).`)
    }
  }
  return panoramaMap(floatRows(width, height, data), liftSun)
}

/** The same linear radiance from every direction: ambient light. */
export function uniformEnvironment(radiance: Color = [1, 1, 1]): EnvironmentMap {
  resolveFields('uniformEnvironment', { radiance: color([1, 1, 1]) }, { radiance })
  return panoramaMap(floatRows(1, 1, radiance), false)
}

export function panoramaMap(rows: Rows, liftSun: boolean): ImageMap {
  const small = atMost(rows, LIGHT_WIDTH)
  const data = floatsOf(small)
  const picture = pack(
    small === rows ? plainRows(rows.width, rows.height, data) : atMost(rows, PICTURE_WIDTH),
    PICTURE_CEILING,
  )
  return { layout: 'panorama', picture, ...lightOf(data, small, liftSun) }
}

/** The part of a map that lights the scene, from a small RGB panorama, which it changes. */
export function lightOf(
  data: Float32Array,
  { width, height }: Pick<Rows, 'width' | 'height'>,
  liftSun: boolean,
): Omit<ImageMap, 'layout' | 'picture'> {
  const disc = splitSun(data, width, height)
  return {
    kind: 'environment',
    revision: 0,
    sun: liftSun && disc ? { direction: disc.direction, color: disc.color, intensity: disc.intensity } : null,
    disc: liftSun ? null : disc,
    rest: pack(plainRows(width, height, data)),
  }
}

/** A panorama no wider than `width`, and no higher than half that. */
export function atMost(panorama: Rows, width: number): Rows {
  return resized(panorama, Math.min(panorama.width, width), Math.min(panorama.height, width / 2))
}
