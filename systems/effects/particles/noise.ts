import { scramble } from './birth.ts'

export const NOISE_SIDE = 128

/** RGBA bytes that tile: in each channel, four octaves of Perlin's gradient noise about the middle value. */
export function noiseBytes(): Uint8Array {
  const sums = new Float32Array(4 * NOISE_SIDE * NOISE_SIDE)
  for (let channel = 0; channel < 4; channel++) {
    for (let cells = 4; cells <= 32; cells *= 2) addOctave(sums, channel, cells)
  }
  return new Uint8Array(Uint8ClampedArray.from(sums, (sum) => 255 * (0.5 + 0.75 * sum)).buffer)
}

function addOctave(sums: Float32Array, channel: number, cells: number): void {
  const angles = Array.from({ length: cells * cells }, (_, i) => scramble(4 * (64 * i + cells) + channel))
  const [slopesX, slopesY] = [angles.map(Math.cos), angles.map(Math.sin)]
  const ease = (t: number): number => t * t * (3 - 2 * t)
  for (let texel = 0; texel < NOISE_SIDE * NOISE_SIDE; texel++) {
    const x = (((texel % NOISE_SIDE) + 0.5) * cells) / NOISE_SIDE
    const y = ((Math.floor(texel / NOISE_SIDE) + 0.5) * cells) / NOISE_SIDE
    for (let corner = 0; corner < 4; corner++) {
      const column = Math.floor(x) + (corner & 1)
      const row = Math.floor(y) + (corner >> 1)
      const at = (row % cells) * cells + (column % cells)
      const weight = ease(1 - Math.abs(x - column)) * ease(1 - Math.abs(y - row))
      sums[4 * texel + channel] += (4 / cells) * weight * (slopesX[at] * (x - column) + slopesY[at] * (y - row))
    }
  }
}
