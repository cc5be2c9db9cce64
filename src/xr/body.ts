/// <reference types="webxr" />
import { addComponent, addEntity, entityExists, removeEntity, type World } from 'bitecs'
import { componentsOf, tablesOf } from '../components/tables.ts'
import type { XrHand, XrJoint } from './types.ts'

const BONES = ['metacarpal', 'phalanx-proximal', 'phalanx-intermediate', 'phalanx-distal', 'tip']
const JOINTS = [
  'wrist',
  ...BONES.filter((bone) => bone !== 'phalanx-intermediate').map((bone) => `thumb-${bone}`),
  ...['index', 'middle', 'ring', 'pinky'].flatMap((finger) => BONES.map((bone) => `${finger}-finger-${bone}`)),
] as XrJoint[]

type Hand = { -readonly [Name in keyof XrHand]: XrHand[Name] }

/** The player's head and hands as entities, in the session's reference space. */
export class Body {
  readonly origin: number
  readonly head: number
  readonly left: Hand
  readonly right: Hand

  /** By entity, its Transform's `addedAt`. The game may remove an entity, and its id may then be another's. */
  private readonly own = new Map<number, number>()

  constructor(private readonly world: World) {
    this.origin = this.add(0)
    this.head = this.add(this.origin)
    this.left = this.addHand()
    this.right = this.addHand()
  }

  /** Follows the trigger and the grip, which a bare hand has as gestures. */
  listen(session: XRSession): void {
    for (const [action, field] of [
      ['select', 'selecting'],
      ['squeeze', 'squeezing'],
    ] as const) {
      for (const edge of ['start', 'end'] as const) {
        session.addEventListener(`${action}${edge}`, ({ inputSource }) => {
          this[inputSource.handedness === 'left' ? 'left' : 'right'][field] = edge === 'start'
        })
      }
    }
  }

  follow(frame: XRFrame, space: XRReferenceSpace, viewer: XRViewerPose | undefined): void {
    if (viewer) this.place(this.head, viewer)
    this.followHand(this.left, true, frame, space)
    this.followHand(this.right, false, frame, space)
  }

  /** Puts the origin at a position, turned by `heading` radians about +Y. */
  stand(position: ArrayLike<number>, heading: number): void {
    if (!this.owns(this.origin)) return
    const { x, y, z, qy, qw } = componentsOf(this.world).Transform
    const e = this.origin
    x[e] = position[0]
    y[e] = position[1]
    z[e] = position[2]
    qy[e] = Math.sin(heading / 2)
    qw[e] = Math.cos(heading / 2)
  }

  dispose(): void {
    for (const entity of this.own.keys())
      if (this.owns(entity) && entityExists(this.world, entity)) removeEntity(this.world, entity)
  }

  private followHand(hand: Hand, isLeft: boolean, frame: XRFrame, space: XRReferenceSpace): void {
    const { inputSources } = frame.session
    let source: XRInputSource | undefined
    // A source with no side, such as a gaze or a touch, stands in for a missing right hand.
    for (let i = 0; i < inputSources.length; i++) {
      const { handedness } = inputSources[i]
      if (isLeft ? handedness === 'left' : handedness === 'right' || (handedness === 'none' && !source))
        source = inputSources[i]
    }
    hand.kind = !source ? null : source.hand ? 'hand' : 'controller'
    hand.gamepad = source?.gamepad ?? null
    if (!source) hand.selecting = hand.squeezing = false
    this.place(hand.aim, source && frame.getPose(source.targetRaySpace, space))
    this.place(hand.grip, source?.gripSpace && frame.getPose(source.gripSpace, space))
    for (let i = 0; i < JOINTS.length; i++) {
      const joint = source?.hand?.get(JOINTS[i])
      this.place(hand.joints[JOINTS[i]], joint && frame.getJointPose?.(joint, space))
    }
  }

  private place(e: number, pose: XRPose | null | undefined): void {
    if (!this.owns(e)) return
    const t = componentsOf(this.world).Transform
    t.sx[e] = t.sy[e] = t.sz[e] = pose ? 1 : 0
    if (!pose) return
    const { position, orientation } = pose.transform
    t.x[e] = position.x
    t.y[e] = position.y
    t.z[e] = position.z
    t.qx[e] = orientation.x
    t.qy[e] = orientation.y
    t.qz[e] = orientation.z
    t.qw[e] = orientation.w
  }

  private owns(entity: number): boolean {
    return tablesOf(this.world).Transform.addedAt[entity] === this.own.get(entity)
  }

  private add(parent: number): number {
    const { world } = this
    const { Transform, ChildOf } = componentsOf(world)
    const entity = addEntity(world)
    addComponent(world, entity, Transform)
    if (parent) addComponent(world, entity, ChildOf(parent))
    this.own.set(entity, tablesOf(world).Transform.addedAt[entity])
    return entity
  }

  private addHand(): Hand {
    const untracked = (): number => {
      const entity = this.add(this.origin)
      this.place(entity, null)
      return entity
    }
    const joints = Object.fromEntries(JOINTS.map((name) => [name, untracked()])) as Hand['joints']
    return {
      grip: untracked(),
      aim: untracked(),
      joints,
      kind: null,
      selecting: false,
      squeezing: false,
      gamepad: null,
    }
  }
}
