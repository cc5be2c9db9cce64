import type { Ray } from '../../../src/bvh/ray.ts'
import type { Swatch, SwatchUse } from '../messages.ts'
import type { TracedShape } from './placed-body.ts'

/** One channel of a vertex attribute, at the ray's hit. */
export function attributeAt(shape: TracedShape, hit: Ray, values: Float32Array, size: number, channel: number): number {
  const a = values[shape.vertex(hit.triangle, 0) * size + channel]
  const b = values[shape.vertex(hit.triangle, 1) * size + channel]
  const c = values[shape.vertex(hit.triangle, 2) * size + channel]
  return a + (b - a) * hit.u + (c - a) * hit.v
}

/** Writes a map's linear RGBA at the ray's hit, or white where there is no map. */
export function mapAt(
  out: Float64Array,
  use: SwatchUse | null,
  swatches: ReadonlyMap<number, Swatch>,
  shape: TracedShape,
  hit: Ray,
): void {
  const swatch = use && swatches.get(use.swatch)
  if (!swatch) return void out.fill(1)
  const uvs = (use.uvSet === 1 && shape.data.uvs1) || shape.data.uvs
  const u = uvs ? attributeAt(shape, hit, uvs, 2, 0) : 0
  const v = uvs ? attributeAt(shape, hit, uvs, 2, 1) : 0
  const { transform: m, wrap } = use
  const { size, texels } = swatch
  const x = texelOf(m[0] * u + m[1] * v + m[2], wrap[0], size)
  const y = texelOf(m[3] * u + m[4] * v + m[5], wrap[1], size)
  const at = (y * size + x) * 4
  for (let c = 0; c < 3; c++) out[c] = (texels[at + c] / 255) ** 2
  out[3] = texels[at + 3] / 255
}

function texelOf(coordinate: number, wrap: SwatchUse['wrap'][0], size: number): number {
  if (wrap === 'repeat') coordinate -= Math.floor(coordinate)
  if (wrap === 'mirror') coordinate = Math.abs(coordinate - 2 * Math.round(coordinate / 2))
  return Math.max(Math.min(Math.floor(coordinate * size), size - 1), 0)
}
