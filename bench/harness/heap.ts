import { finishFrame, summarise, type Contender } from './timing.ts'

// These need Chromium with --enable-precise-memory-info and --js-flags=--expose-gc, as `npm run bench` starts it.

const page = globalThis as { gc?: () => void; performance: { memory?: { usedJSHeapSize: number } } }
const used = (): number => page.performance.memory?.usedJSHeapSize ?? NaN

export const canMeasureHeap = page.gc !== undefined && page.performance.memory !== undefined

/** Bytes that are still reachable, typed arrays included. */
export async function liveBytes(): Promise<number> {
  for (let round = 0; round < 2; round++) {
    page.gc?.()
    await new Promise((resolve) => setTimeout(resolve, 20))
  }
  return used()
}

/** The median of the bytes that one call of `draw` allocates, less what measuring does. `move` runs before it, uncounted. */
export function garbageOf(
  canvas: HTMLCanvasElement,
  move: Contender['render'],
  draw: () => void,
  warmUp: number,
): number {
  const [samples, idle]: number[][] = [[], []]
  for (let frame = 0; frame < warmUp + 15; frame++) {
    move(frame)
    const start = used()
    const before = used()
    draw()
    const after = used()
    if (frame >= warmUp) {
      samples.push(after - before)
      idle.push(before - start)
    }
    if (frame % 8 === 0) finishFrame(canvas)
  }
  return summarise(samples).median - summarise(idle).median
}
