import type { Pixels } from 'relievo'
import { readCanvas } from './timing.ts'

const CAPTION_HEIGHT = 20
const GAP = 4

/** What was just drawn to a WebGL2 canvas, top row first. Call it in the same task as the drawing. */
export function canvasPixels(canvas: HTMLCanvasElement): Pixels {
  const { width, height } = canvas
  const [rows, data] = [new Uint8Array(width * height * 4), new Uint8Array(width * height * 4)]
  readCanvas(canvas, width, height, rows)
  for (let y = 0; y < height; y++)
    data.set(rows.subarray(y * width * 4, (y + 1) * width * 4), (height - 1 - y) * width * 4)
  return { width, height, data }
}

/** A grey picture of one value per pixel, from 0 to 1. */
export function greyPicture(values: ArrayLike<number>, width: number): Pixels {
  const data = new Uint8ClampedArray(values.length * 4).map((_, i) => (i % 4 === 3 ? 255 : 255 * values[i >> 2]))
  return { width, height: values.length / width, data }
}

/** The absolute difference of two pictures, times `gain`. */
export function difference(a: Pixels, b: Pixels, gain = 4): Pixels {
  const data = new Uint8ClampedArray(a.data).map((value, i) => (i % 4 === 3 ? 255 : gain * Math.abs(value - b.data[i])))
  return { width: a.width, height: a.height, data }
}

/** One sheet of pictures under their captions, in a single row unless `columns` is given. */
export function sideBySide(pictures: Record<string, Pixels>, columns = Object.keys(pictures).length): Pixels {
  const entries = Object.entries(pictures)
  const cellWidth = GAP + Math.max(...entries.map(([, { width }]) => width))
  const cellHeight = CAPTION_HEIGHT + Math.max(...entries.map(([, { height }]) => height))
  const [width, height] = [columns * cellWidth - GAP, Math.ceil(entries.length / columns) * cellHeight]
  const sheet = context2d(width, height)
  sheet.fillStyle = '#16181d'
  sheet.fillRect(0, 0, width, height)
  sheet.fillStyle = '#fff'
  sheet.font = '13px sans-serif'
  entries.forEach(([caption, pixels], i) => {
    const [x, y] = [(i % columns) * cellWidth, Math.floor(i / columns) * cellHeight]
    sheet.fillText(caption, x + GAP, y + CAPTION_HEIGHT - 6, cellWidth - 2 * GAP)
    sheet.drawImage(toCanvas(pixels), x, y + CAPTION_HEIGHT)
  })
  return { width, height, data: sheet.getImageData(0, 0, width, height).data }
}

export function toCanvas({ width, height, data }: Pixels): HTMLCanvasElement {
  const context = context2d(width, height)
  context.putImageData(new ImageData(new Uint8ClampedArray(data), width, height), 0, 0)
  return context.canvas
}

function context2d(width: number, height: number): CanvasRenderingContext2D {
  const canvas = Object.assign(document.createElement('canvas'), { width, height })
  return canvas.getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D
}
