import type { Vec3 } from 'relievo'
import { add, around, lerp, times, TURN } from '../maths.ts'
import { Model } from './model.ts'
import { PALETTE, vary } from './palette.ts'
import { block, cut, slab } from './stones.ts'
import { lathe, pole, surface } from './surfaces.ts'

export const LANTERN_FLAME: Vec3 = [0, 1.85, 0]

/** A stone post with a caged flame. */
export function lanternPost(): Model {
  const model = new Model(6)
  block(model, { at: [0, 0.15, 0], size: [0.7, 0.3, 0.7], color: PALETTE.sandstone })
  block(model, { at: [0, 0.85, 0], size: [0.44, 1.1, 0.44], taper: [0.8, 0.8], color: PALETTE.marble })
  block(model, { at: [0, 1.48, 0], size: [0.6, 0.16, 0.6], color: PALETTE.marble, bevel: 0.03 })
  const cage = { at: LANTERN_FLAME, sides: 4, faceted: true, solid: false }
  lathe(model, {
    ...cage,
    profile: [
      [0.2, -0.3],
      [0.3, 0.25],
    ],
    color: [1, 1, 1],
    material: 'flame',
  })
  lathe(model, {
    ...cage,
    profile: [
      [0, 0.25],
      [0.42, 0.25],
      [0.1, 0.48],
      [0, 0.7],
    ],
    color: PALETTE.iron,
    material: 'matt',
  })
  for (let i = 0.5; i < 4; i++) {
    const corner = (radius: number, y: number): Vec3 => add(LANTERN_FLAME, around((TURN * i) / 4, radius, y))
    pole(model, corner(0.2, -0.3), corner(0.3, 0.25), 0.025, PALETTE.iron)
  }
  return model
}

/** A round tower of banded stone. */
export function tower(height: number, radius = 1.2): Model {
  const model = new Model(height)
  const radiusAt = (y: number): number => radius * lerp(1, 0.7, y / height)
  cut(model, -0.2, height, 0.7).forEach(([from, to], course) => {
    for (let i = 0; i < 10; i++) {
      const angle = (step: number): number => (TURN * (i + step + course / 2)) / 10
      const corner = (step: number, y: number): Vec3 => around(angle(step), radiusAt(y), y)
      const color = vary(course % 4 === 2 ? PALETTE.terracotta : PALETTE.marble, model.random, 0.14)
      slab(
        model,
        [corner(0, from), corner(1, from), corner(1, to), corner(0, to)],
        around(angle(0.5), 1),
        color,
        0.06,
        'stone',
      )
    }
  })
  lathe(model, {
    profile: [
      [0.9 * radius, -0.2],
      [0.9 * radiusAt(height), height],
    ],
    color: PALETTE.rock,
  })
  const top = radiusAt(height)
  lathe(model, {
    profile: [
      [0.9 * top, height - 0.3],
      [top + 0.15, height],
      [top + 0.15, height + 0.15],
      [0, height + 0.15],
    ],
    color: PALETTE.limestone,
  })
  return model
}

/** A searchlight's drum and the haze of its beam, which leave the origin along −Z. It has no collider and casts no shadow. */
export function searchlightHead(angle: number, reach: number): Model {
  const model = new Model(7)
  const ring = (u: number, radius: number, z: number): Vec3 => [
    radius * Math.cos(TURN * u),
    radius * Math.sin(TURN * u),
    z,
  ]
  surface(model, {
    point: (u, v) => ring(u, 0.55 * Math.sqrt(1 - v * v), 1.1 * v - 0.5),
    color: () => PALETTE.brass,
    steps: [14, 5],
    material: 'metal',
  })
  surface(model, {
    point: (u, v) => ring(u, 0.55 * v, -0.65 + 0.15 * v * v),
    color: () => [1, 1, 1],
    steps: [14, 2],
    material: 'lens',
  })
  // Cones inside each other add up to a beam that is densest along its axis.
  for (const share of [0.5, 0.75, 0.95]) {
    surface(model, {
      point: (u, v) => ring(-u, share * lerp(0.5, reach * Math.tan(angle), v), -lerp(0.5, reach, v)),
      color: (_, v) => [...times(PALETTE.beam, 0.9), 0.1 * (1 - v) ** 1.6],
      steps: [20, 5],
      material: 'haze',
    })
  }
  return model
}
