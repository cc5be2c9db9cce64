export type XrMode = 'immersive-vr' | 'immersive-ar'

type Finger = 'index' | 'middle' | 'ring' | 'pinky'
type Bone = 'metacarpal' | 'phalanx-proximal' | 'phalanx-distal' | 'tip'

/** WebXR's 25 joints of a hand. */
export type XrJoint = 'wrist' | `thumb-${Bone}` | `${Finger}-finger-${Bone | 'phalanx-intermediate'}`

export interface XrOptions {
  /** `'immersive-vr'` by default. In `'immersive-ar'` the room shows where `Camera.clearColor` is transparent. */
  mode: XrMode
  /** What the camera's position stands for: the head as the session starts (`'local'`, the default), or the floor under it. */
  space: 'local' | 'local-floor'
  /** `'synthesised'` makes the right eye's picture from the left one's. That is quicker, but both then share their highlights. */
  secondEye: 'drawn' | 'synthesised'
  /** Pixels along each side of the headset's framebuffer, as a share of what it recommends; 1 by default. */
  framebufferScale: number
  /** The game's update. It is called before each of the headset's frames, once the head and hands are in place. */
  onFrame: ((dt: number) => void) | null
}

/** A controller or a bare hand. Its entities have a scale of 0, which hides their children, while they are not tracked. */
export interface XrHand {
  /** The entity at the middle of the fist. Something held points along its −Z. */
  readonly grip: number
  /** The entity whose −Z is the ray that the player points with. */
  readonly aim: number
  /** Entities that are tracked only for a bare hand. */
  readonly joints: Readonly<Record<XrJoint, number>>
  /** What is in use. It is null while there is neither. */
  readonly kind: 'controller' | 'hand' | null
  /** Whether the trigger is pulled, or the fingers pinch. */
  readonly selecting: boolean
  readonly squeezing: boolean
  /** Buttons and sticks, in the `xr-standard` mapping. */
  readonly gamepad: Gamepad | null
}

/** A running session. Its entities, and so their children, are removed when it ends. */
export interface XrSession {
  /** The entity that the others are children of. It follows the camera's position and heading, and stays upright. */
  readonly origin: number
  readonly head: number
  readonly left: XrHand
  readonly right: XrHand
  /** Resolves once the page has its renderer back, whoever ended the session. */
  readonly ended: Promise<void>
  end(): Promise<void>
}
