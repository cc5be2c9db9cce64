import { ColliderDesc } from '@dimforge/rapier3d-compat'
import type { Color, Vec2, Vec3 } from 'relievo'
import { add, around, clamp, distance, lerp, mix, times, turn, TURN, unit } from '../maths.ts'
import { Model } from './model.ts'
import { PALETTE, vary } from './palette.ts'
import { tuft } from './plants.ts'
import { boulder, SEA_LEVEL } from './rocks.ts'
import { block, cut, slab } from './stones.ts'

/** A rectangle. With `rise` it is a ramp, higher by that much at its −Z end. */
interface Court {
  x: Vec2
  z: Vec2
  y?: number
  rise?: number
}

interface Plaza {
  centre: Vec2
  radius: number
  y?: number
}

/** A paved terrace that stands in the sea. Wherever its edge meets no other, it gets a wall and a kerb. */
export type Floor = (Court | Plaza) & {
  /** The share of its kerbstones that have fallen away. */
  gaps?: number
  /** The kerb's height. At the usual 0.5 m the ball cannot jump it. */
  kerb?: number
  /** Whether a rectangle is a floor of a hall: marble, with no weeds and no rocks at its foot. */
  polished?: boolean
}

/** Metres from a point of the map to the floor's edge. It is negative inside. */
export function distanceTo(floor: Floor, x: number, z: number): number {
  if ('radius' in floor) return Math.hypot(x - floor.centre[0], z - floor.centre[1]) - floor.radius
  const [dx, dz] = [Math.max(floor.x[0] - x, x - floor.x[1]), Math.max(floor.z[0] - z, z - floor.z[1])]
  return Math.hypot(Math.max(dx, 0), Math.max(dz, 0)) + Math.min(Math.max(dx, dz), 0)
}

export function heightOf(floor: Floor, z: number): number {
  const climbed = 'radius' in floor ? 0 : (floor.rise ?? 0) * clamp((floor.z[1] - z) / (floor.z[1] - floor.z[0]))
  return (floor.y ?? 0) + climbed
}

/** The model of one of a level's floors, in the world's own coordinates. */
export function terrace(floor: Floor, all: readonly Floor[]): Model {
  const model = new Model(all.indexOf(floor) + 1)
  const on = (x: number, z: number): Vec3 => [x, heightOf(floor, z), z]
  const outline =
    'radius' in floor ? pavePlaza(model, floor, on) : (floor.polished ? paveHall : paveCourt)(model, floor, on)
  const others = all.filter((other) => other !== floor)
  const joined = ([x, , z]: Vec3): boolean => others.some((other) => distanceTo(other, x, z) < 0.05)
  outline.forEach((from, i) => buildEdge(model, from, outline[(i + 1) % outline.length], joined, floor))

  // Earth lies under the paving, and shows where a stone is missing.
  const bed = model.part('floor')
  const [first, ...rest] = outline.map((p) => bed.vertex(add(p, [0, -0.06, 0]), [0, 1, 0], PALETTE.earth, [p[0], p[2]]))
  bed.face(first, ...rest)
  const body = ColliderDesc.convexHull(new Float32Array(outline.flatMap(([x, y, z]) => [x, y, z, x, SEA_LEVEL - 1, z])))
  if (body) model.colliders.push(body)
  return model
}

type Lift = (x: number, z: number) => Vec3

function pavingStone(model: Model, corners: Vec3[], color?: Color): void {
  const { random } = model
  const missing = !color && random() < 0.018
  if (!missing) slab(model, corners, [0, 1, 0], color ?? vary(PALETTE.paving, random, 0.09))
  for (let i = 0; missing && i < 4; i++) tuft(model, mix(corners[i], corners[(i + 2) % 4], random(0.15, 0.5)))
  if (random() < 0.025) tuft(model, corners[0])
}

function inlay(model: Model, accent: boolean): Color {
  return vary(
    mix(accent ? PALETTE.glaze : PALETTE.terracotta, PALETTE.paving, 0.25),
    model.random,
    0.12,
    PALETTE.paving,
  )
}

/** Rows of flagstones inside a band of tiles. Returns the outline, anticlockwise from above. */
function paveCourt(model: Model, { x: [west, east], z: [north, south] }: Court, on: Lift): Vec3[] {
  const fill = (x: Vec2, z: Vec2, width: number, depth: number, color?: (i: number) => Color): void => {
    let count = 0
    for (const [z0, z1] of cut(model, z[0], z[1], depth)) {
      for (const [x0, x1] of cut(model, x[0], x[1], width)) {
        pavingStone(model, [on(x0, z0), on(x1, z0), on(x1, z1), on(x0, z1)], color?.(count++))
      }
    }
  }
  const [margin, band] = [0.85, 1.1]
  const tile = (i: number): Color => inlay(model, i % 4 === 0)
  fill([west, west + margin], [north, south], 9, 1.5)
  fill([east - margin, east], [north, south], 9, 1.5)
  fill([west + margin, west + band], [north, south], 9, 0.6, tile)
  fill([east - band, east - margin], [north, south], 9, 0.6, tile)
  fill([west + band, east - band], [north, south], 1.45, 1)
  return [on(west, north), on(west, south), on(east, south), on(east, north)]
}

/** A chequerboard of marble. */
function paveHall(model: Model, { x: [west, east], z: [north, south] }: Court, on: Lift): Vec3[] {
  const [columns, rows] = [2 * Math.round((east - west) / 2.4) + 1, Math.round((south - north) / 1.2)]
  const corner = (i: number, j: number): Vec3 => on(lerp(west, east, i / columns), lerp(north, south, j / rows))
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      const base = (i + j) % 2 ? PALETTE.serpentine : i % 2 ? PALETTE.sandstone : PALETTE.marble
      const corners = [corner(i, j), corner(i + 1, j), corner(i + 1, j + 1), corner(i, j + 1)]
      slab(model, corners, [0, 1, 0], vary(base, model.random, 0.12, base), 0.012, 'polished')
    }
  }
  return [on(west, north), on(west, south), on(east, south), on(east, north)]
}

/** Rings of stones around a sunburst. They lie a little proud of any court that runs into them. */
function pavePlaza(model: Model, { centre, radius }: Plaza, on: Lift): Vec3[] {
  const at = (share: number, reach: number): Vec3 => add(on(...centre), around(TURN * share, reach, 0.035))
  const ring = (inner: number, outer: number, count: number, color?: (i: number) => Color): void => {
    const start = color ? 0 : model.random()
    for (let i = 0; i < count; i++) {
      const [from, to] = [start + i / count, start + (i + 1) / count]
      pavingStone(model, [at(from, inner), at(to, inner), at(to, outer), at(from, outer)], color?.(i))
    }
  }
  ring(0.01, 2.4, 20, (i) => (i % 2 ? inlay(model, false) : PALETTE.marble))
  ring(2.4, 2.7, 28, () => inlay(model, true))
  for (const [inner, outer] of cut(model, 2.7, radius - 1.2, 1)) ring(inner, outer, Math.round(4.6 * outer))
  ring(radius - 1.2, radius - 0.9, 80, (i) => inlay(model, i % 4 === 0))
  const sides = Math.round(4.2 * radius)
  ring(radius - 0.9, radius, sides, () => vary(PALETTE.paving, model.random))
  return Array.from({ length: sides }, (_, i) => add(at(i / sides, radius), [0, -0.035, 0]))
}

/** The sea wall under one side of a floor, with rocks at its foot and a kerb on top. */
function buildEdge(
  model: Model,
  from: Vec3,
  to: Vec3,
  joined: (point: Vec3) => boolean,
  { gaps = 0, kerb = 0.5, polished }: Floor,
): void {
  const { random } = model
  const length = distance(from, to)
  const along = unit(add(to, from, -1))
  const outwards = unit([-along[2], 0, along[0]])
  const at = (metres: number): Vec3 => mix(from, to, metres / length)

  // A plain core stands behind the stones, or the sea would show through the corner where two floors meet.
  const core = model.part('floor')
  const [first, ...rest] = [add(from, [0, -0.06, 0]), add(to, [0, -0.06, 0]), submerged(to), submerged(from)].map(
    (corner) => core.vertex(add(corner, outwards, -0.1), outwards, PALETTE.earth),
  )
  core.face(first, ...rest)

  for (const [start, end] of openSpans(length, (metres) => joined(at(metres)))) {
    const courses = Math.round((Math.max(from[1], to[1]) - SEA_LEVEL) / 0.72)
    for (let course = 0; course < courses; course++) {
      const down = ([x, y, z]: Vec3, steps: number): Vec3 => [x, lerp(y, SEA_LEVEL - 0.1, steps / courses), z]
      for (const [a, b] of cut(model, start, end, 1.5)) {
        const corners = [down(at(a), course), down(at(b), course), down(at(b), course + 1), down(at(a), course + 1)]
        const dry = vary(mix(PALETTE.limestone, PALETTE.sandstone, course / courses), random, 0.2, PALETTE.rock)
        slab(model, corners, outwards, course === courses - 1 ? mix(dry, PALETTE.weed, 0.6) : dry, 0.09)
      }
    }
    for (const [a, b] of cut(model, start, end, 1.4)) {
      const middle = at((a + b) / 2)
      const rotation = turn(Math.atan2(along[0], along[2]) + random(-0.015, 0.015), -Math.asin(along[1]))
      const height = random() < gaps ? 0 : kerb * random(0.92, 1.04)
      if (height > 0) {
        const place = add(add(middle, outwards, -0.12), [0, height / 2 - 0.08, 0])
        block(model, {
          at: place,
          size: [0.56, height + 0.16, b - a],
          rotation,
          color: vary(PALETTE.marble, random, 0.13),
        })
      }
      if (polished) continue
      if (random() < 0.4) tuft(model, add(at(a), outwards, -0.5))
      if (random() < 0.3)
        boulder(model, add([middle[0], SEA_LEVEL, middle[2]], times(outwards, random(0.2, 0.9))), random(0.7, 1.7))
    }
  }
}

function submerged([x, , z]: Vec3): Vec3 {
  return [x, SEA_LEVEL - 0.1, z]
}

/** The stretches of a length along which `joined` is false. */
function openSpans(length: number, joined: (metres: number) => boolean): Vec2[] {
  const spans: [number, number][] = []
  const steps = Math.ceil(length / 0.1)
  let open = false
  for (let i = 0; i < steps; i++) {
    const wasOpen: boolean = open
    open = !joined((length * (i + 0.5)) / steps)
    if (open && !wasOpen) spans.push([(length * i) / steps, 0])
    if (open) spans[spans.length - 1][1] = (length * (i + 1)) / steps
  }
  return spans.filter(([start, end]) => end - start > 0.25)
}
