import { contentSize } from './canvas-sizer.ts'
import type { Context } from './system.ts'

/** Gives the pixels to a CSS pixel for the camera being drawn. On a canvas that is in no page, and in a texture, that is 1. */
export function createCssScale({ device: { gl }, frame }: Context): () => number {
  let clientHeight = 0
  let cssHeight = 0
  return () => {
    const { canvas } = gl
    // Reading the style makes garbage, so it is done only when the element's size has changed.
    if ('style' in canvas && canvas.clientHeight !== clientHeight) {
      clientHeight = canvas.clientHeight
      cssHeight = contentSize(canvas)[1]
    }
    return frame.camera.output || cssHeight === 0 ? 1 : gl.drawingBufferHeight / cssHeight
  }
}
