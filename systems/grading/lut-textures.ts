import type { Lut, LutTable } from '../../src/assets/lut/lut.ts'
import type { Device } from '../../src/gpu/device.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'

export const CURVE_ROW = 1024

/** Stands in for a table that a file lacks, so that every file has the same shader. */
const NO_TABLE: LutTable = { size: 1, min: [0, 0, 0], max: [1, 1, 1], values: new Float32Array(3) }

/** A look-up table on the GPU. */
export class LutTextures {
  readonly curves: GpuTexture
  /** A layer for each step of blue. */
  readonly cube: GpuTexture

  constructor(device: Device, lut: Lut) {
    const curves = lut.curves ?? NO_TABLE
    const [width, height] = [Math.min(curves.size, CURVE_ROW), Math.ceil(curves.size / CURVE_ROW)]
    this.curves = device.texture({ memory: 'textures', format: 'rgba32f', width, height })
    this.curves.write(padded(curves.values, width * height))

    const { size, values } = lut.cube ?? NO_TABLE
    this.cube = device.texture({ memory: 'textures', format: 'rgba16f', width: size, height: size, layers: size })
    for (let blue = 0; blue < size; blue++)
      this.cube.write(padded(values.subarray(3 * size * size * blue), size * size), 0, blue)
  }

  dispose(): void {
    this.curves.dispose()
    this.cube.dispose()
  }
}

/** Writes what turns an input into steps of the table: a scale and the last step, then an offset. No table has no steps. */
export function writeDomain(table: LutTable | null, out: Float32Array): void {
  const { size, min, max } = table ?? NO_TABLE
  for (let i = 0; i < 3; i++) {
    out[i] = (size - 1) / (max[i] - min[i])
    out[4 + i] = -min[i] * out[i]
  }
  out[3] = size - 1
}

/** RGBA from RGB, within what a half float holds. */
function padded(rgb: Float32Array, texels: number): Float32Array {
  const rgba = new Float32Array(4 * texels)
  for (let i = 0; i < Math.min(rgb.length, 3 * texels); i++)
    rgba[i + Math.floor(i / 3)] = Math.min(Math.max(rgb[i], -65_504), 65_504)
  return rgba
}
