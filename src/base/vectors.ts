export type Vec2 = readonly [number, number]
export type Vec3 = readonly [number, number, number]
export type Vec4 = readonly [number, number, number, number]

/** Linear red, green and blue. */
export type Color = Vec3

/** Linear red, green and blue, and an alpha that is 1 when left out. */
export type ColorAlpha = Vec3 | Vec4

/** An axis-aligned box. */
export interface Bounds {
  readonly min: Vec3
  readonly max: Vec3
}
