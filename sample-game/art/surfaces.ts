import { ColliderDesc } from '@dimforge/rapier3d-compat'
import type { Color, ColorAlpha, Vec2, Vec3 } from 'relievo'
import { add, around, cross, distance, lerp, mix, times, TURN, unit } from '../maths.ts'
import type { MaterialName } from './materials.ts'
import type { Model } from './model.ts'
import { TEXTURE_SPAN } from './stones.ts'

export interface Surface {
  /** With `u` running right and `v` up, from 0 to 1, as seen from the front. */
  point: (u: number, v: number) => Vec3
  color: (u: number, v: number) => ColorAlpha
  steps: Vec2
  material?: MaterialName
  /** Gives each cell one normal and one colour. */
  faceted?: boolean
  /** `'hull'` is the convex solid around the surface, and `'sheet'` the surface itself. */
  collider?: 'hull' | 'sheet'
}

/** Any curved shape, as a grid of cells. */
export function surface(model: Model, options: Surface): void {
  const { point, color, steps, material = 'matt', faceted, collider } = options
  const [columns, rows] = steps
  const part = model.part(material)
  const [firstVertex, firstIndex] = [part.positions.length / 3, part.indices.length]
  const width = (columns * distance(point(0, 0.5), point(1 / columns, 0.5))) / TEXTURE_SPAN
  const height = (rows * distance(point(0, 0), point(0, 1 / rows))) / TEXTURE_SPAN
  const shift = model.random()

  const vertex = (column: number, row: number, cell = [column, row]): number => {
    const [u, v] = [cell[0] / columns, lerp(0.01, 0.99, cell[1] / rows)]
    const [du, dv] = faceted ? [0.5 / columns, 0.45 / rows] : [0.005, 0.005]
    const normal = unit(cross(add(point(u + du, v), point(u - du, v), -1), add(point(u, v + dv), point(u, v - dv), -1)))
    const uv: Vec2 = [shift + (width * column) / columns, shift + (height * row) / rows]
    return part.vertex(point(column / columns, row / rows), normal, color(u, cell[1] / rows), uv)
  }
  const shared: number[] = []
  for (let y = 0; y < rows; y++) {
    for (let x = 0; x < columns; x++) {
      const corner = (column: number, row: number): number =>
        faceted
          ? vertex(column, row, [x + 0.5, y + 0.5])
          : (shared[column + row * (columns + 1)] ??= vertex(column, row))
      part.face(corner(x, y), corner(x + 1, y), corner(x + 1, y + 1), corner(x, y + 1))
    }
  }

  if (!collider) return
  const points = new Float32Array(part.positions.slice(3 * firstVertex))
  const triangles = Uint32Array.from(part.indices.slice(firstIndex), (index) => index - firstVertex)
  const shape = collider === 'hull' ? ColliderDesc.convexHull(points) : ColliderDesc.trimesh(points, triangles)
  if (shape) model.colliders.push(shape)
}

export interface Lathe {
  /** Radius and height, from the bottom up. */
  profile: Vec2[]
  color: Color
  at?: Vec3
  sides?: number
  material?: MaterialName
  faceted?: boolean
  /** False leaves out the collider, which is the convex solid around the profile. */
  solid?: boolean
}

/** A shape turned about the Y axis, with a crease at each point of its profile. */
export function lathe(model: Model, options: Lathe): void {
  const { profile, color, at = [0, 0, 0], sides = 12, material = 'stone', faceted, solid = true } = options
  const ring = ([radius, y]: Vec2, u: number): Vec3 => add(at, around(TURN * (u + 0.5 / sides), radius, y))
  profile.slice(1).forEach((upper, i) => {
    const point = (u: number, v: number): Vec3 => mix(ring(profile[i], u), ring(upper, u), v)
    surface(model, { point, color: () => color, steps: [sides, 1], material, faceted })
  })
  const points = profile.flatMap((place) => Array.from({ length: sides }, (_, i) => ring(place, i / sides)))
  const shape = solid && ColliderDesc.convexHull(new Float32Array(points.flat()))
  if (shape) model.colliders.push(shape)
}

/** A round pole or branch, from a radius of `radius` to one of `endRadius`. Only a thick one gets a collider. */
export function pole(model: Model, from: Vec3, to: Vec3, radius: number, color: Color, endRadius = radius): void {
  const axis = unit(add(to, from, -1))
  const side = unit(cross(axis, [0.13, 0.07, 1]))
  const over = cross(axis, side)
  const point = (u: number, v: number): Vec3 =>
    add(mix(from, to, v), add(times(side, Math.cos(TURN * u)), over, Math.sin(TURN * u)), lerp(radius, endRadius, v))
  surface(model, {
    point,
    color: () => color,
    steps: [radius > 0.05 ? 7 : 4, 1],
    collider: radius > 0.07 ? 'hull' : undefined,
  })
}

/** Striped cloth between four corners, which go round it in order. Its middle hangs out by `belly`. */
export function cloth(model: Model, [a, b, c, d]: Vec3[], belly: Vec3, stripes: Color[]): void {
  const point = (u: number, v: number): Vec3 =>
    add(mix(mix(a, b, u), mix(d, c, u), v), belly, Math.sin(Math.PI * v) * (0.5 + 0.5 * Math.sin(Math.PI * u)))
  stripes.forEach((stripe, i) => {
    const strip = (u: number, v: number): Vec3 => point((i + u) / stripes.length, v)
    surface(model, { point: strip, color: () => stripe, steps: [1, 6], material: 'cloth', collider: 'sheet' })
  })
}

/** A ball of the given radii, dented by up to the share `dents`. */
export function lump(model: Model, at: Vec3, radii: Vec3, dents: number): Surface['point'] {
  const [a, b, c] = [model.random(0, 9), model.random(0, 9), model.random(0, 9)]
  return (u, v) => {
    const [x, y, z] = around(TURN * u + a, Math.sin(Math.PI * v), -Math.cos(Math.PI * v))
    const swell = 1 + (dents * (Math.sin(4 * x + a) + Math.sin(5 * y + b) + Math.sin(4 * z + 3 * x + c))) / 2
    return add(at, [x * radii[0], y * radii[1], z * radii[2]], swell)
  }
}
