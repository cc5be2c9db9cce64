import { formatCell } from './markdown.ts'

/** One side of a race. */
export interface Contender {
  /** The canvas whose WebGL2 context `render` draws with. */
  readonly canvas: HTMLCanvasElement
  /** Draws one frame. `frame` counts up from 0 through the warm-up, and is the same for every contender of a round. */
  render(frame: number): void
}

/** Milliseconds. */
export interface Summary {
  readonly median: number
  /** Half the distance between the quartiles. */
  readonly spread: number
}

/** The time until a frame's pixels exist, and in `script` the time until `render` returns. */
export interface Timing extends Summary {
  readonly script: Summary
}

export interface RaceOptions {
  /** Rounds that are not counted. */
  warmUp?: number
  rounds?: number
}

/** Times the contenders in turn, a frame each, so that a drift in the machine's speed falls on all alike. */
export async function race<Name extends string>(
  contenders: Record<Name, Contender>,
  { warmUp = 3, rounds = 11 }: RaceOptions = {},
): Promise<Record<Name, Timing>> {
  const lanes = Object.entries<Contender>(contenders).map(([name, contender]) => ({
    name,
    contender,
    total: [] as number[],
    script: [] as number[],
  }))
  for (let frame = 0; frame < warmUp + rounds; frame++) {
    for (let turn = 0; turn < lanes.length; turn++) {
      const { contender, total, script } = lanes[(turn + frame) % lanes.length]
      // The browser gets its own work done between frames, not inside one.
      await new Promise((resolve) => setTimeout(resolve))
      const start = performance.now()
      contender.render(frame)
      const submitted = performance.now()
      finishFrame(contender.canvas)
      if (frame < warmUp) continue
      total.push(performance.now() - start)
      script.push(submitted - start)
    }
  }
  const timings = lanes.map(({ name, total, script }) => [name, { ...summarise(total), script: summarise(script) }])
  return Object.fromEntries(timings) as Record<Name, Timing>
}

const pixel = new Uint8Array(4)

/** Waits until all that was drawn to the canvas is done. `gl.finish()` does not wait in Chromium; reading a pixel does. */
export function finishFrame(canvas: HTMLCanvasElement): void {
  readCanvas(canvas, 1, 1, pixel)
}

/** Reads the canvas's bottom left corner, bottom row first, and leaves the context's bindings as its engine had them. */
export function readCanvas(canvas: HTMLCanvasElement, width: number, height: number, out: Uint8Array): void {
  const gl = canvas.getContext('webgl2')
  if (!gl || gl.isContextLost()) throw new Error('The canvas has no working WebGL2 context.')
  const bound = gl.getParameter(gl.READ_FRAMEBUFFER_BINDING) as WebGLFramebuffer | null
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, null)
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, out)
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, bound)
}

export function summarise(samples: readonly number[]): Summary {
  const sorted = samples.toSorted((a, b) => a - b)
  const quantile = (share: number): number => {
    const at = share * (sorted.length - 1)
    return sorted[Math.floor(at)] + (at % 1) * (sorted[Math.ceil(at)] - sorted[Math.floor(at)])
  }
  return { median: quantile(0.5), spread: (quantile(0.75) - quantile(0.25)) / 2 }
}

/** For a table's cell: `41.2 ± 0.8`. */
export function formatTiming({ median, spread }: Summary): string {
  return `${formatCell(median)} ± ${Number(spread.toPrecision(2))}`
}
