import type { Color, Vec3 } from 'relievo'
import { add, around, clamp, cross, mix, times, TURN, unit } from '../maths.ts'
import { Model } from './model.ts'
import { PALETTE } from './palette.ts'
import { lathe, lump, pole, surface } from './surfaces.ts'

/** A mass of leaves: a solid core, with loose leaves that share its normals and so shade as one soft shape. */
export function foliage(model: Model, at: Vec3, radii: Vec3, dark: Color, light: Color, solid = true): void {
  const { random } = model
  const point = lump(model, at, radii, 0.12)
  const color = (_: number, v: number): Color => mix(dark, light, clamp(1.1 * v - 0.4))
  surface(model, { point, color, steps: [7, 5], collider: solid ? 'hull' : undefined })

  const part = model.part('matt')
  const girth = (radii[0] + radii[1] + radii[2]) / 3
  for (let i = 0; i < 25 + 70 * girth; i++) {
    const v = Math.acos(random(-1, 0.6)) / Math.PI
    const root = point(random(), v)
    const scatter = (): Vec3 => [random(-1, 1), random(-1, 1), random(-1, 1)]
    const normal = unit(add(unit(add(root, at, -1)), [0, 0.4, 0]))
    const facing = unit(add(normal, scatter(), 0.55))
    const along = times(unit(cross(facing, scatter())), (0.085 + 0.11 * girth) * random(0.8, 1.3))
    const across = times(cross(facing, along), 0.62)
    const tint = mix(dark, light, clamp(1.2 * v + random(-0.35, 0.3)))
    const [first, ...others] = [along, across, times(along, -1), times(across, -1)].map((offset) =>
      part.vertex(add(add(root, normal, 0.04), offset), mix(normal, facing, 0.4), tint),
    )
    part.face(first, ...others)
  }
}

export function cypress(height = 6): Model {
  const model = new Model(height)
  pole(model, [0, -0.3, 0], [0, 1.5, 0], 0.16, PALETTE.wood)
  ;[0.72, 0.78, 0.66, 0.48, 0.26].forEach((girth, i) => {
    const at: Vec3 = [model.random(-0.06, 0.06), height * (0.24 + 0.16 * i), 0]
    const radius = (girth * height) / 6
    foliage(
      model,
      at,
      [radius, height * 0.16, radius],
      times(PALETTE.cypress, 0.7),
      mix(PALETTE.cypress, PALETTE.pine, 0.25 + 0.12 * i),
    )
  })
  return model
}

/** An umbrella pine, whose crown gives a pool of shade about 6 m across. */
export function pine(seed = 1, [dark, light] = [PALETTE.cypress, mix(PALETTE.pine, PALETTE.lime, 0.5)]): Model {
  const model = new Model(seed)
  const { random } = model
  const [knee, fork]: Vec3[] = [
    [0.25, 1.5, 0.1],
    [0.05, 2.9, 0],
  ]
  lathe(model, {
    profile: [
      [0.85, -0.1],
      [0.85, 0.16],
      [0.78, 0.22],
      [0.62, 0.22],
      [0.6, 0.14],
    ],
    color: PALETTE.marble,
  })
  lathe(model, {
    profile: [
      [0.62, 0.14],
      [0, 0.24],
    ],
    color: PALETTE.earth,
    solid: false,
  })
  pole(model, [0, 0, 0], add(knee, [0, 0.05, 0]), 0.3, PALETTE.wood, 0.22)
  pole(model, knee, fork, 0.22, PALETTE.wood, 0.18)
  foliage(model, [0, 4.9, 0], [1.7, 0.85, 1.7], dark, light)
  for (let i = 0; i < 6; i++) {
    const tip = around((TURN * i) / 6 + random(-0.2, 0.2), random(1.7, 2), random(4.1, 4.5))
    const radius = random(1.15, 1.45)
    pole(model, add(fork, [0, -0.2, 0]), tip, 0.11, PALETTE.wood, 0.05)
    foliage(model, tip, [radius, 0.65, radius], dark, light)
  }
  return model
}

/** A flowering creeper that spills down from a point, over a wall of the given thickness. */
export function creeper(model: Model, at: Vec3, thickness: number): void {
  const { random } = model
  const bloom = mix(PALETTE.blossom, PALETTE.canvas, 0.06)
  for (let i = -1; i <= 1; i++) {
    const place = add(at, [random(-0.4, 0.4), random(0, 0.12), 0.33 * i * thickness])
    foliage(model, place, [0.55, 0.34, 0.45], times(PALETTE.blossom, 0.45), bloom)
  }
  for (const side of [-1, 1]) {
    for (let i = 0; i < 3; i++) {
      const radius = 0.52 - 0.12 * i
      const place = add(at, [random(-0.45, 0.45), -0.35 - 0.5 * i, (side * thickness) / 2])
      const [dark, light] = random() < 0.3 ? [PALETTE.cypress, PALETTE.lime] : [times(PALETTE.blossom, 0.5), bloom]
      foliage(model, place, [radius, 0.45, 0.24], dark, light)
    }
  }
}

/** Blades of grass, now and then with flowers. The ball rolls through them. */
export function tuft(model: Model, at: Vec3): void {
  const { random } = model
  const part = model.part('matt')
  const petals = random() < 0.3 && [PALETTE.coral, PALETTE.plaster, PALETTE.saffron][Math.floor(random(0, 3))]
  for (let i = 0; i < 9; i++) {
    const angle = random(0, TURN)
    const root = add(at, around(angle, random(0, 0.18)))
    const tip = add(root, around(angle, random(0.05, 0.25), random(0.18, 0.42)))
    const edge = around(random(0, TURN), 0.04)
    const blade = [add(root, edge), add(root, edge, -1), tip].map((corner) =>
      part.vertex(corner, [0, 1, 0], corner === tip ? PALETTE.lime : PALETTE.pine),
    )
    part.indices.push(...blade, ...blade.toReversed())
    if (!petals || i > 3) continue
    const [first, ...others] = [0, 1, 2, 3, 4].map((k) =>
      part.vertex(add(tip, around((TURN * k) / 5, 0.06)), [0, 1, 0], petals),
    )
    part.face(first, ...others)
  }
}

/** A terracotta jar with a shrub in it. */
export function urn(seed = 1): Model {
  const model = new Model(seed)
  const profile = [
    [0.22, 0],
    [0.4, 0.3],
    [0.46, 0.58],
    [0.32, 0.86],
    [0.39, 0.95],
    [0, 0.95],
  ] as const
  lathe(model, { profile: [...profile], color: PALETTE.terracotta })
  foliage(model, [0, 1.2, 0], [0.5, 0.4, 0.5], PALETTE.pine, seed % 2 ? PALETTE.blossom : PALETTE.lime)
  return model
}
