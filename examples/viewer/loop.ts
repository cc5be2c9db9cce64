import type { Renderer } from 'relievo'
import { showMessage } from './status.ts'

export interface LoopSteps {
  /** Moves the world on by `dt` seconds. Returns whether it is still moving. */
  advance(dt: number): boolean
  /** Runs once the picture is complete and at rest. */
  settled(): void
}

const LONGEST_STEP = 0.25

/**
 * Draws while something moves and rests otherwise, which spares a battery. Returns the function that wakes it.
 * The canvas is `aria-busy` until the picture is final.
 */
export function createLoop(renderer: Renderer, canvas: HTMLCanvasElement, steps: LoopSteps): () => void {
  let running = false
  let woken = false

  async function run(): Promise<void> {
    let last = performance.now() - 1000 / 60
    while (woken) {
      await new Promise(requestAnimationFrame)
      const now = performance.now()
      const dt = Math.min((now - last) / 1000, LONGEST_STEP)
      last = now
      woken = steps.advance(dt)
      renderer.render(dt)
      if (woken) continue
      await renderer.ready()
      if (woken) continue
      renderer.render(0)
      steps.settled()
    }
  }

  return function wake(): void {
    woken = true
    if (running) return
    running = true
    canvas.ariaBusy = 'true'
    void run()
      .catch(showMessage)
      .finally(() => {
        running = false
        canvas.ariaBusy = 'false'
      })
  }
}
