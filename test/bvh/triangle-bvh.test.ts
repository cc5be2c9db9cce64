import fc from 'fast-check'
import { vec3 } from 'gl-matrix'
import { expect, test } from 'vitest'
import { Ray } from '../../src/bvh/ray.ts'
import { TriangleBvh } from '../../src/bvh/triangle-bvh.ts'

/** Every hit, nearest first: the ray meets each triangle's plane, and signed areas say whether inside it. */
function bruteForce(positions, indices, origin, direction) {
  const hits = []
  for (let triangle = 0; triangle < indices.length / 3; triangle++) {
    const [a, b, c] = [0, 1, 2].map((k) => [...positions.subarray(indices[triangle * 3 + k] * 3).subarray(0, 3)])
    const area = (p, q, r) => vec3.cross([], vec3.sub([], q, p), vec3.sub([], r, p))
    const normal = area(a, b, c)
    const distance = vec3.dot(normal, vec3.sub([], a, origin)) / vec3.dot(normal, direction)
    const point = vec3.scaleAndAdd([], origin, direction, distance)
    const [u, v] = [area(a, point, c), area(a, b, point)].map((part) => vec3.dot(part, normal) / vec3.sqrLen(normal))
    const front = vec3.dot(normal, direction) < 0
    if (distance >= 0 && u >= 0 && v >= 0 && u + v <= 1) hits.push({ triangle, distance, u, v, front })
  }
  return hits.sort((p, q) => p.distance - q.distance)
}

test('the closest hit and any hit agree with brute force, at any scale', () => {
  let hitCount = 0
  const scales = fc.constantFrom(1e-4, 1, 1e5)
  const property = fc.property(fc.integer({ min: 1, max: 1e9 }), fc.nat(150), scales, (seed, count, scale) => {
    const random = () => ((seed = (seed * 48271) % 2147483647) / 2147483647) * 2 - 1
    const positions = Float32Array.from({ length: 900 }, () => random() * scale)
    const indices = Uint16Array.from({ length: count * 3 }, () => Math.abs(random()) * 300)
    const bvh = new TriangleBvh(positions, indices)
    for (let k = 0; k < 12; k++) {
      const origin = [random() * scale, random() * scale, random() * scale]
      const direction = k % 4 ? [random(), random(), random()] : [0, -0, 2]
      const faces = ([0, 1, -1] as const)[k % 3]
      const [near, far] = k < 6 ? [0, Infinity] : [0.1 * scale, 0.6 * scale]
      const aimed = () => Object.assign(new Ray().aim(origin, direction, far), { near })
      const truth = bruteForce(positions, indices, origin, direction).find(
        (hit) => hit.distance >= near && hit.distance <= far && (faces === 0 || hit.front === faces > 0),
      )
      const ray = aimed()
      expect(bvh.anyHit(aimed(), faces)).toBe(!!truth)
      expect(bvh.closestHit(ray, faces)).toBe(!!truth)
      if (!truth) continue
      hitCount++
      expect([ray.triangle, ray.front]).toEqual([truth.triangle, truth.front])
      expect(Math.hypot((ray.far - truth.distance) / scale, ray.u - truth.u, ray.v - truth.v)).toBeLessThan(1e-8)
    }
  })
  fc.assert(property, { seed: 3, numRuns: 60 })
  expect(hitCount).toBeGreaterThan(200)
})

test('no ray slips through the edges and corners of a flat grid', () => {
  const positions = []
  for (let x = 0; x < 8; x++) {
    for (let z = 0; z < 8; z++)
      positions.push(x, 0, z, x, 0, z + 1, x + 1, 0, z, x + 1, 0, z, x, 0, z + 1, x + 1, 0, z + 1)
  }
  const bvh = new TriangleBvh(Float32Array.from(positions))
  for (let x = 0; x <= 8; x += 0.5) {
    for (let z = 0; z <= 8; z += 0.5) {
      expect(bvh.closestHit(new Ray().aim([x, 1, z], [0, -1, 0]), 1)).toBe(true)
      expect(bvh.closestHit(new Ray().aim([0.3, 0.7, 0.1], [x - 0.3, -0.7, z - 0.1]), 1)).toBe(true)
    }
  }
})

test('a thousand copies of one triangle can be hit, and a ray of NaNs hits nothing', () => {
  const indices = Uint16Array.from({ length: 3000 }, (_, i) => i % 3)
  const bvh = new TriangleBvh(Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0), indices)
  expect(bvh.closestHit(new Ray().aim([0.2, 0.2, 1], [0, 0, -1]))).toBe(true)
  expect(bvh.closestHit(new Ray().aim([NaN, 0.2, 1], [0, NaN, -1]))).toBe(false)
})
