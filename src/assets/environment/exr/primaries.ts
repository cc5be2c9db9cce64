import { mat3, vec3 } from 'gl-matrix'

const SRGB = [0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329]
/** Bradford's cone responses from CIE XYZ, by columns. */
const CONES_FROM_XYZ = [0.8951, -0.7502, 0.0389, 0.2664, 1.7135, -0.0685, -0.1614, 0.0367, 1.0296]

/** Converts RGB in other primaries, such as those of ACES or Rec. 2020, to linear sRGB. White stays white. */
export function convertToSrgb(data: Float32Array, chromaticities: readonly number[]): void {
  if (chromaticities.every((value, i) => Math.abs(value - SRGB[i]) < 1e-3)) return
  const m = mat3.multiply([], inverse(conesFromRgb(SRGB)), conesFromRgb(chromaticities))
  for (let i = 0; i < data.length; i += 3) {
    // An infinite sun would otherwise become NaN.
    const r = Math.min(data[i], 1e30)
    const g = Math.min(data[i + 1], 1e30)
    const b = Math.min(data[i + 2], 1e30)
    if (Math.max(r, g, b) < 1e30) for (let c = 0; c < 3; c++) data[i + c] = m[c] * r + m[3 + c] * g + m[6 + c] * b
  }
}

/** Scaled so that the space's white gives 1 in every cone. */
function conesFromRgb(xy: readonly number[]): mat3 {
  const cones = (i: number): number[] => {
    const [x, y] = xy.slice(2 * i)
    return [...vec3.transformMat3([], [x, y, 1 - x - y], CONES_FROM_XYZ)]
  }
  const white = cones(3)
  const primaries = [0, 1, 2].flatMap((i) => cones(i).map((response, c) => response / white[c]))
  const amounts = vec3.transformMat3([], [1, 1, 1], inverse(primaries))
  return primaries.map((response, i) => response * amounts[Math.floor(i / 3)])
}

function inverse(matrix: mat3): mat3 {
  const result = mat3.invert([], matrix)
  if (result && [...result].every(Number.isFinite)) return result
  throw new Error('its chromaticities describe no colour space')
}
