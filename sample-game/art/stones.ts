import { ColliderDesc } from '@dimforge/rapier3d-compat'
import { vec3 } from 'gl-matrix'
import type { Color, Vec2, Vec3, Vec4 } from 'relievo'
import { add, distance, mix, times, turn, unit, xyzw } from '../maths.ts'
import type { MaterialName } from './materials.ts'
import type { Model } from './model.ts'

/** Metres to one repeat of the stone texture. */
export const TEXTURE_SPAN = 3.5

export interface Block {
  /** Its centre. */
  at: Vec3
  size: Vec3
  color: Color
  rotation?: Vec4
  /** Factors on the width and depth of its top. */
  taper?: Vec2
  bevel?: number
  material?: MaterialName
  /** False leaves out the collider. */
  solid?: boolean
}

const CORNERS = [0, 1, 2, 3, 4, 5, 6, 7].map((bits): Vec3 => [bits & 1 ? 1 : -1, bits & 2 ? 1 : -1, bits & 4 ? 1 : -1])

/** A box with rounded edges, and some corners worn more than others. */
export function block(model: Model, options: Block): void {
  const { at, size, color, rotation = turn(0), taper, bevel = 0.05, material = 'stone', solid = true } = options
  const { random } = model
  const part = model.part(material)
  const turned = (v: Vec3): Vec3 => vec3.transformQuat([0, 0, 0], v, rotation) as unknown as Vec3
  const corners = CORNERS.map(([x, y, z]): Vec3 => {
    const [wide, deep] = taper && y > 0 ? taper : [1, 1]
    return [(x * wide * size[0]) / 2, (y * size[1]) / 2, (z * deep * size[2]) / 2]
  })

  // Each corner has three vertices, one on each of its faces. They keep the faces' normals, which rounds the bevels.
  const shift = random()
  const vertices = corners.map((corner, i) => {
    const wear = Math.min(bevel * (0.7 + 2.2 * random() ** 5), Math.min(...size) / 3)
    const inner = add(corner, CORNERS[i], -wear)
    const tint = times(color, random(0.93, 1))
    return [0, 1, 2].map((axis) => {
      const normal = CORNERS[i].map((sign, other) => (other === axis ? sign : 0)) as unknown as Vec3
      const uv: Vec2 = [shift + inner[(axis + 1) % 3] / TEXTURE_SPAN, 7 * shift + inner[(axis + 2) % 3] / TEXTURE_SPAN]
      return part.vertex(add(at, turned(add(inner, normal, wear))), turned(normal), tint, uv)
    })
  })
  vertices.forEach((here, i) => {
    part.face(here[0], here[1], here[2])
    for (let axis = 0; axis < 3; axis++) {
      const [next, last] = [(axis + 1) % 3, (axis + 2) % 3]
      const [along, a, b] = [1 << axis, 1 << next, 1 << last]
      if (!(i & along)) part.face(here[next], here[last], vertices[i | along][last], vertices[i | along][next])
      if (!(i & (a | b))) part.face(here[axis], vertices[i | a][axis], vertices[i | a | b][axis], vertices[i | b][axis])
    }
  })

  if (!solid) return
  const shape = taper
    ? ColliderDesc.convexHull(new Float32Array(corners.flat()))
    : ColliderDesc.cuboid(size[0] / 2, size[1] / 2, size[2] / 2)
  if (shape) model.colliders.push(shape.setTranslation(...at).setRotation(xyzw(rotation)))
}

/** One stone of a floor or of a wall's face, of which only the front and a bevel show. It has no collider. */
export function slab(
  model: Model,
  corners: Vec3[],
  normal: Vec3,
  color: Color,
  bevel = 0.05,
  material: MaterialName = 'floor',
): void {
  const { random } = model
  const part = model.part(material)
  const centre = times(
    corners.reduce((sum, corner) => add(sum, corner)),
    1 / corners.length,
  )
  const shift = random()
  const uvOf = ([x, y, z]: Vec3): Vec2 =>
    normal[1] > 0.5
      ? [shift + x / TEXTURE_SPAN, 7 * shift + z / TEXTURE_SPAN]
      : [shift + (x * normal[2] - z * normal[0]) / TEXTURE_SPAN, 7 * shift + y / TEXTURE_SPAN]
  const front = corners.map((corner) => {
    const inset = mix(corner, centre, Math.min(0.4, (bevel * (1 + 2 * random() ** 4)) / distance(corner, centre)))
    return part.vertex(
      add(inset, normal, random(-0.2, 0.1) * bevel),
      normal,
      times(color, random(0.93, 1)),
      uvOf(inset),
    )
  })
  const rim = corners.map((corner) => {
    const outwards = unit(add(unit(add(corner, centre, -1)), normal, 0.7))
    return part.vertex(add(corner, normal, -0.6 * bevel), outwards, times(color, 0.55), uvOf(corner))
  })
  part.face(front[0], ...front.slice(1))
  front.forEach((vertex, i) => part.face(vertex, rim[i], rim[(i + 1) % rim.length], front[(i + 1) % rim.length]))
}

/** Cuts a span into pieces of about `length`, no two alike. */
export function cut(model: Model, from: number, to: number, length: number): [from: number, to: number][] {
  const count = Math.max(1, Math.round((to - from) / length + model.random(-0.4, 0.4)))
  const joints = Array.from({ length: count + 1 }, (_, i) => {
    const wander = i === 0 || i === count ? 0 : model.random(-0.25, 0.25)
    return from + ((to - from) * (i + wander)) / count
  })
  return joints.slice(1).map((joint, i) => [joints[i], joint])
}
