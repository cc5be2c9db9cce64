import { commands } from 'vitest/browser'

/** Writes `.cache/pictures/<name>.png`, for a person to look at. */
export async function savePicture(name, { width, height, data }) {
  const canvas = Object.assign(document.createElement('canvas'), { width, height })
  canvas.getContext('2d').putImageData(new ImageData(new Uint8ClampedArray(data), width, height), 0, 0)
  await commands.savePng(name, canvas.toDataURL().split(',')[1])
}

/** `[r, g, b, a]`, with `y` from the top. */
export function pixelAt({ width, data }, x, y) {
  const at = 4 * (Math.floor(y) * width + Math.floor(x))
  return [...data.subarray(at, at + 4)]
}

/** The byte that a display shows for linear light, without tone mapping. */
export function srgbByte(linear) {
  const x = Math.min(Math.max(linear, 0), 1)
  return 255 * (x < 0.0031308 ? 12.92 * x : 1.055 * x ** (1 / 2.4) - 0.055)
}

export function linearOf(byte) {
  const x = byte / 255
  return x < 0.04045 ? x / 12.92 : ((x + 0.055) / 1.055) ** 2.4
}

/** The largest difference between two lists of channels, over the length of the second. */
export function gap(actual, expected) {
  return Math.max(...expected.map((value, i) => Math.abs(actual[i] - value)))
}

/** The share of pixels in which some channel differs by more than `levels`. */
export function shareDiffering(a, b, levels = 2) {
  let count = 0
  for (let at = 0; at < a.data.length; at += 4) {
    if ([0, 1, 2, 3].some((c) => Math.abs(a.data[at + c] - b.data[at + c]) > levels)) count++
  }
  return (4 * count) / a.data.length
}
