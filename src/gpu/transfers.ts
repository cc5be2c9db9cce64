import { isInteger } from './formats.ts'
import type { Rect } from './rect.ts'
import type { RenderTarget } from './target.ts'

// Moving pixels without a draw. Each function expects regl to have bound the target.

type Gl = WebGL2RenderingContext

const floats = new Float32Array(4)
const integers = new Uint32Array(4)

export function clearAttachments(
  gl: Gl,
  target: RenderTarget | null,
  color: ArrayLike<number> | null,
  depth?: number,
): void {
  for (let i = 0; color && i < (target ? target.formats.length : 1); i++) {
    if (target && isInteger(target.formats[i])) {
      integers.set(color)
      gl.clearBufferuiv(gl.COLOR, i, integers)
    } else {
      floats.set(color)
      gl.clearBufferfv(gl.COLOR, i, floats)
    }
  }
  if (depth === undefined) return
  floats[0] = depth
  gl.clearBufferfv(gl.DEPTH, 0, floats)
}

export function blit(
  gl: Gl,
  source: RenderTarget,
  what: number | 'depth',
  from: Readonly<Rect> | undefined,
  target: RenderTarget | null,
  to: Readonly<Rect>,
): void {
  const x = from ? from.x : 0
  const y = from ? from.y : 0
  const { width, height } = from ?? source
  const buffer = what === 'depth' ? gl.DEPTH_BUFFER_BIT : gl.COLOR_BUFFER_BIT
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, source.handle)
  if (what !== 'depth') gl.readBuffer(gl.COLOR_ATTACHMENT0 + what)
  gl.blitFramebuffer(x, y, x + width, y + height, to.x, to.y, to.x + to.width, to.y + to.height, buffer, gl.NEAREST)
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, target && target.handle)
}

export function readColor(
  gl: Gl,
  target: RenderTarget | null,
  attachment: number,
  { x, y, width, height }: Readonly<Rect>,
  into: Uint8Array | Float32Array | Uint32Array | null,
): void {
  if (target) gl.readBuffer(gl.COLOR_ATTACHMENT0 + attachment)
  // Without an array, the bytes go to the pack buffer that is bound.
  if (!into && target?.formats[attachment] === 'rgba32ui')
    gl.readPixels(x, y, width, height, gl.RGBA_INTEGER, gl.UNSIGNED_INT, 0)
  else if (!into) gl.readPixels(x, y, width, height, gl.RGBA, gl.UNSIGNED_BYTE, 0)
  else if (into instanceof Uint32Array) gl.readPixels(x, y, width, height, gl.RGBA_INTEGER, gl.UNSIGNED_INT, into)
  else gl.readPixels(x, y, width, height, gl.RGBA, into instanceof Float32Array ? gl.FLOAT : gl.UNSIGNED_BYTE, into)
}

const COLOR_ATTACHMENT0 = 0x8ce0
const DEPTH_ATTACHMENT = 0x8d00
const CANVAS_COLOR = [0x1800]
/** By the number of colour attachments, times two, plus one for depth. */
const attachmentLists = Array.from({ length: 10 }, (_, i) => [
  ...Array.from({ length: i >> 1 }, (_, color) => COLOR_ATTACHMENT0 + color),
  ...(i & 1 ? [DEPTH_ATTACHMENT] : []),
])

export function invalidate(gl: Gl, target: RenderTarget | null, colors: boolean, depth: boolean): void {
  const list = target ? attachmentLists[(colors ? 2 * target.formats.length : 0) + (depth ? 1 : 0)] : CANVAS_COLOR
  gl.invalidateFramebuffer(gl.FRAMEBUFFER, list)
}
