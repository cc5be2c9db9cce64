import { vec3 } from 'gl-matrix'
import { number, resolveFields, type Field } from '../base/fields.ts'
import type { Vec3 } from '../base/vectors.ts'
import { createGeometry, type Geometry } from './geometry.ts'

/** A position and its normal, for `u` running right and `v` running down, as seen from outside. */
type Patch = (u: number, v: number) => readonly [position: Vec3, normal: Vec3]

const TURN = 2 * Math.PI
const length = (initial: number): Field<number> => number(initial, { above: 0 })
const steps = (initial: number, min = 3): Field<number> => number(initial, { whole: true, min, max: 2048 })

/** A box about the origin. Each side is 1 m unless given. */
export function box(options: { width?: number; height?: number; depth?: number } = {}): Geometry {
  const size = resolveFields('box', { width: length(1), height: length(1), depth: length(1) }, options)
  const half: Vec3 = [size.width / 2, size.height / 2, size.depth / 2]
  const face = (normal: Vec3, up: Vec3): [Patch, number, number] => {
    const right = vec3.cross([], up, normal)
    const along = (i: number, u: number, v: number): number =>
      half[i] * (normal[i] + right[i] * (2 * u - 1) + up[i] * (1 - 2 * v))
    return [(u, v) => [[along(0, u, v), along(1, u, v), along(2, u, v)], normal], 1, 1]
  }
  return stitch(
    face([1, 0, 0], [0, 1, 0]),
    face([-1, 0, 0], [0, 1, 0]),
    face([0, 0, 1], [0, 1, 0]),
    face([0, 0, -1], [0, 1, 0]),
    face([0, 1, 0], [0, 0, -1]),
    face([0, -1, 0], [0, 0, 1]),
  )
}

/** A floor about the origin that faces +Y. It is 1 m square unless given. */
export function plane(options: { width?: number; depth?: number; segments?: number } = {}): Geometry {
  const schema = { width: length(1), depth: length(1), segments: steps(1, 1) }
  const { width, depth, segments } = resolveFields('plane', schema, options)
  return stitch([
    (u, v) => [
      [(u - 0.5) * width, 0, (v - 0.5) * depth],
      [0, 1, 0],
    ],
    segments,
    segments,
  ])
}

/** A ball about the origin, 1 m across unless given. `segments` counts the steps around its equator. */
export function sphere(options: { radius?: number; segments?: number } = {}): Geometry {
  const { radius, segments } = resolveFields('sphere', { radius: length(0.5), segments: steps(48) }, options)
  const surface: Patch = (u, v) => {
    const ring = v === 1 ? 0 : Math.sin(v * Math.PI)
    const y = Math.cos(v * Math.PI)
    return [around(u, ring * radius, y * radius), around(u, ring, y)]
  }
  return stitch([surface, segments, Math.ceil(segments / 2)])
}

/** A closed cylinder along Y, about the origin, 1 m across and high unless given. A `topRadius` of 0 makes a cone. */
export function cylinder(
  options: { radius?: number; topRadius?: number; height?: number; segments?: number } = {},
): Geometry {
  const schema = { radius: length(0.5), topRadius: number(NaN, { min: 0 }), height: length(1), segments: steps(32) }
  const { radius, topRadius, height, segments } = resolveFields('cylinder', schema, options)
  const top = Number.isNaN(topRadius) ? radius : topRadius
  const slant = Math.hypot(height, radius - top)
  const side: Patch = (u, v) => [
    around(u, top + (radius - top) * v, (0.5 - v) * height),
    around(u, height / slant, (radius - top) / slant),
  ]
  return stitch(
    [side, segments, 1],
    [(u, v) => [around(u, top * v, height / 2), [0, 1, 0]], segments, 1],
    [(u, v) => [around(u, radius * (1 - v), -height / 2), [0, -1, 0]], segments, 1],
  )
}

/** A ring that lies flat about the origin. `radius` reaches the middle of the tube, and `tube` is the tube's own. */
export function torus(options: { radius?: number; tube?: number; segments?: number; sides?: number } = {}): Geometry {
  const schema = { radius: length(0.4), tube: length(0.1), segments: steps(48), sides: steps(16) }
  const { radius, tube, segments, sides } = resolveFields('torus', schema, options)
  const surface: Patch = (u, v) => {
    const [up, out] = [Math.cos((v % 1) * TURN), Math.sin((v % 1) * TURN)]
    return [around(u, radius + tube * out, tube * up), around(u, out, up)]
  }
  return stitch([surface, segments, sides])
}

/** A trefoil knot that faces +Z, of 2 × `segments` × `sides` triangles: 2,000 unless given. */
export function torusKnot(
  options: { radius?: number; tube?: number; segments?: number; sides?: number } = {},
): Geometry {
  const schema = { radius: length(0.4), tube: length(0.1), segments: steps(100), sides: steps(10) }
  const { radius, tube, segments, sides } = resolveFields('torusKnot', schema, options)
  const spine = (t: number): Vec3 => {
    const reach = (radius * (2 + Math.cos(3 * t))) / 2
    return [reach * Math.cos(2 * t), reach * Math.sin(2 * t), (radius * Math.sin(3 * t)) / 2]
  }
  const surface: Patch = (u, v) => {
    const [t, angle] = [(u % 1) * TURN, (v % 1) * TURN]
    const ahead = vec3.normalize([], vec3.subtract([], spine(t + 1e-4), spine(t - 1e-4)))
    const side = vec3.normalize([], vec3.cross([], ahead, [0, 0, 1]))
    const over = vec3.cross([], ahead, side)
    const normal = vec3.scaleAndAdd([], vec3.scale([], side, Math.cos(angle)), over, Math.sin(angle))
    return [vec3.scaleAndAdd([], spine(t), normal, tube) as unknown as Vec3, normal as unknown as Vec3]
  }
  return stitch([surface, segments, sides])
}

/** The point a share `u` of the way around the Y axis. The seam closes exactly. */
function around(u: number, radius: number, y: number): Vec3 {
  return [-radius * Math.sin((u % 1) * TURN), y, -radius * Math.cos((u % 1) * TURN)]
}

/** Joins grids of samples into one geometry, leaving out the triangles that collapse at a pole. */
function stitch(...patches: [surface: Patch, columns: number, rows: number][]): Geometry {
  const data = { positions: [] as number[], normals: [] as number[], uvs: [] as number[], indices: [] as number[] }
  const same = (a: number, b: number): boolean =>
    [0, 1, 2].every((i) => data.positions[3 * a + i] === data.positions[3 * b + i])
  for (const [surface, columns, rows] of patches) {
    for (let row = 0; row <= rows; row++) {
      for (let column = 0; column <= columns; column++) {
        const [position, normal] = surface(column / columns, row / rows)
        const here = data.positions.push(...position) / 3 - 1
        data.normals.push(...normal)
        data.uvs.push(column / columns, row / rows)
        if (row === 0 || column === 0) continue
        const above = here - columns - 1
        if (!same(above - 1, above)) data.indices.push(above - 1, here - 1, above)
        if (!same(here - 1, here)) data.indices.push(above, here - 1, here)
      }
    }
  }
  return createGeometry(data)
}
