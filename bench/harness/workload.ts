import type { Contender } from './timing.ts'

/** What one frame asks of the GPU, counted at the context, so that it is the same on any hardware and for any engine. */
export interface Workload {
  drawCalls: number
  triangles: number
  targetSwitches: number
  uploadedBytes: number
}

const TRIANGLES = 4

export function workloadOf({ canvas, render }: Contender, frame: number): Workload {
  const gl = canvas.getContext('webgl2') as WebGL2RenderingContext
  const counts = { drawCalls: 0, triangles: 0, targetSwitches: 0, uploadedBytes: 0 }
  const draw = (mode: number, count: number, instances = 1): void => {
    counts.drawCalls++
    if (mode >= TRIANGLES) counts.triangles += instances * (mode === TRIANGLES ? count / 3 : count - 2)
  }
  const upload = (data: unknown, elements?: number): void => {
    const view = data as Partial<Float32Array> | null
    counts.uploadedBytes += elements ? elements * (view?.BYTES_PER_ELEMENT ?? 1) : (view?.byteLength ?? 0)
  }
  const channels = (format: number): number =>
    format === gl.RGBA || format === gl.RGBA_INTEGER ? 4 : format === gl.RG || format === gl.RG_INTEGER ? 2 : 1
  let target: unknown = gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING)
  const watchers: Record<string, (a: number[]) => void> = {
    drawArrays: (a) => draw(a[0], a[2]),
    drawElements: (a) => draw(a[0], a[1]),
    drawArraysInstanced: (a) => draw(a[0], a[2], a[3]),
    drawElementsInstanced: (a) => draw(a[0], a[1], a[4]),
    bufferData: (a) => upload(a[1]),
    bufferSubData: (a) => upload(a[2], a[4]),
    texImage2D: (a) => upload(a[8]),
    texSubImage2D: (a) => upload(a[8], a[4] * a[5] * channels(a[6])),
    bindFramebuffer(a): void {
      if (a[0] === gl.READ_FRAMEBUFFER || a[1] === target) return
      target = a[1]
      counts.targetSwitches++
    },
  }
  const methods = gl as unknown as Record<string, (...args: number[]) => unknown>
  const originals = Object.keys(watchers).map((name) => [name, methods[name], Object.hasOwn(gl, name)] as const)
  for (const [name, original] of originals)
    methods[name] = (...args) => (watchers[name](args), original.apply(gl, args))
  render(frame)
  for (const [name, original, own] of originals) {
    if (own) methods[name] = original
    else Reflect.deleteProperty(gl, name)
  }
  return counts
}
