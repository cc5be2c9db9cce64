import { fileError, type SourceFile } from '../assets/read-source.ts'
import { describe } from '../base/describe.ts'
import type { Vec3 } from '../base/vectors.ts'
import { FLOAT32, readTensorFile, UINT8 } from './tensor-file.ts'

/** Writes the BRDF times the light's cosine to `rgb`. The unit vectors are in a frame whose normal is +z. */
export type Measurement = (light: Vec3, view: Vec3, rgb: number[]) => void

/** A stack of images whose samples run from corner to corner of the unit square. */
interface Grid {
  readonly values: Float32Array
  readonly width: number
  readonly height: number
}

/** The database's own files have 128 samples along an axis, and 8 angles of incidence. */
const MOST_SAMPLES = 1_024
const MOST_VALUES = 2 ** 23

/**
 * Reads an isotropic RGB measurement in the form of Dupuy and Jakob, "An adaptive parameterization for efficient material
 * acquisition and rendering" (2018). Colours were sampled evenly in the cumulative distribution of the visible normals,
 * so a half vector is looked up by its place in that distribution.
 */
export function readMeasurement(file: SourceFile): Measurement {
  const tensors = readTensorFile(file)
  const refuse = (problem: string): never => {
    throw fileError(file.name, problem)
  }
  if (tensors.has('spectra') && !tensors.has('rgb'))
    refuse("this measurement is spectral. Use the database's _rgb.bsdf file.")
  if ((tensors.get('phi_i')?.shape[0] ?? 0) > 2)
    refuse('this material is anisotropic, and radiance maps need an isotropic one.')

  /** In `shape`, 0 stands for any number of samples. */
  const grid = (field: string, ...shape: number[]): Grid => {
    const tensor = tensors.get(field) ?? refuse(`the field '${field}' is missing.`)
    const fits = (side: number, axis: number): boolean =>
      shape[axis] ? side === shape[axis] : side >= 2 && side <= MOST_SAMPLES
    if (tensor.type !== FLOAT32 || tensor.shape.length !== shape.length || !tensor.shape.every(fits)) {
      const expected = shape.map((side) => side || `2 to ${MOST_SAMPLES}`).join(', ')
      refuse(`the field '${field}' must be 32-bit floats of shape [${expected}] (got ${describe(tensor.shape)}).`)
    }
    const count = tensor.bytes.byteLength / 4
    if (count > MOST_VALUES) refuse(`the field '${field}' has ${count} values, and the limit is ${MOST_VALUES}.`)
    const values = new Float32Array(count)
    for (let i = 0; i < count; i++) values[i] = tensor.bytes.getFloat32(4 * i, true)
    if (!values.every(Number.isFinite)) refuse(`the field '${field}' holds a value that is not finite.`)
    return { values, width: tensor.shape.at(-1) ?? 1, height: tensor.shape.at(-2) ?? 1 }
  }

  const angles = grid('theta_i', 0).values
  if (angles.some((angle, i) => i > 0 && angle <= angles[i - 1])) refuse("the angles in 'theta_i' must rise.")
  const azimuths = tensors.get('phi_i')?.shape[0] || 1
  const normals = grid('ndf', 0, 0)
  const projectedArea = grid('sigma', 0, 0)
  const colors = grid('rgb', azimuths, angles.length, 3, 0, 0)
  const place = cumulativePlace(grid('vndf', azimuths, angles.length, 0, 0))
  const flag = tensors.get('jacobian')
  const weighted = !(flag?.type === UINT8 && flag.bytes.byteLength > 0 && flag.bytes.getUint8(0) === 0)

  return (light, view, rgb) => {
    const halfX = light[0] + view[0]
    const halfY = light[1] + view[1]
    const incidence = Math.acos(Math.min(view[2], 1))
    const x = Math.sqrt((2 / Math.PI) * Math.atan2(Math.sqrt(halfX * halfX + halfY * halfY), light[2] + view[2]))
    const y = ((Math.atan2(halfY, halfX) - Math.atan2(view[1], view[0])) / (2 * Math.PI) + 2.5) % 1
    let slice = 0
    while (slice < angles.length - 2 && angles[slice + 1] <= incidence) slice++
    const next = clamp((incidence - angles[slice]) / (angles[slice + 1] - angles[slice]))
    const [u, v] = place(slice, next, x, y)
    const area = sample(projectedArea, 0, Math.sqrt((2 / Math.PI) * incidence), 0.5)
    const weight = weighted ? sample(normals, 0, x, y) / (4 * Math.max(area, 1e-6)) : 1
    for (let c = 0; c < 3; c++) {
      const color = mix(sample(colors, 3 * slice + c, u, v), sample(colors, 3 * slice + 3 + c, u, v), next)
      rgb[c] = light[2] > 0 && view[2] > 0 ? Math.max(color * weight, 0) : 0
    }
  }
}

/** For a bilinear density: the share of its row that lies left of a point, and the share of all rows that lie below it. */
function cumulativePlace({
  values,
  width,
  height,
}: Grid): (slice: number, next: number, x: number, y: number) => number[] {
  const rows = values.length / width
  const leftOf = new Float64Array(values.length)
  const below = new Float64Array(rows)
  for (let row = 0; row < rows; row++) {
    const start = row * width
    for (let i = start + 1; i < start + width; i++) leftOf[i] = leftOf[i - 1] + (values[i - 1] + values[i]) / 2
    if (row % height > 0) below[row] = below[row - 1] + (leftOf[start - 1] + leftOf[start + width - 1]) / 2
  }
  return (slice, next, x, y) => {
    const column = cellOf(x, width)
    const across = clamp(x) * (width - 1) - column
    const row = cellOf(y, height)
    const up = clamp(y) * (height - 1) - row
    let left = 0
    let whole = 0
    let lower = 0
    for (let side = 0; side < 2; side++) {
      const first = (slice + side) * height
      const weight = (side ? next : 1 - next) / (below[first + height - 1] || 1)
      const at = (first + row) * width
      const between = (list: ArrayLike<number>, i: number): number => mix(list[at + i], list[at + width + i], up)
      const density = mix(between(values, column), between(values, column + 1), across / 2)
      left += weight * (between(leftOf, column) + across * density)
      whole += weight * between(leftOf, width - 1)
      lower += weight * (below[first + row] + (up * (leftOf[at + width - 1] + between(leftOf, width - 1))) / 2)
    }
    return [left / whole, lower]
  }
}

function sample({ values, width, height }: Grid, image: number, x: number, y: number): number {
  const column = cellOf(x, width)
  const across = clamp(x) * (width - 1) - column
  const row = cellOf(y, height)
  const up = clamp(y) * (height - 1) - row
  const at = (image * height + row) * width + column
  return mix(mix(values[at], values[at + 1], across), mix(values[at + width], values[at + width + 1], across), up)
}

/** The sample before `position`. */
function cellOf(position: number, samples: number): number {
  return Math.min(Math.floor(clamp(position) * (samples - 1)), samples - 2)
}

/** Into 0 to 1. NaN, which an empty row gives, becomes 0. */
function clamp(x: number): number {
  return x > 0 ? Math.min(x, 1) : 0
}

function mix(a: number, b: number, share: number): number {
  return a + (b - a) * share
}
