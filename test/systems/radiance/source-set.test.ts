import fc from 'fast-check'
import { vec3 } from 'gl-matrix'
import { describe, expect, it } from 'vitest'
import { faultInDirections } from '../../../src/assets/brdf/directions.ts'
import { Blend, SourceSet, sourceSetOf } from '../../../systems/radiance/source-set.ts'
import { triangulate } from '../../../systems/radiance/triangulate.ts'

const onSphere = (y, turn) => [Math.sqrt(1 - y * y) * Math.cos(turn), y, Math.sqrt(1 - y * y) * Math.sin(turn)]
const direction = fc
  .tuple(fc.integer({ min: -1000, max: 1000 }), fc.nat(999))
  .map(([y, turn]) => onSphere(y / 1000, (turn * Math.PI) / 500))
const seeded = { seed: 5, numRuns: 60 }

/** The weight of every source of the set. */
function weightsAt(set, view) {
  const blend = new Blend()
  set.locate(vec3.normalize([], view), blend)
  const weights = set.directions.map(() => 0)
  blend.sources.forEach((source, i) => (weights[source] += blend.weights[i]))
  return weights
}

describe.each([12, 42, 162])('the even set of %i', (count) => {
  const set = sourceSetOf(count)

  it('is a closed surface of that many corners', () => {
    expect(set.directions).toHaveLength(count)
    expect(triangulate(set.directions)).toHaveLength(2 * count - 4)
  })

  it('gives a source all the weight at its own direction', () => {
    set.directions.forEach((own, index) => expect(weightsAt(set, own)[index]).toBeCloseTo(1, 9))
  })

  it('has weights whose mean direction is close to the view', () => {
    const property = fc.property(direction, (view) => {
      const mean = weightsAt(set, view).reduce(
        (sum, weight, i) => vec3.scaleAndAdd(sum, sum, set.directions[i], weight),
        [0, 0, 0],
      )
      expect(vec3.angle(mean, view)).toBeLessThan(0.4 / count)
    })
    fc.assert(property, seeded)
  })
})

it("weights by spherical area, as Girard's theorem gives it", () => {
  const axes = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
    [-1, 0, 0],
    [0, -1, 0],
    [0, 0, -1],
  ]
  const view = vec3.normalize([], [0.2, 0.5, 0.9])
  const corner = (a, b, c) => vec3.angle(vec3.cross([], a, b), vec3.cross([], a, c))
  const excess = (a, b, c) => corner(a, b, c) + corner(b, c, a) + corner(c, a, b) - Math.PI
  const weights = weightsAt(new SourceSet(axes), view)
  for (let i = 0; i < 3; i++) {
    expect(weights[i]).toBeCloseTo(excess(view, axes[(i + 1) % 3], axes[(i + 2) % 3]) / (Math.PI / 2), 9)
  }
})

it('covers the sphere with any directions, and gives each its own view', () => {
  const ring = (count) => Array.from({ length: count }, (_, i) => onSphere(0, (2 * Math.PI * i) / count))
  const sets = fc.oneof(fc.array(direction, { minLength: 1, maxLength: 30 }), fc.integer({ min: 1, max: 24 }).map(ring))
  const property = fc.property(sets, direction, (directions, view) => {
    fc.pre(!faultInDirections(directions))
    const set = new SourceSet(directions)
    const weights = weightsAt(set, view)
    expect(weights.reduce((sum, weight) => sum + weight)).toBeCloseTo(1, 9)
    expect(Math.min(...weights)).toBeGreaterThanOrEqual(0)
    directions.forEach((own, index) => expect(weightsAt(set, own)[index]).toBeCloseTo(1, 6))
  })
  fc.assert(property, seeded)
})

it('changes its weights smoothly along a full orbit', () => {
  const set = sourceSetOf(162)
  const at = (step) => weightsAt(set, [Math.cos(step / 200), 0.3 * Math.sin(step / 200), Math.sin(step / 200)])
  let largest = 0
  for (let step = 0; step < 1260; step++) {
    const next = at(step + 1)
    at(step).forEach((weight, i) => (largest = Math.max(largest, Math.abs(weight - next[i]))))
  }
  // A step is 0.005 radians, and a triangle is at least 0.2 radians high.
  expect(largest).toBeLessThan(0.025)
})
