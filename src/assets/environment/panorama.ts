import type { Vec3 } from '../../base/vectors.ts'

/** Receives a texel: where its red is in the RGB data, its unit direction, and its solid angle. */
export type TexelVisitor = (index: number, x: number, y: number, z: number, steradians: number) => void

/** The direction at `u` across and `v` down a panorama: u = atan2(z, x) / 2π + ½, and the top row is +Y. */
export function directionAt(u: number, v: number): Vec3 {
  const azimuth = (u - 0.5) * 2 * Math.PI
  const ring = Math.sin(v * Math.PI)
  return [ring * Math.cos(azimuth), Math.cos(v * Math.PI), ring * Math.sin(azimuth)]
}

export function texelSteradians(row: number, width: number, height: number): number {
  return (4 * Math.PI * Math.sin(((row + 0.5) * Math.PI) / height) * Math.sin(Math.PI / (2 * height))) / width
}

/** Visits every texel in rows `first` to `last` of a panorama. Rows that it does not have are passed over. */
export function visitTexels(width: number, height: number, visit: TexelVisitor, first = 0, last = height): void {
  const equator = Array.from({ length: width }, (_, x) => directionAt((x + 0.5) / width, 0.5))
  for (let row = Math.max(first, 0); row <= Math.min(last, height - 1); row++) {
    const [ring, y] = directionAt(0.5, (row + 0.5) / height)
    const steradians = texelSteradians(row, width, height)
    for (let x = 0; x < width; x++)
      visit((row * width + x) * 3, ring * equator[x][0], y, ring * equator[x][2], steradians)
  }
}
