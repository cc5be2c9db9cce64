import { createTexture, type Texture, type Vec3 } from 'relievo'
import { add, clamp, createRandom, lerp, mix, times, TURN, unit } from '../maths.ts'

const SIZE = 256

/** A value for each point of a square that tiles, with `u` and `v` from 0 to 1. */
type Field = (u: number, v: number) => number

function noise(cells: number, seed: number): Field {
  const random = createRandom(seed)
  const values = Array.from({ length: cells * cells }, () => random(-1, 1))
  const at = (x: number, y: number): number => values[(x % cells) + (y % cells) * cells]
  const smooth = (t: number): number => t * t * (3 - 2 * t)
  return (u, v) => {
    const [x, y] = [Math.floor(u * cells), Math.floor(v * cells)]
    const [s, t] = [smooth(u * cells - x), smooth(v * cells - y)]
    return lerp(lerp(at(x, y), at(x + 1, y), s), lerp(at(x, y + 1), at(x + 1, y + 1), s), t)
  }
}

function paint(color: (u: number, v: number) => Vec3): Texture {
  const data = new Uint8ClampedArray(SIZE * SIZE * 4).fill(255)
  for (let i = 0; i < SIZE * SIZE; i++)
    data.set(times(color((i % SIZE) / SIZE, Math.floor(i / SIZE) / SIZE), 255), 4 * i)
  return createTexture({ width: SIZE, height: SIZE, data })
}

function bumps(height: Field, strength: number): Texture {
  return paint((u, v) => {
    const here = height(u, v)
    const slope: Vec3 = [here - height(u + 1 / SIZE, v), height(u, v + 1 / SIZE) - here, 1 / strength]
    return add([0.5, 0.5, 0.5], unit(slope), 0.5)
  })
}

const [broad, middling, fine, grain] = [5, 13, 37, 97].map((cells) => noise(cells, cells))
const pits: Field = (u, v) => clamp(3 * (0.6 * fine(u, v) + 0.5 * grain(u, v) + 0.4 * broad(u, v) - 0.65))

/** Stains and pits. It is nearly white: each stone's own colour is in its vertices. */
export const stoneColor = paint((u, v) => {
  const stain = 0.035 * broad(u, v) + 0.025 * middling(u, v) + 0.012 * grain(u, v) - 0.13 * pits(u, v)
  return [0.96 + 0.8 * stain, 0.96 + stain, 0.96 + 1.3 * stain]
})

export const stoneBumps = bumps((u, v) => 1.2 * middling(u, v) + 0.35 * fine(u, v) - 0.5 * pits(u, v), 0.55)

export const ripples = bumps((u, v) => 3 * broad(u, v) + 1.1 * middling(u, v) + 0.15 * fine(u, v), 1)

/** Stripes that wind from pole to pole, so that the ball can be seen to roll. `ink` is in sRGB. */
export function ballPattern(ink: Vec3): Texture {
  return paint((u, v) => mix([1, 1, 1], ink, clamp(0.5 + 12 * Math.sin(TURN * (4 * u + 1.5 * v)))))
}
