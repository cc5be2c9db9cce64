import type { Renderer } from 'relievo'
import type { Stage } from './stage.ts'

export const DIFFERENCE_GAIN = 8

/** Paints on `canvas` how far the frame just rendered is from one in which every view is drawn. Returns the PSNR, in dB. */
export function paintDifference(stage: Stage, renderer: Renderer, canvas: HTMLCanvasElement): number {
  const { references } = stage.components.Multiview
  const chosen = references[stage.camera]
  const { width, height, data } = renderer.readPixels()
  references[stage.camera] = 'all'
  renderer.render(0)
  const truth = renderer.readPixels()
  references[stage.camera] = chosen

  const image = new ImageData(width, height)
  let squares = 0
  for (let i = 0; i < data.length; i++) {
    const error = i % 4 === 3 ? 0 : data[i] - truth.data[i]
    squares += error * error
    image.data[i] = i % 4 === 3 ? 255 : Math.abs(error) * DIFFERENCE_GAIN
  }
  Object.assign(canvas, { width, height }).getContext('2d')?.putImageData(image, 0, 0)
  return 10 * Math.log10((255 ** 2 * 3 * width * height) / squares)
}
