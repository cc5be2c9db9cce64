import fc from 'fast-check'
import { mat4, vec3 } from 'gl-matrix'
import { expect, test } from 'vitest'
import { Lens } from '../../../systems/occlusion/lens.ts'

const [WIDTH, HEIGHT] = [321, 180]
const between = (min: number, max: number) => fc.integer({ min: min * 100, max: max * 100 }).map((n) => n / 100)

const projections = fc
  .record({ flat: fc.boolean(), shift: between(-1, 1), shear: between(-1, 1), far: between(50, 10000) })
  .map(({ flat, shift, shear, far }) => {
    const m = (flat ? mat4.ortho : mat4.frustum)([], shift - 0.8, shift + 0.8, -0.3, 0.6, 0.5, far) as number[]
    if (flat) m[8] = shear
    return m
  })

test('the lens agrees with the inverse of any projection', () => {
  const places = fc.record({ x: fc.nat(WIDTH - 2), y: fc.nat(HEIGHT - 2), depth: between(0, 0.95) })
  const agrees = fc.property(projections, places, between(0.1, 10), (clipFromView, { x, y, depth }, radius) => {
    const viewFromClip = mat4.invert([], clipFromView) as mat4
    const point = (x: number, y: number, depth: number) => {
      const clip = [(2 * x + 1) / WIDTH - 1, (2 * y + 1) / HEIGHT - 1, 2 * depth - 1]
      return vec3.scale([], vec3.transformMat4([], clip, viewFromClip), 1 / radius)
    }
    const lens = new Lens()
    lens.focus(clipFromView, WIDTH, HEIGHT, radius)
    const { distanceFromDepth: d, sightFromPixel: sight, footprint, depthPerPixel } = lens
    const [here, deeper, beside] = [point(x, y, depth), point(x, y, depth + 1e-6), point(x + 1, y + 1, depth)]
    const ahead = here[2] - deeper[2]

    expect((d[0] * depth + d[1]) / (d[2] * depth + d[3]) / -here[2]).toBeCloseTo(1, 3)
    expect(sight[0] * x + sight[2]).toBeCloseTo((deeper[0] - here[0]) / ahead, 3)
    expect(sight[1] * y + sight[3]).toBeCloseTo((deeper[1] - here[1]) / ahead, 3)
    const scale = footprint[2] * -here[2] + footprint[3]
    for (const axis of [0, 1]) expect((footprint[axis] * scale) / (beside[axis] - here[axis])).toBeCloseTo(1, 3)
    const pixelDeep = ((depthPerPixel[0] * depth + depthPerPixel[1]) * ahead) / 1e-6
    expect(pixelDeep / (beside[1] - here[1])).toBeCloseTo(1, 3)
  })
  fc.assert(agrees, { seed: 1 })
})
