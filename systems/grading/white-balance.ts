import { mat3, vec3 } from 'gl-matrix'

/** Linear sRGB to CIE XYZ, and XYZ to Bradford's cone responses, by columns. */
const XYZ_FROM_RGB: mat3 = [0.4124, 0.2126, 0.0193, 0.3576, 0.7152, 0.1192, 0.1805, 0.0722, 0.9505]
const CONES_FROM_XYZ: mat3 = [0.8951, -0.7502, 0.0389, 0.2664, 1.7135, -0.0685, -0.1614, 0.0367, 1.0296]
const conesFromRgb = mat3.multiply(mat3.create(), CONES_FROM_XYZ, XYZ_FROM_RGB)
const rgbFromCones = mat3.invert(mat3.create(), conesFromRgb) as mat3

/** In reciprocal kilokelvins: 6,500 K, and the step that reaches about 4,000 K one way and 17,000 K the other. */
const DAYLIGHT = 1 / 6.5
const TEMPERATURE_STEP = 0.095
/** In CIE y. */
const TINT_STEP = 0.05

const daylight = conesOfLight(vec3.create(), 0, 0)
const light = vec3.create()

/**
 * Writes the matrix, on linear sRGB, of a camera that is balanced for another light than daylight (von Kries's
 * adaptation). Balancing for a bluer light warms the picture, and for a greener one turns it magenta.
 */
export function whiteBalance(out: mat3, temperature: number, tint: number): mat3 {
  conesOfLight(light, temperature, tint)
  for (let i = 0; i < 9; i++) out[i] = (conesFromRgb[i] * daylight[i % 3]) / light[i % 3]
  return mat3.multiply(out, rgbFromCones, out)
}

/** The black body's colour is Kim and others' cubic fit, which holds from 4,000 K to 25,000 K. */
function conesOfLight(out: vec3, temperature: number, tint: number): vec3 {
  const r = DAYLIGHT - TEMPERATURE_STEP * temperature
  const x = ((-3.0258469 * r + 2.1070379) * r + 0.2226347) * r + 0.24039
  const y = ((3.081758 * x - 5.8733867) * x + 3.75112997) * x - 0.37001483 + TINT_STEP * tint
  return vec3.transformMat3(out, vec3.set(out, x / y, 1, (1 - x - y) / y), CONES_FROM_XYZ)
}
