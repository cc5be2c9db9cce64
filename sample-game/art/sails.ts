import type { Color, Vec3 } from 'relievo'
import { add, around, DEGREE, lerp, mix, times, TURN } from '../maths.ts'
import { Model } from './model.ts'
import { PALETTE, vary } from './palette.ts'
import { block } from './stones.ts'
import { cloth, lathe, pole, surface } from './surfaces.ts'

function striped(color: Color, count: number): Color[] {
  return Array.from({ length: count }, (_, i) => (i % 2 ? PALETTE.canvas : color))
}

/** A cloth roof on four poles. */
export function awning(width: number, depth: number, color = PALETTE.coral): Model {
  const model = new Model(width)
  const [x, z] = [width / 2, depth / 2]
  const corners: Vec3[] = [
    [-x, 3.3, z],
    [x, 3.3, z],
    [x, 3.7, -z],
    [-x, 3.7, -z],
  ]
  cloth(model, corners, [0, -0.45, 0], striped(color, 2 * Math.round(x * 1.4) + 1))
  for (const corner of corners) {
    const foot: Vec3 = [corner[0], 0, corner[2]]
    block(model, { at: add(foot, [0, 0.2, 0]), size: [0.5, 0.4, 0.5], color: vary(PALETTE.sandstone, model.random) })
    pole(model, foot, add(corner, [0, 0.25, 0]), 0.09, PALETTE.wood)
    lathe(model, {
      at: corner,
      profile: [
        [0.09, 0.22],
        [0.15, 0.34],
        [0, 0.6],
      ],
      sides: 8,
      color: PALETTE.brass,
      material: 'metal',
      solid: false,
    })
  }
  pole(model, corners[0], corners[1], 0.06, PALETTE.wood)
  pole(model, corners[2], corners[3], 0.06, PALETTE.wood)
  return model
}

/** A mast with level sails, made to turn about Y. Their shadows are wedges to ride around. */
export function millWheel(radius: number, color = PALETTE.coral, height = 4.6): Model {
  const model = new Model(radius)
  const sails = 3
  pole(model, [0, 0, 0], [0, height + 2.2, 0], 0.26, PALETTE.wood, 0.12)
  lathe(model, {
    profile: [
      [0.3, height - 0.4],
      [0.6, height - 0.12],
      [0.6, height + 0.12],
      [0.22, height + 0.4],
    ],
    color: PALETTE.brass,
    material: 'metal',
  })
  cloth(
    model,
    [
      [0, height + 2.15, 0],
      [0, height + 1.65, 0],
      [1.3, height + 1.85, 0],
      [1.3, height + 1.9, 0],
    ],
    [0, 0, 0.15],
    [color],
  )
  for (let i = 0; i < sails; i++) {
    model.piece = i + 1
    const [leading, trailing] = [(TURN * i) / sails, (TURN * i) / sails - 48 * DEGREE]
    const [a, b] = [around(leading, radius, height + 0.25), around(trailing, radius, height - 0.2)]
    const [rootA, rootB] = [around(leading, 0.9, height), around(trailing, 0.9, height)]
    cloth(model, [rootA, a, b, rootB], [0, -0.35, 0], striped(color, 9))
    for (const tip of [a, b]) {
      pole(model, [0, height, 0], mix([0, height, 0], tip, 1.05), 0.09, PALETTE.wood, 0.05)
      pole(model, [0, height + 1.6, 0], mix([0, height, 0], tip, 0.75), 0.018, PALETTE.thatch)
    }
  }
  return model
}

export const WINDMILL_HUB: Vec3 = [0, 5.9, 2.7]

/** A whitewashed tower under thatch. Its door and its hub face +Z. */
export function windmillTower(): Model {
  const model = new Model(2)
  lathe(model, {
    profile: [
      [2.3, -0.3],
      [2.25, 0.6],
      [2.05, 0.65],
    ],
    color: PALETTE.sandstone,
    sides: 20,
  })
  lathe(model, {
    profile: [
      [2.1, 0.6],
      [1.8, 5.4],
    ],
    color: PALETTE.plaster,
    sides: 20,
  })
  for (let i = 0; i < 4; i++) {
    const [radius, y] = [2.2 - 0.52 * i, 5.3 + 0.55 * i]
    const color = vary(PALETTE.thatch, model.random, 0.2)
    lathe(model, {
      profile: [
        [radius - 0.3, y],
        [radius, y],
        [Math.max(radius - 0.68, 0), y + 0.72],
      ],
      color,
      sides: 20,
      faceted: true,
    })
  }
  const joinery = { color: PALETTE.indigo, material: 'matt', solid: false } as const
  block(model, { at: [0, 1, 2.05], size: [0.95, 2, 0.5], ...joinery })
  for (const x of [-1.8, 1.8]) block(model, { at: [x, 3.7, 0], size: [0.3, 0.75, 0.55], ...joinery })
  pole(model, [0, WINDMILL_HUB[1], 0], add(WINDMILL_HUB, [0, 0, 1.2]), 0.16, PALETTE.wood, 0.08)
  return model
}

/** A wheel of jibs, made to turn about Z. */
export function windmillSails(): Model {
  const model = new Model(3)
  const spokes = 8
  const tip = (i: number, reach = 4.6): Vec3 => [
    reach * Math.cos((TURN * i) / spokes),
    reach * Math.sin((TURN * i) / spokes),
    0,
  ]
  for (let i = 0; i < spokes; i++) {
    const clew = add(tip(i + 0.75, 3.7), [0, 0, -0.3])
    pole(model, [0, 0, 0], tip(i, 4.8), 0.06, PALETTE.wood)
    pole(model, tip(i), tip(i + 1), 0.018, PALETTE.thatch)
    pole(model, tip(i), [0, 0, 1.2], 0.018, PALETTE.thatch)
    cloth(
      model,
      [tip(i, 0.8), tip(i), clew, mix(clew, tip(i, 0.8), 0.03)],
      [0, 0, -0.2],
      [i % 4 ? PALETTE.canvas : PALETTE.coral],
    )
  }
  return model
}

/** A double-ended ferry along Z, whose waterline is at y = 0. Its sail is a travelling wall of shade. */
export function ferry(color: Color): Model {
  const model = new Model(4)
  const hull = (u: number, across: number, depth: number): Vec3 => {
    const end = 2 * u - 1
    return [1.5 * (1 - end * end) * across, lerp(1 + 1.1 * end ** 4, -0.5, depth), 5.2 * end]
  }
  surface(model, {
    point: (u, v) => hull(u, Math.cos(Math.PI * (1 - v)) * -1, Math.sin(Math.PI * v)),
    color: (_, v) => (Math.abs(v - 0.5) > 0.42 ? PALETTE.glaze : PALETTE.plaster),
    steps: [12, 12],
    faceted: true,
  })
  surface(model, { point: (u, v) => hull(u, 2 * v - 1, 0.08), color: () => times(PALETTE.thatch, 0.8), steps: [12, 1] })
  pole(model, [0, 0.5, 0], [0, 10.2, 0], 0.14, PALETTE.wood, 0.07)
  const corners: Vec3[] = [
    [0.2, 2.2, 3.8],
    [0.2, 2.2, -3.8],
    [0.2, 9.6, -3.2],
    [0.2, 8.2, 3.6],
  ]
  cloth(model, corners, [0.8, 0, 0], striped(color, 7))
  pole(model, corners[0], corners[1], 0.07, PALETTE.wood)
  pole(model, corners[2], corners[3], 0.07, PALETTE.wood)
  return model
}
