import { vec3 } from 'gl-matrix'
import {
  box,
  createGeometry,
  createTexture,
  cylinder,
  materialShader,
  plane,
  sphere,
  torus,
  torusKnot,
  updateGeometry,
} from 'relievo'
import { expect, test } from 'vitest'

function trianglesOf({ positions, normals, indices }) {
  const at = (list, i) => [...list.subarray(3 * i, 3 * i + 3)]
  return Array.from({ length: indices.length / 3 }, (_, t) => {
    const [a, b, c] = [0, 1, 2].map((corner) => at(positions, indices[3 * t + corner]))
    return { a, cross: vec3.cross([], vec3.sub([], b, a), vec3.sub([], c, a)), normal: at(normals, indices[3 * t]) }
  })
}

test.each([
  ['box', box({ width: 2, height: 3, depth: 4 }), 24],
  ['sphere', sphere({ radius: 2 }), (4 / 3) * Math.PI * 8],
  ['cylinder', cylinder({ radius: 1, height: 2 }), 2 * Math.PI],
  ['cone', cylinder({ radius: 1, topRadius: 0, height: 3 }), Math.PI],
  ['torus', torus({ radius: 2, tube: 0.5, sides: 48 }), 2 * Math.PI ** 2 * 2 * 0.25],
])('a %s encloses its volume', (_, geometry, volume) => {
  const enclosed = trianglesOf(geometry).reduce((sum, { a, cross }) => sum + vec3.dot(a, cross) / 6, 0)
  expect(enclosed / volume).toBeGreaterThan(0.985)
  expect(enclosed / volume).toBeLessThan(1.0001)
})

test.each([box, plane, sphere, cylinder, torus, torusKnot])(
  'every triangle of %o has an area, and is wound as its normals say',
  (shape) => {
    for (const { cross, normal } of trianglesOf(shape())) {
      expect(vec3.length(normal)).toBeCloseTo(1, 5)
      expect(vec3.dot(vec3.normalize([], cross), normal)).toBeGreaterThan(0.7)
    }
  },
)

const TRIANGLE = [0, 0, 0, 1, 0, 0, 0, 1, 0]

test.each([
  [{}, 'positions must hold 3 numbers per vertex (got undefined)'],
  [{ positions: [0, 0, NaN, 1, 0, 0, 0, 1, 0] }, 'positions[2] must be a finite number (got NaN)'],
  [{ positions: TRIANGLE, uvs: [0, 0] }, 'uvs must hold 2 numbers for each of the 3 vertices'],
  [{ positions: TRIANGLE, indices: [0, 1, 3] }, 'indices[2] must name one of the 3 vertices (got 3)'],
  [{ positions: TRIANGLE, indices: [0, 1] }, 'triangles need a multiple of 3 indices (got 2)'],
  [{ positions: TRIANGLE, mode: 'quads' }, "got 'quads'"],
])('createGeometry refuses %j', (data, message) => {
  expect(() => createGeometry(data)).toThrow(message)
})

test('an update moves the bounds, and a refused one changes nothing', () => {
  const geometry = createGeometry({ positions: TRIANGLE, colors: [1, 0, 0, 0, 1, 0, 0, 0, 1] })
  expect([...geometry.colors]).toEqual([1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 1])
  geometry.positions[3] = 5
  updateGeometry(geometry)
  expect(geometry.bounds.max).toEqual([5, 1, 0])
  const before = { ...geometry }
  expect(() => updateGeometry(geometry, { positions: [...TRIANGLE, ...TRIANGLE] })).toThrow('colors must hold')
  expect(geometry).toEqual(before)
})

test('an image over the limit, or of the wrong length, is refused', () => {
  expect(() => createTexture({ width: 20_000, height: 2, data: new Uint8Array(0) })).toThrow('over the limit of 16384')
  expect(() => createTexture({ width: 2, height: 2, data: new Uint8Array(12) })).toThrow('16 RGBA bytes')
  expect(() => createTexture('brick.png')).toThrow("got 'brick.png'")
  expect(() => materialShader({ uniforms: { time: 'now' } })).toThrow('uniforms.time must be')
})
