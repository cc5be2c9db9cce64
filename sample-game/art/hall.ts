import type { Color, Vec2, Vec3 } from 'relievo'
import { add, around, mix, times, TURN } from '../maths.ts'
import { Model } from './model.ts'
import { PALETTE, vary } from './palette.ts'
import { block, cut, slab } from './stones.ts'
import { surface } from './surfaces.ts'

/** The roof is above the camera, so the player is indoors too. */
export const ROOF_HEIGHT = 15
export const WATER_LEVEL = -0.55
const BED_LEVEL = -2

/** A wall of the hall along X, from its bed to its roof. Its face is at z = 0, towards +Z. */
export function hallWall(length: number, plaster: Color): Model {
  const model = new Model(length)
  const size: Vec3 = [length + 0.2, ROOF_HEIGHT - BED_LEVEL + 2, 1.4]
  block(model, { at: [0, (ROOF_HEIGHT + BED_LEVEL) / 2, -0.75], size, color: PALETTE.rock, material: 'floor' })
  for (let y = BED_LEVEL; y < ROOF_HEIGHT; y++) {
    const base = y < 1 ? PALETTE.sandstone : y < 6 ? plaster : y === 6 ? PALETTE.limestone : PALETTE.marble
    for (const [from, to] of cut(model, -length / 2, length / 2, 2)) {
      const corners: Vec3[] = [
        [from, y, 0],
        [to, y, 0],
        [to, y + 1, 0],
        [from, y + 1, 0],
      ]
      slab(model, corners, [0, 0, 1], vary(base, model.random, 0.12, base), 0.06)
    }
  }
  return model
}

/** A bay of the roof, `[width, depth]` across, with a round opening `x` metres from its middle. Its underside is at y = 0. */
export function roofBay([width, depth]: Vec2, x: number, radius: number): Model {
  const model = new Model(radius)
  const corners: Vec3[] = [
    [-1, 0, 1],
    [1, 0, 1],
    [1, 0, -1],
    [-1, 0, -1],
  ]
  const edge = (u: number): Vec3 => {
    const side = Math.floor(4 * (u + 1))
    const [across, , along] = mix(corners[side % 4], corners[(side + 1) % 4], 4 * (u + 1) - side)
    return [(across * width) / 2, 0, (along * depth) / 2]
  }
  const rim = (u: number): Vec3 => add([x, 0, 0], around(TURN * (u - 1 / 8), radius))
  const thickness: Vec3 = [0, 0.4, 0]
  const common = { steps: [48, 1], material: 'floor', faceted: true, collider: 'sheet' } as const
  surface(model, { ...common, point: (u, v) => mix(rim(u), edge(u), v), color: () => PALETTE.plaster })
  surface(model, {
    ...common,
    point: (u, v) => add(mix(edge(u), rim(u), v), thickness),
    color: () => PALETTE.plaster,
  })
  surface(model, { ...common, point: (u, v) => add(rim(u), thickness, 1 - v), color: () => PALETTE.brass })
  for (const z of [-depth / 2, depth / 2])
    block(model, { at: [0, -0.35, z], size: [width, 1.1, 1.3], color: PALETTE.marble, material: 'floor' })
  return model
}

/** The haze under an opening in the roof, straight down from the origin. Its material leans it away from the sun. */
export function sunShaft(radius: number): Model {
  const model = new Model()
  surface(model, {
    point: (u, v) => around(TURN * u, radius, (v - 1) * (ROOF_HEIGHT - WATER_LEVEL)),
    color: () => [1, 1, 1],
    steps: [32, 1],
    material: 'shaft',
  })
  return model
}

/** A tiled bed, and the water over it. */
export function cistern(x: Vec2, z: Vec2): Model[] {
  const [bed, water] = [new Model(), new Model()]
  const corners = ([west, east]: Vec2, [north, south]: Vec2, y: number): Vec3[] => [
    [west, y, north],
    [east, y, north],
    [east, y, south],
    [west, y, south],
  ]
  for (const row of cut(bed, ...z, 1.6)) {
    for (const column of cut(bed, ...x, 1.6))
      slab(bed, corners(column, row, BED_LEVEL), [0, 1, 0], vary(PALETTE.plaster, bed.random, 0.2, PALETTE.glaze), 0.12)
  }
  const [at, size]: Vec3[] = [
    [(x[0] + x[1]) / 2, BED_LEVEL - 0.6, (z[0] + z[1]) / 2],
    [x[1] - x[0] + 2, 1, z[1] - z[0] + 2],
  ]
  block(bed, { at, size, color: times(PALETTE.glaze, 0.5), material: 'floor' })

  const part = water.part('water')
  const [first, ...others] = corners(x, z, WATER_LEVEL).map((p) =>
    part.vertex(p, [0, 1, 0], [1, 1, 1], [p[0] / 7, p[2] / 7]),
  )
  part.face(first, ...others)
  return [bed, water]
}
