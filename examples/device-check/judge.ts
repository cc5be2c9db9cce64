import type { Pixels } from 'relievo'
import type { Check } from './checks.ts'
import type { Scene } from './scene.ts'
import type { Drawing } from './stage.ts'
import { truthOf } from './truth.ts'

/** A check passes with up to this share of wrong pixels. */
export const ALLOWED_SHARE = 0.005

const MARK = [255, 40, 200]

export interface Result {
  check: Check
  passed: boolean
  truth: Pixels
  /** These two are null if nothing could be drawn. */
  drawn: Pixels | null
  difference: Difference | null
  messages: string[]
}

export interface Difference {
  wrongShare: number
  /** The drawn picture, with its wrong pixels in magenta. */
  marked: Pixels
}

export async function runCheck(check: Check, draw: (scene: Scene) => Promise<Drawing>): Promise<Result> {
  const truth = await truthOf(check.scene)
  try {
    const { pixels, problems } = await draw(check.scene)
    const difference = differenceOf(pixels, truth, check)
    const passed = difference.wrongShare <= ALLOWED_SHARE && problems.every(({ severity }) => severity !== 'error')
    return { check, passed, truth, drawn: pixels, difference, messages: problems.map(({ message }) => message) }
  } catch (error) {
    return { check, passed: false, truth, drawn: null, difference: null, messages: [String(error)] }
  }
}

/** A pixel is wrong if a channel is more than `levels` outside the range that the truth has within `reach` of it. */
export function differenceOf(drawn: Pixels, truth: Pixels, { levels, reach }: Check): Difference {
  const { width, height } = truth
  const strays = (x: number, y: number, channel: number): boolean => {
    let least = 255
    let most = 0
    for (let v = Math.max(y - reach, 0); v <= Math.min(y + reach, height - 1); v++) {
      for (let u = Math.max(x - reach, 0); u <= Math.min(x + reach, width - 1); u++) {
        least = Math.min(least, truth.data[4 * (v * width + u) + channel])
        most = Math.max(most, truth.data[4 * (v * width + u) + channel])
      }
    }
    const value = drawn.data[4 * (y * width + x) + channel]
    return !(value >= least - levels && value <= most + levels)
  }
  const data = Uint8ClampedArray.from(drawn.data)
  let wrong = 0
  for (let i = 0; i < width * height; i++) {
    if (![0, 1, 2, 3].some((channel) => strays(i % width, Math.floor(i / width), channel))) continue
    data.set([...MARK, 255], 4 * i)
    wrong++
  }
  return { wrongShare: wrong / (width * height), marked: { width, height, data } }
}
