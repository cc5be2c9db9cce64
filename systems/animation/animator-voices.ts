import type { Rig } from '../../src/assets/animation/clip.ts'
import { clipNamed, noSuchClip, type AnimatorFields, type AnimatorTable } from '../../src/components/animator.ts'
import { MAX_FADES } from '../../src/components/play-clip.ts'
import { copyPlaying, type PlayingClip } from '../../src/components/playback.ts'
import type { Problems } from '../../src/runtime/problems.ts'
import { AT_REST, bindingOf } from './binding.ts'
import { restPoseOf } from './rest-pose.ts'
import { Voice } from './voice.ts'

/** An Animator plays under all of `playClip`'s layers. */
export const ANIMATOR_LAYER = -1

/** Turns the columns of one `Animator` into voices. */
export class AnimatorVoices {
  /** Oldest first. The last plays the animator's clip. */
  readonly voices: Voice[] = []
  readonly addedAt: number
  private requested: AnimatorFields['clip'] | undefined = undefined

  constructor(
    private readonly table: AnimatorTable,
    private readonly entity: number,
    private readonly rig: Rig,
  ) {
    this.addedAt = table.addedAt[entity]
  }

  /** Takes in what the game wrote. Returns what is wrong with it, if anything is. */
  read(problems: Problems): string | undefined {
    const { entity, table } = this
    const { clip, time, speed, loop, fade } = table.store
    if (!(Number.isFinite(time[entity]) && Number.isFinite(speed[entity]) && fade[entity] >= 0)) {
      return table.fault(entity)
    }
    const sought = table.sought.size > 0 && table.sought.delete(entity)
    const fault = clip[entity] !== this.requested ? this.switchClip(sought, problems) : undefined
    if (fault) return fault
    const { state } = this.voices[this.voices.length - 1]
    state.time = time[entity]
    state.speed = speed[entity]
    state.loop = Boolean(loop[entity])
    return undefined
  }

  write(): void {
    const { state } = this.voices[this.voices.length - 1]
    this.table.store.time[this.entity] = state.time
    this.table.store.finished[this.entity] = state.finished
  }

  private switchClip(sought: boolean, problems: Problems): string | undefined {
    const { entity, voices, rig, table } = this
    const { clip, time, speed, fade } = table.store
    const requested = clip[entity]
    const found = typeof requested === 'string' ? clipNamed(rig, requested) : requested
    const subject = `Animator on entity ${entity}`
    if (typeof requested === 'string' && !found) return `${subject}: ${noSuchClip(rig, requested)}`
    if (found !== null && found?.kind !== 'clip') return table.fault(entity)
    const binding = found ? bindingOf(found, restPoseOf(rig)) : AT_REST
    if (binding.fault) return `${subject}: ${binding.fault}`
    if (binding.warning) problems.warning(`Animator: ${binding.warning}`)

    this.requested = requested
    const previous = voices.at(-1)
    if (previous?.bindings[0] === binding) return undefined
    if (previous && !sought && time[entity] === previous.state.time) {
      time[entity] = speed[entity] < 0 ? binding.duration : 0
    }
    // prettier-ignore
    const state: PlayingClip = {
      layer: ANIMATOR_LAYER, mask: null, weight: 1, additive: false, loop: true, hold: true, fade: fade[entity], speed: 1,
      time: 0, blend: 0, rootMotion: false, events: [], clip: found, finished: false, replaced: false,
      faded: previous ? 0 : 1, begun: false,
    }
    voices.push(new Voice(copyPlaying(state), [binding], [null]))
    if (voices.length > MAX_FADES) voices[1].state.faded = 1
    return undefined
  }
}
