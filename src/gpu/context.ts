import { describe } from '../base/describe.ts'

export type Canvas = HTMLCanvasElement | OffscreenCanvas

/** The canvas's WebGL2 context, or an error that says why there is none. */
export function contextOf(canvas: Canvas): WebGL2RenderingContext {
  if (typeof canvas?.getContext !== 'function') {
    throw new Error(`createRenderer: canvas must be a canvas element or an OffscreenCanvas (got ${describe(canvas)}).`)
  }
  let reason = 'The browser or its graphics driver lacks it, or the canvas already has another kind of context.'
  const listen = (event: Event): void => {
    reason = (event as WebGLContextEvent).statusMessage || reason
  }
  canvas.addEventListener('webglcontextcreationerror', listen)
  // Scenes are drawn to targets of our own, so the canvas needs no depth or samples. It is preserved for `readPixels`.
  const attributes = { antialias: false, depth: false, stencil: false, preserveDrawingBuffer: true }
  const gl = canvas.getContext('webgl2', attributes) as WebGL2RenderingContext | null
  canvas.removeEventListener('webglcontextcreationerror', listen)
  if (!gl) throw new Error(`createRenderer: WebGL2 is not available. ${reason}`)
  return gl
}

export function requireFloatTargets(gl: WebGL2RenderingContext): void {
  if (gl.getExtension('EXT_color_buffer_float') ?? gl.getExtension('EXT_color_buffer_half_float')) return
  throw new Error(
    'createRenderer: this device has no float render target, which HDR shading needs. ' +
      'It offers neither EXT_color_buffer_float nor EXT_color_buffer_half_float.',
  )
}
