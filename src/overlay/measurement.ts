import type { RendererStats } from '../index.ts'

/** Milliseconds a frame for each pass, script and GPU together. */
export interface PassTimes {
  /** How many frames the means are taken over. */
  readonly frames: number
  readonly passes: ReadonlyMap<string, number>
}

const MOST_FRAMES = 8
/** A slow scene is measured over fewer frames. */
const ENOUGH_MS = 1500

/** Times the passes of the next few frames by waiting for the GPU after each. It needs no timer query. */
export class Measurement {
  private readonly totals = new Map<string, number>()
  private frames = 0
  private spentMs = 0
  private readonly fence: Fence
  /** What a wait costs when the GPU has nothing to do. */
  private readonly roundTripMs: number

  constructor(
    gl: WebGL2RenderingContext,
    private readonly stats: RendererStats,
  ) {
    this.fence = new Fence(gl)
    this.roundTripMs = Math.min(...Array.from({ length: 4 }, () => this.timeWait()))
    stats.afterPass = (name): void => {
      this.fence.wait()
      this.add(name, -this.roundTripMs)
    }
  }

  /** Takes the frame that has just ended. Returns the result once there have been enough. */
  addFrame(): PassTimes | null {
    for (const { name, cpuMs } of this.stats.passes) this.add(name, cpuMs)
    this.spentMs += this.stats.cpuMs
    if (++this.frames < MOST_FRAMES && this.spentMs < ENOUGH_MS) return null
    const { frames, totals } = this
    return { frames, passes: new Map([...totals].map(([name, ms]) => [name, Math.max(ms, 0) / frames])) }
  }

  stop(): void {
    this.stats.afterPass = null
    this.fence.dispose()
  }

  private add(name: string, ms: number): void {
    this.totals.set(name, (this.totals.get(name) ?? 0) + ms)
  }

  private timeWait(): number {
    const start = performance.now()
    this.fence.wait()
    return performance.now() - start
  }
}

/**
 * Waits for the GPU. Browsers make `finish` a mere flush, and settle a sync object only between tasks. Reading a pixel
 * does wait, but only for what wrote it, so the pixel is first cleared, behind all that is in the queue.
 */
class Fence {
  private readonly framebuffer: WebGLFramebuffer
  private readonly storage: WebGLRenderbuffer
  private readonly pixel = new Uint8Array(4)

  constructor(private readonly gl: WebGL2RenderingContext) {
    this.framebuffer = gl.createFramebuffer()
    this.storage = gl.createRenderbuffer()
    const bound = gl.getParameter(gl.RENDERBUFFER_BINDING) as WebGLRenderbuffer | null
    gl.bindRenderbuffer(gl.RENDERBUFFER, this.storage)
    gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA8, 1, 1)
    gl.bindRenderbuffer(gl.RENDERBUFFER, bound)
    this.within(() => gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, this.storage))
  }

  wait(): void {
    const { gl } = this
    this.within(() => {
      const scissored = gl.isEnabled(gl.SCISSOR_TEST)
      gl.disable(gl.SCISSOR_TEST)
      gl.clearBufferfv(gl.COLOR, 0, [Math.random(), 0, 0, 1])
      if (scissored) gl.enable(gl.SCISSOR_TEST)
      gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, this.pixel)
    })
  }

  dispose(): void {
    this.gl.deleteFramebuffer(this.framebuffer)
    this.gl.deleteRenderbuffer(this.storage)
  }

  /** Runs `work` with the pixel as the target, and leaves the bindings as the renderer had them. */
  private within(work: () => void): void {
    const { gl } = this
    const drawn = gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING) as WebGLFramebuffer | null
    const read = gl.getParameter(gl.READ_FRAMEBUFFER_BINDING) as WebGLFramebuffer | null
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.framebuffer)
    work()
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, drawn)
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, read)
  }
}
