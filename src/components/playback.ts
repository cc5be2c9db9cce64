import type { Clip } from '../assets/animation/clip.ts'
import { number, type Schema } from '../base/fields.ts'
import type { Definition } from './store.ts'

/** A named moment of a clip. */
export interface ClipEvent {
  /** Seconds into the clip. */
  readonly time: number
  readonly name: string
}

/** How a clip is played. The fields that are not `readonly` can be written while it plays. */
export interface ClipOptions {
  /** A whole number. Each layer plays one clip, over the layers below it. */
  readonly layer: number
  /** The name of the top joint of the part of the body that the clip moves, or a list of such names. Null is all of it. */
  readonly mask: string | readonly string[] | null
  /** From 0 to 1: how much of the layers below it replaces, or how much it adds to them. */
  weight: number
  /** Adds the clip's change since its first frame to the layers below. */
  readonly additive: boolean
  loop: boolean
  /** Whether a clip that does not loop keeps its last pose, or fades out. By default it is kept on layer 0 alone. */
  hold: boolean
  /** Seconds that it takes to fade in. Too short, and limbs snap; too long, and the character feels slow. */
  fade: number
  /** A factor on time. 0 pauses, and a negative one plays backwards. */
  speed: number
  /** Seconds into the clip, or into the first of a list. Each frame advances it; write it to seek. */
  time: number
  /** For a list of clips: 0 is the first, 1 the second, and 0.5 half of each. They stay in step. */
  blend: number
  /** Takes the clip's travel and turn out of the pose. True moves the root by them; `'report'` leaves that to the game. */
  readonly rootMotion: boolean | 'report'
  /** Each goes to `onClipEvent` whenever the clip passes its time. */
  readonly events: readonly ClipEvent[]
}

/** One run of a clip, as plain data. `playClip` returns it. */
export interface PlayingClip extends ClipOptions {
  /** Null fades the layer out. */
  readonly clip: Clip | string | readonly (Clip | string)[] | null
  /** Whether a clip that does not loop has reached its end. */
  finished: boolean
  /** Whether its layer has gone on to another clip, or to none. */
  replaced: boolean
  /** How far it has faded in, from 0 to 1. */
  faded: number
  /** Whether it has left the time at which it was started. */
  begun: boolean
}

/** What `playClip` plays on a model's root. `playClip` adds it, and a game only reads it. */
export interface PlaybackFields {
  /** By rising layer, and within a layer the oldest first. */
  clips: PlayingClip[] | null
  /** The last frame's root motion: metres in the space of the root's parent, and radians about the root's Y axis. */
  moveX: number
  moveY: number
  moveZ: number
  turn: number
}

/** Every playing clip is made here, so that all have one shape, in which V8 keeps their numbers unboxed. */
export function copyPlaying(source: PlayingClip): PlayingClip {
  // prettier-ignore
  const { clip, layer, mask, weight, additive, loop, hold, fade, speed, time, blend, rootMotion, events, finished, replaced, faded, begun } = source
  // prettier-ignore
  return { clip, layer, mask, weight, additive, loop, hold, fade, speed, time, blend, rootMotion, events, finished, replaced, faded, begun }
}

const MOTION = ['moveX', 'moveY', 'moveZ', 'turn'] as const

const schema: Schema<PlaybackFields> = {
  clips: {
    initial: null,
    expected: 'a list of what playClip returns',
    holds: 'asset',
    accepts: (value) => value === null || (Array.isArray(value) && value.every((item) => Object(item) === item)),
  },
  moveX: number(0),
  moveY: number(0),
  moveZ: number(0),
  turn: number(0),
}

export const playback: Definition<PlaybackFields> = {
  name: 'Playback',
  schema,
  setter: {
    schema,
    write(store, entity, { clips, ...motion }): void {
      for (const name of MOTION) store[name][entity] = motion[name] ?? store[name][entity]
      // Each run of a clip belongs to one model.
      if (clips !== undefined) store.clips[entity] = clips && clips.map(copyPlaying)
    },
    read: (store, entity) =>
      Object.fromEntries(['clips' as const, ...MOTION].map((name) => [name, store[name][entity]])),
  },
}
