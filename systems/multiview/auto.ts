/** The most disparity between neighbouring references, as a share of the picture's width. See `Probe.disparity`. */
export const DISPARITY_BUDGET = 0.2
/** However flat the scene, highlights and reflections move with the eye. This is the most slope between references. */
const MAX_SLOPE = 0.11

/** Synthesis must save this share of the time, to be worth its errors. */
const LEAST_SAVING = 0.15
/** A choice stands while it would be made with the estimates off by this factor. */
const SLACK = 1.2
/** Frames for which fewer references must have been enough, before any is dropped. */
const PATIENCE = 45

/** What a camera's views hold, as far as it bears on their cost. */
export interface Workload {
  pixels: number
  triangles: number
  draws: number
  antialias: boolean
  environment: boolean
  shadows: boolean
  occlusion: boolean
  direct: boolean
}

/**
 * The time to synthesise a view over the time to draw it. It is a model and not a timing, so that a scene gives the
 * same picture on every device. Its unit is the synthesis of one pixel.
 */
export function synthesisShare(workload: Workload): number {
  const { pixels, triangles, draws, antialias, environment, shadows, occlusion, direct } = workload
  const perPixel = 1 + (antialias ? 0.5 : 0) + (environment ? 1 : 0) + (shadows ? 1 : 0) + (occlusion ? 1.5 : 0)
  return ((direct ? 1 : 1.5) * pixels) / (perPixel * pixels + 4 * triangles + 500 * draws)
}

/** The fewest references, evenly spread, that keep the budget; or `views`, where drawing them all costs little more. */
export function referencesNeeded(views: number, spread: number, disparity: number, share: number, slack = 1): number {
  const slope = slack * Math.min(DISPARITY_BUDGET / disparity, MAX_SLOPE)
  const stride = Math.min(views, Math.max(1, Math.floor((slope * (views - 1)) / (2 * spread))))
  const count = 1 + Math.ceil((views - 1) / stride)
  // Keeping a reference and copying it to its view costs about as much as synthesising one.
  return count + (views * share) / slack > (1 - LEAST_SAVING) * views ? views : count
}

/** Follows `referencesNeeded` without flicker: up as soon as the picture would suffer, down only after a while. */
export class ReferenceCount {
  private count = 0
  private views = 0
  private spareFrames = 0

  /** With `afresh`, earlier frames have no say. */
  next(views: number, spread: number, disparity: number, share: number, afresh: boolean): number {
    const least = referencesNeeded(views, spread, disparity, share, SLACK)
    const most = referencesNeeded(views, spread, disparity, share, 1 / SLACK)
    this.spareFrames = this.count > most ? this.spareFrames + 1 : 0
    if (afresh || views !== this.views || this.count < least || this.spareFrames > PATIENCE) {
      this.count = referencesNeeded(views, spread, disparity, share)
      this.views = views
    }
    return this.count
  }
}
