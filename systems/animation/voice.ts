import type { PlayingClip } from '../../src/components/playback.ts'
import { durationOf } from '../../src/components/play-clip.ts'
import type { Binding } from './binding.ts'
import type { RootPath } from './root-path.ts'

/** Seconds since the last frame. It travels in an object, since a fraction passed on its own is boxed. */
export interface Clock {
  readonly dt: number
}

/** Where passed events go. */
export interface EventSink {
  add(playing: PlayingClip, name: string): void
}

/** A frame that spans more loops than this has the events and root motion of this many. */
const MAX_LAPS = 10_000

/** One run of a clip on one model: its state, which the game can write, and what the pass has worked out from it. Fields start as fractions, so that V8 keeps them unboxed. */
export class Voice {
  /** Of the first clip, in whose seconds the others are counted. */
  readonly duration: number = 0.5
  /** The last frame took it from `from` to `to`, over the clip's end `laps` times: fewer than 0 for backwards. */
  from = 0.5
  to = 0.5
  laps = 0
  /** The blend is `between` of the way from the binding at `lower` to the next. */
  lower = 0
  between = 0.5
  /** The state's weight, within 0 and 1. */
  weight = 0.5
  /** The mean of `faded` over the last frame. */
  meanFaded = 0.5
  /** The seconds until the clips after it on its layer have covered it. Its player sets this before `advance`. */
  life = Infinity
  /** The seconds of the last frame that were left when it finished. */
  overrun = 0.5

  /** Seconds of the clip to move by. */
  private step = 0.5
  /** The time, fade, weight and blend that the last frame left. */
  private readonly shown = new Float64Array(4).fill(NaN)

  constructor(
    readonly state: PlayingClip,
    /** One per clip of a blend. */
    readonly bindings: readonly Binding[],
    /** Per binding, its root motion, if that is asked for and it has any. */
    readonly paths: readonly (RootPath | null)[],
  ) {
    this.duration = durationOf(bindings)
    this.weight = state.weight
    this.between = 0
    this.to = state.time
  }

  /** Returns whether its pose has changed. */
  advance(clock: Clock, events: EventSink): boolean {
    const { state, bindings, duration, shown } = this
    const blend = Math.min(Math.max(state.blend, 0), bindings.length - 1)
    this.lower = Math.floor(blend)
    this.between = blend - this.lower
    this.weight = Math.min(Math.max(state.weight, 0), 1)

    // The clips of a blend share one phase, and a lap takes the blend of their durations.
    const first = bindings[this.lower].duration
    const second = this.between > 0 ? bindings[this.lower + 1].duration : first
    const lap = first > 0 && second > 0 ? first + this.between * (second - first) : first + second
    const rate = lap > 0 && lap !== duration ? (state.speed * duration) / lap : state.speed
    const seconds = Math.abs(clock.dt)
    if (state.time !== shown[0] && !Number.isNaN(shown[0])) state.begun = false

    if (state.events.length > 0) {
      this.step = rate * Math.sign(clock.dt) * Math.min(seconds, this.life)
      this.span()
      if (this.step !== 0) this.passEvents(events)
    }
    this.step = rate * clock.dt
    this.span()
    state.begun ||= this.step !== 0
    state.time = this.to
    state.finished = !state.loop && this.to === (state.speed < 0 ? 0 : duration)
    this.overrun = state.finished && rate !== 0 ? Math.max(seconds - Math.abs((this.to - this.from) / rate), 0) : 0

    const fading = Math.min((1 - state.faded) * state.fade, seconds)
    const faded = state.fade > 0 ? Math.min(state.faded + seconds / state.fade, 1) : 1
    this.meanFaded = fading > 0 ? faded - ((faded - state.faded) * fading) / (2 * seconds) : faded
    state.faded = faded

    const changed = shown[0] !== state.time || shown[1] !== faded || shown[2] !== this.weight || shown[3] !== blend
    shown[0] = state.time
    shown[1] = faded
    shown[2] = this.weight
    shown[3] = blend
    return changed
  }

  private span(): void {
    const { duration } = this
    const { time, loop } = this.state
    const wraps = loop && duration > 0
    // A time that the game wrote may lie outside the clip.
    const skipped = wraps && (time < 0 || time > duration) ? Math.floor(time / duration) : 0
    const end = time - skipped * duration + this.step
    const laps = wraps && (end < 0 || end > duration) ? Math.floor(end / duration) : 0
    this.from = Math.min(Math.max(time - skipped * duration, 0), duration)
    this.to = Math.min(Math.max(end - laps * duration, 0), duration)
    this.laps = Math.min(Math.max(laps, -MAX_LAPS), MAX_LAPS) | 0
  }

  /**
   * An event is passed on arriving at its time, not on leaving it, except at the very start. It is compared with the
   * times that are stored, so that rounding cannot put it in two frames, or in none.
   */
  private passEvents(sink: EventSink): void {
    const { state, from, to, duration } = this
    const { events } = state
    const laps = Math.abs(this.laps)
    const sign = this.step > 0 ? 1 : -1
    for (let lap = 0; lap <= laps; lap++) {
      for (let i = 0; i < events.length; i++) {
        const event = events[sign > 0 ? i : events.length - 1 - i]
        const time = Math.min(event.time, duration)
        const ahead = lap > 0 || sign * time > sign * from || (time === from && !state.begun)
        if (ahead && (lap < laps || sign * time <= sign * to)) sink.add(state, event.name)
      }
    }
  }
}
