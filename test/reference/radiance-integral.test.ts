import { vec3 } from 'gl-matrix'
import { expect, it } from 'vitest'
import { carPaint, ggx, lambert, velvet } from './brdf-formulas.ts'
import { integrator, paintPanorama, sumOverTexels } from './radiance-integral.ts'

const unit = (...vector) => vec3.normalize([], vector)
const sun = unit(1, 1, 0.5)

it('gives the closed form for a matt surface under a sky that brightens upwards', () => {
  const sky = paintPanorama(128, ([, y]) => [1 + y, 1, 1 - y])
  const normal = unit(1, 2, -1)
  const [red, green] = integrator(sky, 1024)(lambert({ baseColor: [1, 1, 1] }), normal, unit(0, 1, 0))
  expect(red).toBeCloseTo(1 + (2 / 3) * normal[1], 2)
  expect(green).toBeCloseTo(1, 2)
})

it.each([
  ['metal', ggx({ baseColor: [1, 0.7, 0.3], metallic: 1, roughness: 0.3 })],
  [
    'paint',
    carPaint({
      baseColor: [0.5, 0.1, 0.1],
      flakeColor: [0.8, 0.2, 0.2],
      flakes: 0.5,
      roughness: 0.5,
      coatRoughness: 0.25,
    }),
  ],
  ['velvet', velvet({ baseColor: [0.1, 0.1, 0.1], sheenColor: [1, 1, 1], roughness: 0.5 })],
])('agrees with the sum over every texel for %s under a small sun', (_name, brdf) => {
  const sky = paintPanorama(256, (d) => (vec3.dot(d, sun) > 0.999 ? [900, 800, 700] : [0.3, 0.4, 0.5 + 0.4 * d[1]]))
  const integrate = integrator(sky, 1024)
  for (const normal of [unit(0.4, 0.4, 1), unit(-0.5, 0.2, 1), unit(1, 0.3, 0.4)]) {
    const sum = sumOverTexels(sky, brdf, normal, [0, 0, 1])
    integrate(brdf, normal, [0, 0, 1]).forEach((value, c) => expect(Math.abs(value / sum[c] - 1)).toBeLessThan(0.02))
  }
})
