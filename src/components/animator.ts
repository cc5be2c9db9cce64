import type { World } from 'bitecs'
import type { Clip, Rig } from '../assets/animation/clip.ts'
import { describe } from '../base/describe.ts'
import { flag, number, type Schema } from '../base/fields.ts'
import type { ModelFields } from './model.ts'
import { Table, type Definition } from './store.ts'

/** Plays a clip on the model whose root entity has it. Any field can be written at any time. */
export interface AnimatorFields {
  /** A clip, or the name of one of the model's own. A change fades to it from its start. Null is the rest pose. */
  clip: Clip | string | null
  /** Seconds into the clip. Each frame advances it; write it to seek. */
  time: number
  /** A factor on time. 0 pauses, and a negative one plays backwards. */
  speed: number
  /** False holds the last pose. */
  loop: boolean
  /** Seconds that a change of clip takes. Too short, and limbs snap; too long, and the character feels slow. */
  fade: number
  /** Set by each frame: whether a clip that does not loop has reached its end. */
  finished: boolean
}

const schema: Schema<AnimatorFields> = {
  clip: {
    initial: null,
    expected: "one of a model's clips, a clip's name, or null",
    accepts: (value) => value === null || typeof value === 'string' || (value as Clip | undefined)?.kind === 'clip',
  },
  time: number(0),
  speed: number(1),
  loop: flag(true),
  fade: number(0.2, { min: 0 }),
  finished: flag(false),
}

const FIELDS = Object.keys(schema) as (keyof AnimatorFields)[]

/** Brings up to date the Transforms and morph weights of characters that were left unposed because nothing sees them. */
export interface Unposed {
  pose(root: number): void
  /** Poses those that a ray could hit, and returns whether there were any. `direction` is of unit length. */
  poseAlong(origin: ArrayLike<number>, direction: ArrayLike<number>, maxDistance: number): boolean
  /** Whether the frame may leave the nodes of this model where they were, though its root has moved: neither place is seen. */
  lags(root: number): boolean
}

export class AnimatorTable extends Table<AnimatorFields> {
  /** The entities that `set` has given a time since the last frame. A change of clip then starts at that time. */
  readonly sought: Set<number>
  /** Null until the animation pass has run. */
  unposed: Unposed | null = null
  /** True while something draws views that lie outside every Camera's frustum, as a headset does. */
  poseAll = false

  constructor(world: World, models: Table<ModelFields>) {
    const sought = new Set<number>()
    const definition: Definition<AnimatorFields> = {
      name: 'Animator',
      schema,
      setter: {
        schema,
        write(store, entity, given): void {
          const { clip, time, speed, loop, fade, finished } = given
          const rig = models.has(entity) ? models.store.asset[entity] : null
          if (rig && typeof clip === 'string' && !clipNamed(rig, clip)) {
            throw new Error(`Animator on entity ${entity}: ${noSuchClip(rig, clip)}`)
          }
          if (time !== undefined) sought.add(entity)
          if (time !== undefined || (clip !== undefined && clip !== store.clip[entity])) store.finished[entity] = false
          // One by one: a loop would have V8 box the numbers in these columns, as it does the other values.
          if (clip !== undefined) store.clip[entity] = clip
          if (time !== undefined) store.time[entity] = time
          if (speed !== undefined) store.speed[entity] = speed
          if (loop !== undefined) store.loop[entity] = loop
          if (fade !== undefined) store.fade[entity] = fade
          if (finished !== undefined) store.finished[entity] = finished
        },
        read: (store, entity) => Object.fromEntries(FIELDS.map((name) => [name, store[name][entity]])),
      },
    }
    super(world, definition)
    this.sought = sought
  }
}

export function clipNamed(rig: Rig, name: string): Clip | undefined {
  return rig.clips.find((clip) => clip.name === name)
}

/** The sentence for a name that none of the model's clips has. */
export function noSuchClip(rig: Rig, name: string): string {
  const names = rig.clips.map((clip) => describe(clip.name)).join(', ')
  return `the model has no clip ${describe(name)}. It has ${names || 'none'}.`
}
