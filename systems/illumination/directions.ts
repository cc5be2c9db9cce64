/** Directions fall into bins of equal solid angle: bands of height, cut into sectors. */
export const BANDS = 8
export const SECTORS = 12
export const BINS = BANDS * SECTORS

/** Writes the direction that lies `up` and `around` of the way across a bin, each from 0 to 1. */
export function directionInBin(out: Float64Array, bin: number, up: number, around: number): void {
  const y = ((Math.floor(bin / SECTORS) + up) * 2) / BANDS - 1
  const angle = (((bin % SECTORS) + around) * 2 * Math.PI) / SECTORS
  const radius = Math.sqrt(1 - y * y)
  out[0] = radius * Math.cos(angle)
  out[1] = y
  out[2] = radius * Math.sin(angle)
}

export function binOf(direction: Float64Array): number {
  const band = Math.max(Math.min(Math.floor(((direction[1] + 1) * BANDS) / 2), BANDS - 1), 0)
  const sector = Math.floor((Math.atan2(direction[2], direction[0]) / (2 * Math.PI) + 1) * SECTORS) % SECTORS
  return band * SECTORS + sector
}

/** Steps of this size round a circle never bunch up. */
export const GOLDEN = (Math.sqrt(5) - 1) / 2

/** Mixes four integers into 32 bits. */
export function hash(a: number, b: number, c: number, d: number): number {
  let bits = Math.imul(a, 0x8da6b343) + Math.imul(b, 0xd8163841) + Math.imul(c, 0xcb1ab31f) + Math.imul(d, 0x9e3779b1)
  bits = Math.imul(bits ^ (bits >>> 16), 0x7feb352d)
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b)
  return bits ^ (bits >>> 16)
}

/** Writes direction `index` of `count` that are spread evenly over the sphere. */
export function sphereDirection(out: Float64Array, index: number, count: number): void {
  const y = 1 - (2 * index + 1) / count
  const radius = Math.sqrt(1 - y * y)
  out[0] = radius * Math.cos(2 * Math.PI * GOLDEN * index)
  out[1] = y
  out[2] = radius * Math.sin(2 * Math.PI * GOLDEN * index)
}

/** Writes the direction at `turns` about the unit normal at `normals[at]`, whose angle from it has the given sine. */
export function directionAbout(
  out: Float64Array,
  normals: Float32Array | Float64Array,
  at: number,
  sine: number,
  turns: number,
): void {
  const x = normals[at]
  const y = normals[at + 1]
  const z = normals[at + 2]
  // The basis of Duff et al. 2017.
  const sign = z < 0 ? -1 : 1
  const a = -1 / (sign + z)
  const b = x * y * a
  const u = sine * Math.cos(2 * Math.PI * turns)
  const v = sine * Math.sin(2 * Math.PI * turns)
  const w = Math.sqrt(1 - sine * sine)
  out[0] = u * (1 + sign * x * x * a) + v * b + w * x
  out[1] = u * sign * b + v * (sign + y * y * a) + w * y
  out[2] = -u * sign * x - v * y + w * z
}
