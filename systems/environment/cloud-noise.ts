export const NOISE_SIZE = 128

/**
 * A tile of fractal gradient noise as RGBA floats: in red the value, with a mean of 0 and a variance of 1,
 * and in green and blue the slope of its broad shapes, per three texels.
 */
export function cloudNoise(): Float32Array {
  const data = new Float32Array(NOISE_SIZE * NOISE_SIZE * 4)
  for (let cells = 4, amplitude = 1; cells < NOISE_SIZE; cells *= 2, amplitude *= 0.58)
    addOctave(data, cells, amplitude)
  let squares = 0
  for (let i = 0; i < data.length; i += 4) squares += data[i] ** 2
  const deviation = Math.sqrt(squares) / NOISE_SIZE
  for (let i = 0; i < data.length; i += 4) data[i] /= deviation
  const at = (x: number, y: number): number => ((y & (NOISE_SIZE - 1)) * NOISE_SIZE + (x & (NOISE_SIZE - 1))) * 4
  for (let y = 0; y < NOISE_SIZE; y++) {
    for (let x = 0; x < NOISE_SIZE; x++) {
      data[at(x, y) + 1] = (data[at(x + 2, y)] - data[at(x - 2, y)]) * 0.75
      data[at(x, y) + 2] = (data[at(x, y + 2)] - data[at(x, y - 2)]) * 0.75
    }
  }
  return data
}

function addOctave(data: Float32Array, cells: number, amplitude: number): void {
  let seed = cells * 7919
  const angles = Array.from({ length: cells * cells }, () => (seed = (seed * 48271) % 2147483647))
  const [cosines, sines] = [angles.map(Math.cos), angles.map(Math.sin)]
  for (let i = 0; i < NOISE_SIZE * NOISE_SIZE; i++) {
    const x = (((i % NOISE_SIZE) + 0.5) * cells) / NOISE_SIZE
    const y = ((Math.floor(i / NOISE_SIZE) + 0.5) * cells) / NOISE_SIZE
    for (let corner = 0; corner < 4; corner++) {
      const column = Math.floor(x) + (corner & 1)
      const row = Math.floor(y) + (corner >> 1)
      const cell = (row % cells) * cells + (column % cells)
      data[i * 4] +=
        amplitude * fade(x - column) * fade(y - row) * (cosines[cell] * (x - column) + sines[cell] * (y - row))
    }
  }
}

function fade(offset: number): number {
  return 1 - offset * offset * (3 - 2 * Math.abs(offset))
}
