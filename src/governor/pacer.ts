/** A verdict needs this much time and this many frames, however long those are. */
const WINDOW_SECONDS = 0.5
const WINDOW_FRAMES = 4
/** Frames after a change, which pay for new targets and shaders and say nothing about the level. */
const SETTLING_FRAMES = 2

/** Frame times as multiples of the budget. Between `ON_TIME` and `LATE` nothing changes. */
const ON_TIME = 1.04
const LATE = 1.12
const VERY_LATE = 2.2

/** Seconds on time before a better level is tried, and the factor on that wait each time the level fails. */
const FIRST_WAIT = 3
const BACK_OFF = 4
const LONGEST_WAIT = 600

/**
 * Picks a level from frame times: 0 is the best picture, and each higher one is cheaper.
 *
 * A display's refresh hides how much time is to spare, so the only way up is to try. A level that fails is tried ever
 * more rarely, until the frames show that the load has dropped.
 */
export class Pacer {
  level = 0

  private readonly waits: Float64Array
  /** Per level, the frame time just before it was last tried. */
  private readonly triedFrom: Float64Array
  private readonly frames = new Float64Array(256)
  private count = 0
  private elapsed = 0
  private settling = SETTLING_FRAMES
  private onTimeFor = 0
  private wasLate = false
  /** Whether the current level was reached from a cheaper one. */
  private onTrial = false
  /** The level and frame time at which the current run of late frames began. The time is 0 when there is none. */
  private slideLevel = 0
  private slideTime = 0
  /** A frame time that the cheapest level did not improve, as under a 30 Hz cap or a slow script. Or 0. */
  private unavoidable = 0

  constructor(
    private readonly levels: number,
    private readonly budget: number,
  ) {
    this.waits = new Float64Array(levels).fill(FIRST_WAIT)
    this.triedFrom = new Float64Array(levels)
  }

  update(seconds: number): void {
    if (this.settling > 0) {
      this.settling--
      return
    }
    this.frames[this.count++] = seconds
    this.elapsed += Math.min(seconds, WINDOW_SECONDS / WINDOW_FRAMES)
    if (this.count < this.frames.length && this.elapsed < WINDOW_SECONDS) return
    const typical = this.takeTypicalFrame()
    if (typical < 0.8 * this.unavoidable) this.unavoidable = 0
    const load = typical / Math.max(this.budget, this.unavoidable)
    const late = load > LATE
    if (late && (this.wasLate || this.onTrial || load > VERY_LATE)) this.lower(typical, load)
    this.wasLate = late
    if (!late) this.slideTime = 0
    this.onTimeFor = load <= ON_TIME ? this.onTimeFor + typical * this.count : 0
    if (this.onTimeFor > 0) this.considerRaising(typical)
    this.count = this.elapsed = 0
  }

  /** The mean without the slowest few frames, so that a hitch or a return from a hidden tab counts for nothing. */
  private takeTypicalFrame(): number {
    const { frames, count } = this
    const kept = count - 1 - Math.ceil(count / 20)
    frames.fill(Infinity, count).sort()
    let sum = 0
    for (let i = 0; i < kept; i++) sum += frames[i]
    return sum / kept
  }

  private lower(typical: number, load: number): void {
    if (this.slideTime === 0) {
      this.slideTime = typical
      this.slideLevel = this.level
    }
    const cheapest = this.levels - 1
    if (this.level < cheapest) {
      if (this.onTrial) this.waits[this.level] = Math.min(this.waits[this.level] * BACK_OFF, LONGEST_WAIT)
      this.moveTo(Math.min(this.level + (load > VERY_LATE && !this.onTrial ? 2 : 1), cheapest))
    } else if (this.slideLevel < cheapest && Math.abs(typical / this.slideTime - 1) < 0.07) {
      this.unavoidable = Math.max(typical, this.slideTime)
      this.slideTime = 0
      this.moveTo(this.slideLevel)
    }
  }

  private considerRaising(typical: number): void {
    if (this.level === 0) return
    const better = this.level - 1
    if (typical < 0.75 * this.triedFrom[better]) this.waits[better] = FIRST_WAIT
    if (this.onTimeFor < this.waits[better]) return
    this.triedFrom[better] = typical
    this.moveTo(better)
    this.onTrial = true
  }

  private moveTo(level: number): void {
    this.level = level
    this.settling = SETTLING_FRAMES
    this.onTimeFor = 0
    this.onTrial = false
  }
}
