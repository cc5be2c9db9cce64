import { rmse } from '../harness/index.ts'

export interface Fit {
  /** Which of the candidates came nearest. */
  candidate: number
  gain: number
  gamma: number
  error: number
}

/** An openness after a gain and a gamma. */
export function adjusted(openness: number, { gain, gamma }: Pick<Fit, 'gain' | 'gamma'>): number {
  return Math.max(1 - gain * (1 - openness ** gamma), 0)
}

/** The candidate, gain and gamma that come nearest to the truth. For each gamma, the gain is the least-squares one. */
export function bestFit(candidates: readonly (readonly number[])[], truth: readonly number[]): Fit {
  let best: Fit = { candidate: 0, gain: 1, gamma: 1, error: Infinity }
  candidates.forEach((values, candidate) => {
    for (let octave = -4; octave <= 4; octave += 0.25) {
      const gamma = 2 ** octave
      let [products, squares] = [0, 1e-12]
      values.forEach((value, i) => {
        const dark = 1 - value ** gamma
        products += dark * (1 - truth[i])
        squares += dark * dark
      })
      const curve = { gain: products / squares, gamma }
      const fitted = values.map((value) => adjusted(value, curve))
      const error = rmse(fitted, truth)
      if (error < best.error) best = { candidate, ...curve, error }
    }
  })
  return best
}
