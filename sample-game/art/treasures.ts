import type { Vec2 } from 'relievo'
import { around, mix, times, TURN } from '../maths.ts'
import { wall } from './masonry.ts'
import { Model } from './model.ts'
import { PALETTE, vary } from './palette.ts'
import { block } from './stones.ts'
import { lathe, surface } from './surfaces.ts'

/** Cut glass. */
export function gemStone(): Model {
  const model = new Model()
  const profile: Vec2[] = [
    [0, -0.55],
    [0.48, 0.08],
    [0.48, 0.15],
    [0.28, 0.42],
    [0, 0.42],
  ]
  lathe(model, { profile, color: [1, 1, 1], sides: 8, material: 'gem', faceted: true, solid: false })
  return model
}

/** The brass ring on the floor under a pick-up. */
export function pickupRing(): Model {
  const model = new Model()
  const flat = { sides: 28, solid: false }
  lathe(model, {
    ...flat,
    profile: [
      [0.95, 0],
      [0.9, 0.07],
      [0.78, 0.07],
      [0.74, 0.05],
    ],
    color: PALETTE.brass,
    material: 'metal',
  })
  lathe(model, {
    ...flat,
    profile: [
      [0.74, 0.05],
      [0, 0.05],
    ],
    color: PALETTE.plaster,
  })
  return model
}

/** The way out: an arch in the XY plane, between stepped towers and under a brass sun. */
export function gateway(): Model {
  const model = wall({ length: 6.2, height: 5.4, thickness: 1.6, arches: 1, creepers: 1, color: PALETTE.marble })
  for (const x of [-3.7, 3.7]) {
    for (let i = 0; i < 6; i++) {
      const side = 1.9 - 0.12 * i
      const color = vary(i === 4 ? PALETTE.glaze : PALETTE.limestone, model.random, 0.14)
      block(model, { at: [x, 0.55 + 1.1 * i, 0], size: [side, 1.11, side + 0.4], color })
    }
    lathe(model, {
      at: [x, 6.6, 0],
      profile: [
        [0.95, 0],
        [0, 1.1],
      ],
      sides: 4,
      faceted: true,
      color: PALETTE.brass,
      material: 'metal',
    })
  }
  for (const side of [-1, 1]) {
    surface(model, {
      point: (u, v) => {
        const [x, , y] = around(side * TURN * u, v * (v < 1 ? 1.3 : 1.12 + 0.25 * Math.cos(12 * TURN * u)))
        return [x, 6.8 + y, side * 0.3 * (1 - v * v)]
      },
      color: () => PALETTE.brass,
      steps: [24, 2],
      material: 'metal',
      faceted: true,
    })
  }
  return model
}

/** The light that fills the gateway once it is open. */
export function gateVeil(): Model {
  const model = new Model()
  surface(model, {
    point: (u, v) => [3.6 * u - 1.8, v * (2.4 + 1.8 * Math.sqrt(Math.max(0, 1 - (2 * u - 1) ** 2))), 0],
    color: (u, v) => [
      ...times(mix(PALETTE.gem, [1, 1, 1], 0.35 * (1 - v)), 2.2),
      0.35 + 0.5 * Math.max(1 - v, (2 * u - 1) ** 4),
    ],
    steps: [16, 4],
    material: 'haze',
  })
  return model
}
