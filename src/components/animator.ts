import type { Clip } from '../assets/animation/clip.ts'
import { flag, number } from '../base/fields.ts'
import type { Definition } from './store.ts'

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

export const animator: Definition<AnimatorFields> = {
  name: 'Animator',
  schema: {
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
  },
}
