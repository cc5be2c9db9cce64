import type { Rig } from '../../src/assets/animation/clip.ts'
import type { Family } from '../../src/components/family.ts'
import { clipsOf, enqueue, faultInPlaying } from '../../src/components/play-clip.ts'
import { copyPlaying, type PlayingClip } from '../../src/components/playback.ts'
import type { Context } from '../../src/runtime/system.ts'
import { ANIMATOR_LAYER, AnimatorVoices } from './animator-voices.ts'
import { AT_REST, bindingOf } from './binding.ts'
import { channelsOf, writeChannels } from './channels.ts'
import { mixVoices } from './mixing.ts'
import { restPoseOf, type RestPose } from './rest-pose.ts'
import { moveRoot } from './root-motion.ts'
import { rootPathOf } from './root-path.ts'
import { Voice, type Clock, type EventSink } from './voice.ts'

export type Stage = Pick<Context, 'world' | 'tables' | 'problems'> & { readonly family: Family }

const NONE: never[] = []

/** Plays one model's `Animator` and `Playback`. Time moves in `advance`; the nodes move only in `pose`. */
export class Player {
  readonly rest: RestPose
  /** The Model's `addedAt`. */
  readonly addedAt: number
  /** Lowest layer first, and within a layer the oldest first. */
  voices: Voice[] = []
  /** Rises when `voices` gains or loses one. */
  revision = 0
  /** Whether the last frame changed the pose, and whether the nodes have yet to be given it. */
  changed = false
  stale = false
  /** Whether it animates more than nodes and morph weights. */
  hasProperties = false

  private animator: AnimatorVoices | null = null
  private channels: readonly number[] = NONE
  /** Whether `channels` lists what only a clip that has since gone moved. The next pose puts that back to rest. */
  private hasLeftovers = false

  constructor(
    protected readonly stage: Stage,
    readonly entity: number,
    readonly rig: Rig,
  ) {
    this.rest = restPoseOf(rig)
    this.addedAt = stage.tables.Model.addedAt[entity]
  }

  /** Moves time, fades, events and the root on. Returns what is wrong with the components, if anything is. */
  advance(clock: Clock, events: EventSink): string | undefined {
    const { tables } = this.stage
    const { revision, entity } = this
    this.changed = false
    const fault = this.gather()
    if (fault) return fault

    const { voices } = this
    let covered = false
    for (let i = voices.length - 1; i >= 0; i--) {
      const next = i + 1 < voices.length && voices[i + 1].state.layer === voices[i].state.layer ? voices[i + 1] : null
      if (next) voices[i].life = Math.min(next.life, (1 - next.state.faded) * next.state.fade)
    }
    for (let i = 0; i < voices.length; i++) {
      const { state } = voices[i]
      this.changed = voices[i].advance(clock, events) || this.changed
      covered ||= state.faded === 1 && ((i > 0 && voices[i - 1].state.layer === state.layer) || isSilent(state))
      covered ||= isOver(state)
    }
    this.animator?.write()
    if (tables.Playback.has(entity)) moveRoot(tables, entity, voices)
    if (covered) this.retire()
    this.changed ||= revision !== this.revision
    this.stale ||= this.changed
    return undefined
  }

  /** Gives the nodes the pose, unless they have it. So a paused or finished clip leaves them to the game. */
  pose(): void {
    if (!this.stale) return
    this.stale = false
    const { stage, voices, rest, entity } = this
    const { Model } = stage.tables
    const entities = Model.addedAt[entity] === this.addedAt && Model.store.entities[entity]
    if (entities) writeChannels(stage, entities, this.channels, rest, mixVoices(voices, rest, !this.hasLeftovers))
    if (this.hasLeftovers) this.setChannels(channelsOf(voices, rest))
    this.hasLeftovers = false
  }

  /** Brings `voices` into line with the components. */
  private gather(): string | undefined {
    const { entity, voices } = this
    const { Animator, Playback } = this.stage.tables
    if (!Animator.has(entity)) this.animator = null
    else if (this.animator?.addedAt !== Animator.addedAt[entity]) {
      this.animator = new AnimatorVoices(Animator, entity, this.rig)
    }
    const fault = this.animator?.read(this.stage.problems)
    if (fault) return fault

    const under = this.animator?.voices ?? NONE
    const list = (Playback.has(entity) && Playback.store.clips[entity]) || NONE
    let same = voices.length === under.length + list.length
    for (let i = 0; same && i < under.length; i++) same = voices[i] === under[i]
    for (let i = 0; same && i < list.length; i++) same = voices[under.length + i].state === list[i]
    if (!same) return (Playback.has(entity) && Playback.fault(entity)) || this.enlist(under, list)
    for (let i = 0; i < list.length; i++) {
      const { time, speed, weight, blend, fade, faded } = list[i]
      if (!Number.isFinite(time + speed + weight + blend + fade + faded) || fade < 0) return this.faultIn(list[i])
    }
    return undefined
  }

  private enlist(under: readonly Voice[], list: PlayingClip[]): string | undefined {
    const voices = [...under]
    for (const state of list) {
      const fault = this.faultIn(state)
      if (fault) return fault
      voices.push(this.voices.find((voice) => voice.state === state) ?? this.voiceFor(state))
    }
    this.setVoices(voices)
    return undefined
  }

  private voiceFor(state: PlayingClip): Voice {
    const { rig, rest } = this
    const { problems } = this.stage
    const bindings =
      state.clip === null ? [AT_REST] : clipsOf(rig, state).map((clip) => bindingOf(clip, rest, state.mask))
    for (const { fault, warning } of bindings) {
      if (fault) problems.error(`playClip on entity ${this.entity}: ${fault}`)
      if (warning) problems.warning(`playClip: ${warning}`)
    }
    return new Voice(
      state,
      bindings,
      bindings.map((binding) => (state.rootMotion ? rootPathOf(binding, rest) : null)),
    )
  }

  /** Starts to fade out the clips that are over, and drops those that no longer show. */
  private retire(): void {
    const list =
      (this.stage.tables.Playback.has(this.entity) && this.stage.tables.Playback.store.clips[this.entity]) || []
    for (const { state, overrun } of this.voices) {
      if (!isOver(state)) continue
      const faded = state.fade > 0 ? Math.min(overrun / state.fade, 1) : 1
      enqueue(list, copyPlaying({ ...state, clip: null, events: [], loop: true, finished: false, faded }))
    }
    const under = this.animator?.voices ?? []
    while (under.some(({ state }, i) => i > 0 && state.faded === 1)) under.shift()
    const shows = (state: PlayingClip, index: number): boolean =>
      !(state.faded === 1 && isSilent(state)) &&
      !list.some(({ layer, faded }, i) => i > index && layer === state.layer && faded === 1)
    list.splice(0, list.length, ...list.filter(shows))
    this.enlist(under, list)
  }

  private setVoices(voices: Voice[]): void {
    this.hasLeftovers ||= this.voices.some((voice) => !voices.includes(voice))
    this.voices = voices
    this.revision++
    this.setChannels(channelsOf(voices, this.rest, this.channels))
  }

  private setChannels(channels: readonly number[]): void {
    this.channels = channels
    this.hasProperties = (channels.at(-1) ?? -1) >> 4 >= this.rest.nodes.length
  }

  private faultIn(state: PlayingClip): string | undefined {
    // A weight that overshoots a little, as one that the game eases does, is still meant to be played.
    const fault = faultInPlaying(this.rig, { ...state, weight: Number.isFinite(state.weight) ? 1 : state.weight })
    return fault && `playClip on entity ${this.entity}: ${fault}`
  }
}

function isSilent({ clip, layer }: PlayingClip): boolean {
  return clip === null && layer !== ANIMATOR_LAYER
}

function isOver({ finished, hold, replaced, clip }: PlayingClip): boolean {
  return finished && !hold && !replaced && clip !== null
}
