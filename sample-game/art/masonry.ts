import type { Color, Vec2 } from 'relievo'
import { add, around, clamp, lerp, times, turn, TURN } from '../maths.ts'
import { Model } from './model.ts'
import { PALETTE, vary } from './palette.ts'
import { creeper, tuft } from './plants.ts'
import { block, cut } from './stones.ts'
import { lathe, surface } from './surfaces.ts'

const COURSE = 0.6

export interface Wall {
  length: number
  /** Rounded to whole courses of 0.6 m. */
  height: number
  thickness?: number
  /** How many arches pierce it. */
  arches?: number
  /** The share of its height that has fallen at its −X and +X ends. */
  ruin?: Vec2
  creepers?: number
  color?: Color
}

/** A wall or an arcade along X, laid stone by stone. */
export function wall(options: Wall): Model {
  const { length, thickness = 1.2, arches = 0, ruin = [0, 0], creepers = 0, color = PALETTE.limestone } = options
  const model = new Model(length + 3 * options.height + ruin[0])
  const { random } = model
  const height = COURSE * Math.round(options.height / COURSE)
  const pier = 1.3
  const bay = (length - pier) / Math.max(arches, 1)
  const radius = (bay - pier) / 2
  const spring = COURSE * Math.floor((height - radius - 0.65) / COURSE)
  const centres = Array.from({ length: arches }, (_, i) => bay * (i - (arches - 1) / 2))
  const fallen = (share: number, fromEnd: number): number =>
    share * height * clamp(1 - fromEnd / Math.min(5, length * 0.6))
  const topAt = (x: number): number => height - fallen(ruin[0], length / 2 + x) - fallen(ruin[1], length / 2 - x)
  // An arcade comes apart in the middle of its piers, and any other wall every few metres.
  const pieces = arches || Math.ceil(length / 4)
  const pieceAt = (x: number): number => clamp(Math.floor((x / (length - pier) + 0.5) * pieces), 0, pieces - 1)

  for (let y = 0; y < height - 0.01; y += COURSE) {
    const gap = y < spring ? radius : Math.sqrt(Math.max(0, (radius + 0.08) ** 2 - (y - spring) ** 2))
    const edges = [-length / 2, ...(gap > 0 ? centres.flatMap((x) => [x - gap, x + gap]) : []), length / 2]
    const trim = y === 0 || (arches > 0 && Math.abs(y + COURSE - spring) < 0.01)
    for (let i = 0; i < edges.length; i += 2) {
      for (const [from, to] of cut(model, edges[i], edges[i + 1], 1.25)) {
        const x = (from + to) / 2
        if (y + COURSE / 2 > topAt(x)) continue
        model.piece = pieceAt(x)
        const proud = trim ? 0.14 : 0
        block(model, {
          at: [x, y + COURSE / 2, random(-0.02, 0.02)],
          size: [to - from + proud + 0.01, COURSE + 0.01, thickness + proud + random(-0.03, 0.03)],
          color: vary(y === 0 ? PALETTE.sandstone : color, random, 0.16),
        })
        if (y === 0 && random() < 0.7)
          tuft(model, [random(from, to), 0, Math.sign(random(-1, 1)) * (thickness / 2 + 0.15)])
      }
    }
  }
  for (const [from, to] of cut(model, -length / 2 - 0.15, length / 2 + 0.15, 1.5)) {
    if (Math.min(topAt(from), topAt(to)) < height - 0.25) continue
    const at = [(from + to) / 2, height + 0.13, 0] as const
    model.piece = pieceAt(at[0])
    block(model, { at, size: [to - from, 0.28, thickness + 0.36], color: vary(PALETTE.marble, random) })
  }
  for (const x of centres) {
    model.piece = pieceAt(x)
    archRing(model, x, spring, radius, thickness + 0.16)
  }
  for (let i = 0; i < creepers; i++) {
    const x = length * ((i + random(0.2, 0.8)) / creepers - 0.5)
    model.piece = pieceAt(x)
    creeper(model, [x, topAt(x) + 0.2, 0], thickness + 0.3)
  }
  return model
}

/** The wedge-shaped stones of an arch, red and white by turns. */
function archRing(model: Model, x: number, spring: number, radius: number, thickness: number): void {
  const count = 2 * Math.round(radius * 2.6) + 1
  const wedge = Math.PI / count
  for (let i = 0; i < count; i++) {
    const depth = i === (count - 1) / 2 ? 0.85 : 0.68
    const angle = (i + 0.5) * wedge - Math.PI / 2
    const inner = radius - 0.04
    block(model, {
      at: [x + Math.sin(angle) * (inner + depth / 2), spring + Math.cos(angle) * (inner + depth / 2), 0],
      size: [2 * inner * Math.tan(wedge / 2), depth, thickness + (depth - 0.68)],
      taper: [1 + depth / inner, 1],
      rotation: turn(0, 0, -angle),
      color: vary(i % 2 ? PALETTE.marble : PALETTE.terracotta, model.random),
      bevel: 0.04,
    })
  }
}

/** A fluted column of drums. A broken one has lost its capital. */
export function column(height: number, radius = 0.55, broken = false): Model {
  const model = new Model(height + radius)
  const { random } = model
  const marble = (): Color => vary(PALETTE.marble, random, 0.12)
  block(model, { at: [0, 0.15, 0], size: [2.5 * radius, 0.3, 2.5 * radius], color: vary(PALETTE.sandstone, random) })
  lathe(model, {
    profile: [
      [1.12 * radius, 0.3],
      [1.2 * radius, 0.4],
      [1.12 * radius, 0.5],
      [0.8 * radius, 0.55],
    ],
    color: marble(),
    sides: 16,
  })
  const neck = broken ? height : height - 0.65
  const radiusAt = (y: number): number => radius * (1 - 0.022 * y)
  for (const [from, to] of cut(model, 0.5, neck, 1.3)) {
    const [color, slip] = [marble(), around(random(0, TURN), 0.025)]
    surface(model, {
      point: (u, v) => {
        const y = lerp(from, to, v)
        return add(slip, around(TURN * u, radiusAt(y) * (0.965 + 0.035 * Math.cos(14 * TURN * u)), y))
      },
      color: () => color,
      steps: [28, 1],
      material: 'stone',
      faceted: true,
      collider: 'hull',
    })
    lathe(model, {
      at: slip,
      profile: [
        [radiusAt(to), to - 0.02],
        [0, to + 0.03],
      ],
      color: times(color, 0.85),
      sides: 14,
      solid: false,
    })
  }
  tuft(model, [1.3 * radius, 0, 0.7 * radius])
  if (broken) return model
  const top = radiusAt(neck)
  lathe(model, {
    profile: [
      [top, neck - 0.05],
      [1.04 * top, neck + 0.1],
    ],
    color: PALETTE.glaze,
    sides: 16,
    solid: false,
  })
  lathe(model, {
    profile: [
      [top, neck + 0.1],
      [1.4 * top, neck + 0.36],
    ],
    color: marble(),
    sides: 16,
  })
  block(model, { at: [0, height - 0.15, 0], size: [2.9 * top, 0.3, 2.9 * top], color: marble() })
  return model
}

/** A beam of stone along X, for columns to carry. Its underside is at y = 0. */
export function lintel(length: number, depth = 1.3): Model {
  const model = new Model(length)
  const { random } = model
  for (const [from, to] of cut(model, -length / 2, length / 2, 3)) {
    const [x, span] = [(from + to) / 2, to - from]
    block(model, { at: [x, 0.3, 0], size: [span, 0.6, depth], color: vary(PALETTE.marble, random) })
    block(model, {
      at: [x, 0.72, 0],
      size: [span, 0.26, depth - 0.1],
      color: vary(PALETTE.terracotta, random),
      bevel: 0.02,
    })
    block(model, { at: [x, 0.96, 0], size: [span + 0.1, 0.24, depth + 0.4], color: vary(PALETTE.marble, random) })
  }
  creeper(model, [random(-0.3, 0.3) * length, 1.1, 0], depth + 0.3)
  return model
}

/** A tapering pillar on two steps, with a brass tip. */
export function obelisk(height: number, width = 2): Model {
  const model = new Model(height * width)
  const { random } = model
  const widthAt = (y: number): number => width * lerp(1, 0.6, y / height)
  block(model, { at: [0, 0.15, 0], size: [width + 0.7, 0.3, width + 0.7], color: vary(PALETTE.marble, random) })
  block(model, { at: [0, 0.45, 0], size: [width + 0.3, 0.3, width + 0.3], color: vary(PALETTE.terracotta, random) })
  for (const [from, to] of cut(model, 0.6, height, 1.3)) {
    const [side, narrowing] = [widthAt(from), widthAt(to) / widthAt(from)]
    const color = vary(PALETTE.limestone, random, 0.16)
    block(model, {
      at: [0, (from + to) / 2, 0],
      size: [side, to - from + 0.02, side],
      taper: [narrowing, narrowing],
      color,
    })
  }
  const corner = widthAt(height) * Math.SQRT1_2
  lathe(model, {
    profile: [
      [corner, height - 0.03],
      [0, height + width * 0.55],
    ],
    sides: 4,
    faceted: true,
    color: PALETTE.brass,
    material: 'metal',
  })
  return model
}

/** A few fallen stones. */
export function rubble(seed: number): Model {
  const model = new Model(seed)
  const { random } = model
  for (let i = 0; i < 4; i++) {
    const size = 1 - 0.2 * i
    const at = around(2.4 * i + seed, i === 0 ? 0 : random(0.8, 1.1), 0.22 * size)
    const rotation = turn(random(0, TURN), random(-0.15, 0.15), random(-0.2, 0.2))
    block(model, {
      at,
      size: [1.1 * size, 0.6 * size, 0.75 * size],
      rotation,
      color: vary(PALETTE.limestone, random, 0.18),
      bevel: 0.07,
    })
    tuft(model, around(2.4 * i + seed + 1, 0.8))
  }
  return model
}
