import type { Color, Vec3 } from 'relievo'
import { add, around, clamp, mix, times, TURN } from '../maths.ts'
import { Model } from './model.ts'
import { PALETTE } from './palette.ts'
import { foliage, tuft } from './plants.ts'
import { lump, surface } from './surfaces.ts'

export const SEA_LEVEL = -2.8

/** A rock in the sea, dark where it is wet, in a ring of foam. The larger ones may carry a shrub. */
export function boulder(model: Model, at: Vec3, radius: number, height = radius * model.random(0.7, 1.15)): void {
  const { random } = model
  const point = lump(model, at, [radius, height, radius], 0.17)
  const dry = times(mix(PALETTE.rock, PALETTE.limestone, random(0, 0.5)), random(0.85, 1))
  const color = (_: number, v: number): Color => mix(PALETTE.weed, dry, clamp(0.35 + 2.2 * v))
  surface(model, {
    point: (u, v) => point(u, 0.44 + 0.56 * v),
    color,
    steps: [7, 3],
    material: 'floor',
    faceted: true,
    collider: 'hull',
  })
  surface(model, {
    point: (u, v) => {
      const [x, , z] = mix(at, point(u, 0.5), 0.85 + (1 - v) * (0.15 + 0.45 / radius))
      return [x, SEA_LEVEL + 0.03, z]
    },
    color: (_, v) => mix(mix(PALETTE.shallows, PALETTE.plaster, 0.25), PALETTE.plaster, v),
    steps: [10, 1],
    material: 'floor',
  })
  if (radius > 1.3 && random() < 0.6) {
    foliage(
      model,
      add(at, [0, 0.9 * height, 0]),
      [0.8, 0.5, 0.8],
      PALETTE.cypress,
      random() < 0.25 ? PALETTE.blossom : PALETTE.lime,
      false,
    )
  }
}

/** A crag with a flat, grassy top at y = 0. */
export function islet(radius: number): Model {
  const model = new Model(radius)
  const { random } = model
  const rim = (u: number): number =>
    radius * (1 + 0.1 * Math.sin(3 * TURN * u + radius) + 0.06 * Math.sin(7 * TURN * u))
  surface(model, {
    point: (u, v) =>
      around(
        TURN * u,
        rim(u) + (1 - v) * (0.9 + 0.4 * Math.sin(5 * TURN * u + 9 * v)),
        (1 - v) * (SEA_LEVEL - 0.3) - 0.15,
      ),
    color: (u, v) => times(mix(PALETTE.rock, PALETTE.limestone, 0.6 * v), 0.9 + 0.1 * Math.sin(40 * u)),
    steps: [14, 3],
    material: 'floor',
    faceted: true,
    collider: 'hull',
  })
  surface(model, {
    point: (u, v) => around(TURN * u, rim(u) * (1 - v), v === 0 ? -0.15 : 0),
    color: (u, v) => mix(PALETTE.pine, PALETTE.lime, 0.45 + 0.3 * Math.sin(4 * TURN * u + 5 * v)),
    steps: [14, 4],
    material: 'floor',
  })
  for (let i = 0; i < 3 * radius; i++) {
    const u = (i + random()) / (3 * radius)
    boulder(model, around(TURN * u, rim(u) + random(0.6, 1.5), SEA_LEVEL), random(0.8, 1.9))
    tuft(model, around(TURN * u, rim(u) * random(0.6, 0.9)))
    if (i % 2) foliage(model, around(TURN * u, rim(u) * 0.9), [0.8, 0.5, 0.8], PALETTE.cypress, PALETTE.lime, false)
  }
  return model
}

/** Mountains for the horizon, all around, which the fog turns into layers. */
export function farIslands(): Model {
  const model = new Model(5)
  const { random } = model
  for (let i = 0; i < 22; i++) {
    const centre = around((TURN * (i + random())) / 22, random(260, 480), SEA_LEVEL - 1)
    const [radius, height, phase] = [random(30, 80), random(9, 30), random(0, 9)]
    surface(model, {
      point: (u, v) => {
        const ridges = 1 + 0.22 * Math.sin(3 * TURN * u + phase) + 0.12 * Math.sin(5 * TURN * u + 9 * v + phase)
        return add(
          centre,
          around(
            TURN * u,
            radius * (1 - v) * ridges,
            height * (0.6 * v + 0.4 * v ** 3) * (1 + (1 - v) * (ridges - 1) * 3),
          ),
        )
      },
      color: (_, v) => mix(PALETTE.rock, PALETTE.cypress, clamp(2.5 * v)),
      steps: [14, 4],
      faceted: true,
    })
  }
  return model
}
