import type { Renderer } from 'relievo'
import { finishFrame, summarise, type Row } from '../harness/index.ts'

/** Each pass's share of a frame, found by waiting for the GPU after it. `draw` renders frame number `frame`. */
export function profile(renderer: Renderer, draw: (frame: number) => void, frames: number): Row {
  const names = renderer.stats.passes.filter((pass) => pass.drawCalls > 0).map((pass) => pass.name)
  const times = names.map((): number[] => [])
  let last = 0
  const removers = names.map((name, i) => {
    const wait = (): void => {
      finishFrame(renderer.canvas as HTMLCanvasElement)
      times[i].push(performance.now() - last)
      last = performance.now()
    }
    return renderer.addSystem({ name: `after ${name}`, setup: () => wait }, { after: name })
  })
  for (let frame = 0; frame < frames; frame++) {
    last = performance.now()
    draw(frame)
  }
  for (const remove of removers) remove()
  return Object.fromEntries(names.map((name, i) => [name, summarise(times[i]).median]))
}
