// Writes RGL files whose BRDF is known in closed form.
import type { Color } from '../../src/base/vectors.ts'

export type Fields = Record<string, { shape: number[]; values: number[]; type?: number }>

export function tensorFile(fields: Fields): Uint8Array {
  const entries = Object.entries(fields)
  let offset = entries.reduce((sum, [name, { shape }]) => sum + 13 + name.length + 8 * shape.length, 18)
  const bytes = new Uint8Array(entries.reduce((sum, [, { values }]) => sum + 4 * values.length, offset))
  const view = new DataView(bytes.buffer)
  bytes.set(new TextEncoder().encode('tensor_file\0\x01\0'))
  view.setUint32(14, entries.length, true)
  let at = 18
  for (const [name, { shape, values, type = 10 }] of entries) {
    view.setUint16(at, name.length, true)
    bytes.set(new TextEncoder().encode(name), at + 2)
    at += 2 + name.length
    view.setUint16(at, shape.length, true)
    view.setUint8(at + 2, type)
    ;[offset, ...shape].forEach((size, i) => view.setBigUint64(at + 3 + 8 * i, BigInt(size), true))
    at += 11 + 8 * shape.length
    values.forEach((value, i) => view.setFloat32(offset + 4 * i, value, true))
    offset += 4 * values.length
  }
  return bytes
}

/** A field that is a function of its last two axes, each from 0 to 1, and of the index of the image. */
export function field(shape: number[], value: (x: number, y: number, image: number) => number): Fields[string] {
  const [height, width] = shape.slice(-2)
  const values = Array.from({ length: shape.reduce((a, b) => a * b) }, (_, i) =>
    value((i % width) / (width - 1), (Math.floor(i / width) % height) / (height - 1), Math.floor(i / width / height)),
  )
  return { shape, values }
}

/** f · cos = color · ndf(tilt of the half vector) / 4. */
export function simpleFields(color: Color, ndf: (tilt: number) => number, samples = 128): Fields {
  return {
    phi_i: { shape: [1], values: [0] },
    theta_i: { shape: [2], values: [0, Math.PI / 2] },
    sigma: field([2, 2], () => 1),
    ndf: field([2, samples], (x) => ndf((x * x * Math.PI) / 2)),
    vndf: field([1, 2, 2, 2], () => 1),
    rgb: field([1, 2, 3, 2, 2], (_x, _y, image) => color[image % 3]),
  }
}
