// Where the pixels of a perspective picture meet a ball, and how far a picture is from the truth at those pixels.
import { vec3 } from 'gl-matrix'
import type { Pixels } from '../../src/assets/texture.ts'
import type { Color, Vec3 } from '../../src/base/vectors.ts'
import { toLevels } from './radiance-integral.ts'

/** An upright camera that looks at the origin, and balls in front of it. */
export interface BallView {
  eye: Vec3
  fovY: number
  size: readonly [width: number, height: number]
  centres: Vec3[]
  radius: number
}

export interface BallPoint {
  pixel: number
  normal: Vec3
  toEye: Vec3
}

const DISTANCE = 5

function axesOf(eye: Vec3): vec3[] {
  const back = vec3.normalize([], eye)
  const right = vec3.normalize([], vec3.cross([], [0, 1, 0], back))
  return [right, vec3.cross([], back, right), back]
}

/** Each of `places` is a ball's direction from the camera's axis: radians to the right, and up. */
export function ballView(
  azimuth: number,
  elevation: number,
  size: BallView['size'],
  places = [[0, 0]],
  radius = 1,
): BallView {
  const eye: Vec3 = [
    DISTANCE * Math.cos(elevation) * Math.sin(azimuth),
    DISTANCE * Math.sin(elevation),
    DISTANCE * Math.cos(elevation) * Math.cos(azimuth),
  ]
  const [right, up] = axesOf(eye)
  const centres = places.map(([x, y]) =>
    [0, 1, 2].map((i) => DISTANCE * (Math.tan(x) * right[i] + Math.tan(y) * up[i])),
  )
  return { eye, fovY: Math.PI / 4, size, centres: centres as unknown as Vec3[], radius }
}

/** Every `step`th pixel each way that lies on a ball. The outermost 1% of its radius, where a mesh's outline differs, is left out. */
export function ballPoints({ eye, fovY, size: [width, height], centres, radius }: BallView, step: number): BallPoint[] {
  const [right, up, back] = axesOf(eye)
  const pitch = (2 * Math.tan(fovY / 2)) / height
  const points: BallPoint[] = []
  for (let y = 0; y < height; y += step) {
    for (let x = y % (2 * step) ? step >> 1 : 0; x < width; x += step) {
      const [across, above] = [(x + 0.5 - width / 2) * pitch, (height / 2 - y - 0.5) * pitch]
      const toEye = vec3.normalize(
        [],
        [0, 1, 2].map((i) => back[i] - across * right[i] - above * up[i]),
      )
      for (const centre of centres) {
        const fromCentre = vec3.subtract([], eye, centre)
        const miss = vec3.scaleAndAdd([], fromCentre, toEye, -vec3.dot(fromCentre, toEye))
        const share = vec3.length(miss) / radius
        if (share > 0.99) continue
        const normal = vec3.scaleAndAdd([], vec3.scale([], miss, 1 / radius), toEye, Math.sqrt(1 - share * share))
        points.push({ pixel: y * width + x, normal: normal as unknown as Vec3, toEye: toEye as unknown as Vec3 })
      }
    }
  }
  return points
}

/** The root mean square difference in 8-bit levels, between a picture and the tone-mapped `radiances` of its points. */
export function ballError(picture: Pixels, points: readonly BallPoint[], radiances: readonly Color[]): number {
  let sum = 0
  points.forEach(({ pixel }, i) => {
    toLevels(radiances[i]).forEach((level, c) => (sum += (picture.data[4 * pixel + c] - level) ** 2))
  })
  return Math.sqrt(sum / (3 * points.length))
}
