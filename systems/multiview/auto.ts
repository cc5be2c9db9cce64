import { evenLayout } from './layouts.ts'

/** The mean squared error, in display levels, of a picture with that peak signal-to-noise ratio. */
export function errorAt(decibels: number): number {
  return 255 ** 2 / 10 ** (decibels / 10)
}

/** References are placed so that the view halfway between two has this error, and moved once it has more than the limit. */
export const AIM = errorAt(35)
export const LIMIT = errorAt(33.4)
/** They are also moved once the mean of those views has more than this. The views nearer to a reference have less. */
const MEAN_LIMIT = errorAt(34.45)
/** Or once one gap has more than this, and this many times the mean. Error that is even comes from detail, and references do little for it. */
const UNEVEN_LIMIT = errorAt(34.2)
const UNEVEN = 1.5
/** The slope between references before anything is measured, and the most that there ever is. */
const FIRST_SLOPE = 0.11
const MOST_SLOPE = 0.16
/** Synthesis must save this share of the time, to be worth its errors. */
const LEAST_SAVING = 0.15
/** Once begun, it goes on while it would be begun with the estimate of its cost off by this factor. */
const SLACK = 1.2
/** Rounds of trials that must pass before a reference is dropped. It doubles whenever a drop has to be undone. */
const PATIENCE = 2
const MOST_PATIENCE = 64
/** Rounds over which the mean error is taken. */
const MEMORY = 4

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

/**
 * Places references by measured error. A trial draws the view halfway between two references and compares it with the
 * synthesised one. Gaps that fail are narrowed at once; gaps with room to spare are widened after a while.
 */
export class ReferencePlacer {
  /** The references, rising. */
  readonly drawn: number[] = []
  /** The two ends of each trial, in pairs. While every view is drawn, a trial asks whether that is still needed. */
  readonly trials: number[] = []
  /** Rises whenever those two change. */
  revision = 0
  /** Whether every trial has been made since then. */
  informed = false

  /** `'cheap'` and `'noisy'` are the two reasons to draw every view. */
  private state: 'cheap' | 'noisy' | 'sparse' = 'cheap'
  private views = 0
  private spread = 0
  /** The most references with which synthesis saves enough time to begin, and to go on. */
  private affordable = 0
  private tolerable = 0
  private readonly errors: number[] = []
  private rounds = 0
  /** The logarithm of the trials' geometric mean, and the rounds that are in it. */
  private logMean = 0
  private samples = 0
  private patience = PATIENCE
  private justDropped = false

  /** Call it in every frame. `spread` is the outermost views' slope, and `share` is from `synthesisShare`. */
  follow(views: number, spread: number, share: number): void {
    // Keeping a reference and copying it to its view costs about as much as synthesising one.
    this.affordable = Math.floor(views * (1 - LEAST_SAVING - share))
    this.tolerable = Math.floor(views * (1 - LEAST_SAVING - share / SLACK))
    const sameRig = views === this.views && spread <= 1.25 * this.spread && 1.25 * spread >= this.spread
    if (!sameRig) {
      this.views = views
      this.spread = spread
      this.patience = PATIENCE
    }
    const guess = this.countFor(FIRST_SLOPE)
    if (!sameRig || (this.state === 'cheap' && guess <= this.affordable)) this.spreadEvenly(guess)
    else if (
      this.state === 'sparse' ? this.drawn.length > this.tolerable : this.state === 'noisy' && guess > this.tolerable
    )
      this.drawAll()
  }

  /** The references for mending kept views, if it is only for their error that all are drawn. Otherwise 0. */
  get menders(): number {
    return this.state === 'noisy' ? this.countFor(FIRST_SLOPE) : 0
  }

  /** Takes a trial's mean squared error. */
  report(trial: number, error: number): void {
    this.errors[trial] = error
  }

  /** Forgets that dropping references has gone wrong before, for the start of a series of eager reviews. */
  trust(): void {
    this.patience = PATIENCE
    this.justDropped = false
    this.samples = 0
  }

  /** Acts on what has been reported. With `eager`, one round is proof enough. */
  review(eager: boolean): void {
    const { errors, trials } = this
    let worst = 0
    let logSum = 0
    let complete = true
    for (let i = 0; i < trials.length / 2; i++) {
      if (Number.isNaN(errors[i])) complete = false
      else worst = Math.max(worst, errors[i])
      logSum += Math.log(Math.max(errors[i], 1e-3))
    }
    // A running mean, since one round's luck would otherwise add a reference for good.
    if (complete) this.logMean += (logSum / errors.length - this.logMean) / Math.min(++this.samples, MEMORY)
    const mean = Math.exp(this.logMean)
    const rough = complete && (mean > MEAN_LIMIT || worst > Math.max(UNEVEN_LIMIT, UNEVEN * mean))
    if (this.state === 'sparse' && (worst > LIMIT || rough)) {
      if (this.justDropped) this.patience = Math.min(2 * this.patience, MOST_PATIENCE)
      // A gross error means a new scene, which the gaps that have yet to be tried will find as hard.
      const assumed = worst > UNEVEN * LIMIT ? worst : 0
      return this.adopt(this.placed(assumed, Math.min(UNEVEN_LIMIT, 0.99 * worst), false), false)
    }
    if (!complete || trials.length === 0) return
    this.informed = true
    this.justDropped = false
    this.rounds = this.state === 'noisy' && worst > AIM ? 0 : this.rounds + 1
    if (this.rounds >= this.patience - (eager ? PATIENCE - 1 : 0)) this.drop()
    errors.fill(NaN)
  }

  private drop(): void {
    this.rounds = 0
    if (this.state === 'noisy') {
      const count = 1 + Math.ceil((this.views - 1) / (this.trials[1] - this.trials[0]))
      if (count <= this.affordable) this.spreadEvenly(count)
      this.justDropped = true
      return
    }
    const fewer = this.placed(0, LIMIT, true)
    if (fewer.length < this.drawn.length) this.adopt(fewer, true)
  }

  /** The layout that the errors call for. A gap that was not measured is taken to have `assumed`, and one over `limit` is narrowed. */
  private placed(assumed: number, limit: number, widening: boolean): number[] {
    const { trials, errors, views } = this
    const widest = Math.max(2, this.widthFor(MOST_SLOPE))
    // Per step from one view to the next, the widest gap that may hold it.
    const allowed = new Array<number>(views - 1).fill(0)
    for (let i = 0; i < trials.length / 2; i++) {
      const width = trials[2 * i + 1] - trials[2 * i]
      const error = Number.isNaN(errors[i]) ? assumed : errors[i]
      // Error is taken to grow faster with the width than it does, so that each step falls short and none is undone.
      const narrowed = Math.min(width - 1, Math.max(1, Math.round((width * AIM) / error)))
      const widened = widening ? width * Math.max(Math.sqrt(AIM / error), 1) : width
      allowed.fill(Math.min(error > limit ? narrowed : widened, widest), trials[2 * i], trials[2 * i + 1])
    }
    // A gap with no view in it has no trial, and goes by its neighbour.
    for (let i = 0; i < views - 1; i++) allowed[i] ||= allowed[i - 1] ?? allowed.find(Boolean) ?? 2
    // One step that needs every view drawn means that the error comes from the picture's detail, wherever it is seen from.
    if (allowed.includes(1)) return Array.from({ length: views }, (_, view) => view)
    let best = packed(allowed, 1)
    for (let scale = 0.95; scale > 0.5; scale -= 0.05) {
      const evener = packed(allowed, scale)
      if (evener.length === best.length) best = evener
    }
    return best
  }

  private spreadEvenly(count: number): void {
    const layout: number[] = []
    evenLayout(layout, count, this.views)
    if (count <= this.affordable) this.adopt(layout, false)
    else this.drawAll()
  }

  private adopt(layout: readonly number[], dropped: boolean): void {
    if (layout.length > this.tolerable) return this.drawAll()
    this.restart('sparse')
    this.justDropped = dropped
    this.drawn.push(...layout)
    for (let i = 1; i < layout.length; i++) if (layout[i] - layout[i - 1] > 1) this.addTrial(layout[i - 1], layout[i])
  }

  private drawAll(): void {
    const { views, affordable } = this
    this.restart(this.countFor(FIRST_SLOPE) > affordable ? 'cheap' : 'noisy')
    evenLayout(this.drawn, views, views)
    if (this.state === 'cheap') return
    // The narrowest gaps that would save time.
    const width = Math.max(2, Math.ceil((views - 1) / (affordable - 1)))
    for (const first of new Set([0, (views - 1 - width) >> 1, views - 1 - width])) this.addTrial(first, first + width)
  }

  private restart(state: ReferencePlacer['state']): void {
    this.state = state
    this.revision++
    this.informed = this.justDropped = false
    this.drawn.length = this.trials.length = this.errors.length = this.rounds = this.samples = this.logMean = 0
  }

  private addTrial(left: number, right: number): void {
    this.trials.push(left, right)
    this.errors.push(NaN)
  }

  /** The views in a gap of that slope. */
  private widthFor(slope: number): number {
    return Math.min(this.views - 1, (slope * (this.views - 1)) / (2 * this.spread))
  }

  /** The references with gaps of about that slope. A gap holds a view unless that would be wider than any gap may be. */
  private countFor(slope: number): number {
    const least = this.widthFor(MOST_SLOPE) >= 2 ? 2 : 1
    return 1 + Math.ceil((this.views - 1) / Math.max(least, Math.floor(this.widthFor(slope))))
  }
}

/** From the left, makes each gap as wide as all of its steps allow. */
function packed(allowed: readonly number[], scale: number): number[] {
  const layout = [0]
  for (let step = 0, most = Infinity; step < allowed.length; step++) {
    const own = Math.max(2, scale * allowed[step])
    most = Math.min(most, own)
    if (step + 1 - layout[layout.length - 1] <= most) continue
    layout.push(step)
    most = own
  }
  return [...layout, allowed.length]
}
