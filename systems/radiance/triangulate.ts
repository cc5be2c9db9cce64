import { vec3 } from 'gl-matrix'
import type { Vec3 } from '../../src/base/vectors.ts'

export type Triangle = readonly [number, number, number]

/**
 * The Delaunay triangles of distinct unit vectors, counter-clockwise from outside. On a sphere these are the faces of
 * the convex hull, which is grown point by point. The points must not all lie in one plane.
 */
export function triangulate(points: readonly Vec3[]): Triangle[] {
  const height = ([a, b, c]: Triangle, point: number): number => {
    const from = (index: number): vec3 => vec3.subtract([], points[index], points[a])
    return vec3.dot(vec3.normalize([], vec3.cross([], from(b), from(c))), from(point))
  }
  let faces: Triangle[] = [
    [0, 1, 2],
    [0, 2, 1],
  ]
  // The point farthest from the first triangle's plane goes next, to give the hull a volume.
  const rest = points.map((_, index) => index).slice(3)
  rest.sort((a, b) => Math.abs(height(faces[0], b)) - Math.abs(height(faces[0], a)))
  for (const point of rest) {
    const edges = new Set<number>()
    faces = faces.filter((face) => {
      if (height(face, point) < 1e-11) return true
      for (let i = 0; i < 3; i++) edges.add(face[i] * points.length + face[(i + 1) % 3])
      return false
    })
    for (const edge of edges) {
      const [from, to] = [Math.floor(edge / points.length), edge % points.length]
      if (!edges.has(to * points.length + from)) faces.push([from, to, point])
    }
  }
  return faces
}

/** The 12 corners of an icosahedron, with its edges halved until there are `count` points. */
export function evenDirections(count: number): Vec3[] {
  const unit = (vector: vec3 | Vec3): Vec3 => vec3.normalize([], vector) as unknown as Vec3
  const golden = (1 + Math.sqrt(5)) / 2
  const points: Vec3[] = []
  for (const a of [-1, 1]) {
    for (const b of [-golden, golden]) points.push(unit([0, a, b]), unit([a, b, 0]), unit([b, 0, a]))
  }
  while (points.length < count) {
    for (const face of triangulate(points)) {
      face.forEach((from, i) => {
        const to = face[(i + 1) % 3]
        if (from < to) points.push(unit(vec3.add([], points[from], points[to])))
      })
    }
  }
  return points
}
