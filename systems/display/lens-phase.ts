import type { LensFormat } from '../../src/assets/display.ts'
import type { Vec2, Vec4 } from '../../src/base/vectors.ts'

/**
 * A lens pattern in 32-bit fixed point, where 2³² is one lens. The phase passes 2,000 across a panel, which would
 * leave a float too coarse to choose among 100 views; whole numbers wrap at the end of each lens and lose nothing.
 */
export interface FixedPhase {
  /** Added per pixel, rightwards and upwards. */
  step: Vec2
  /** Per cell, the phase of red, green and blue in the bottom-left pixel. */
  starts: number[][]
}

/** More than the shader loses by dropping 8 bits, so that a sub-pixel exactly on a border falls on its upper side. */
const BORDER_BIAS = 2 ** -22

export function fixPhase(lens: LensFormat, views: number, panelHeight: number): FixedPhase {
  const [stepX, stepY] = stepOf(lens, views)
  const start = lens.start / (lens.perView ? views : 1) - (lens.fromTop ? stepY * (panelHeight - 1) : 0) + BORDER_BIAS
  return {
    step: [fixed(stepX), fixed(stepY)],
    starts: lens.cells.map((cell) => cell.map(([x, y]) => fixed(start + stepX * x + stepY * y))),
  }
}

/**
 * The patch of the panel that holds one sample of each view and colour, as two edges in pixels: one lens across, and
 * as far along the lens as makes an area of `views` pixels. A box filter of that shape has its zeros on the
 * frequencies that the pattern would fold onto flat colour.
 */
export function sampleCell(lens: LensFormat, views: number): Vec4 {
  // Whole lenses per pixel make no difference to where the samples of one colour fall.
  const [x, y] = stepOf(lens, views).map((step) => step - Math.round(step))
  const frequency = Math.hypot(x, y)
  if (frequency === 0) return [0, 0, 0, 0]
  const across = Math.min(1 / frequency, views)
  const along = views / across
  const [normalX, normalY] = [x / frequency, y / frequency]
  return [normalX * across, normalY * across, -normalY * along, normalX * along]
}

function stepOf({ step, perView }: LensFormat, views: number): Vec2 {
  return perView ? [step[0] / views, step[1] / views] : step
}

/** Rounds up, so that the error never takes a sub-pixel back across a border. */
function fixed(lenses: number): number {
  return Math.ceil((lenses - Math.floor(lenses)) * 2 ** 32) | 0
}
