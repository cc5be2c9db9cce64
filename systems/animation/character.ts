import type { Rig } from '../../src/assets/animation/clip.ts'
import { toWorld } from './to-world.ts'
import { Player, type Stage } from './player.ts'
import { Reach } from './reach.ts'
import type { Sight } from './sight.ts'

/** An unseen character is measured again this often, in frames, in case the game has moved or changed its parts. */
const MEASURE_EVERY = 32

/** A model that plays clips, and a sphere that holds it in any of their poses. */
export class Character extends Player {
  /** The frames in which something hung from its nodes, and in which it had to be posed whether seen or not. */
  carriedIn = -1
  pinnedIn = -1
  /** The radius about the root that holds what hangs from its nodes. */
  carried = 0.5
  /** Whether the last frame went without its pose. */
  skipped = false
  /** Whether the frame's matrices of its nodes may stay behind, somewhere within `anchor`, while its root moves on. */
  lagging = false
  readonly skinned: boolean

  private readonly reach = new Reach()
  /** A sphere somewhat larger than its own, about where its nodes were last brought up to the root. */
  private readonly anchor = new Float64Array(4)
  private radius = Infinity
  private measuredRevision = -1
  private measuredIn = -1

  constructor(stage: Stage, entity: number, rig: Rig) {
    super(stage, entity, rig)
    this.skinned = rig.nodes.some(({ skin }) => skin)
  }

  /** Per node, how far from the root it can be and how much it can be scaled; see `Reach.nodes`. */
  limits(frame: number): Float64Array {
    if (this.measuredRevision !== this.revision) this.measure(frame)
    return this.reach.nodes
  }

  /** Measures it again if it is about to be skipped for the first time, or its turn has come. Returns whether it did. */
  refresh(frame: number): boolean {
    const due = this.measuredIn !== frame && (!this.skipped || (frame + this.entity) % MEASURE_EVERY === 0)
    if (due) this.measure(frame)
    return due
  }

  /** Writes the sphere, `(x, y, z, radius)` in the world. */
  locate(sphere: Float64Array, frame: number): void {
    if (this.measuredRevision !== this.revision) this.measure(frame)
    else if (this.radius === Infinity && frame - this.measuredIn >= MEASURE_EVERY) this.measure(frame)
    sphere[0] = sphere[1] = sphere[2] = 0
    sphere[3] = Math.max(this.radius, this.carriedIn === frame ? this.carried : 0)
    toWorld(this.stage, this.entity, sphere)
  }

  /** Decides on `lagging` for one that is skipped. `sphere` is from `locate`. */
  trail(sphere: Float64Array, sight: Sight, wasSkipped: boolean): void {
    const { anchor } = this
    const drift = Math.sqrt((sphere[0] - anchor[0]) ** 2 + (sphere[1] - anchor[1]) ** 2 + (sphere[2] - anchor[2]) ** 2)
    this.lagging = wasSkipped && drift + sphere[3] <= anchor[3] && !sight.sees(anchor)
    if (this.lagging) return
    anchor.set(sphere)
    // Each has a slack of its own, so that a marching crowd does not catch up all in one frame.
    anchor[3] *= 1.5 + (this.entity % 31) / 60
  }

  private measure(frame: number): void {
    this.reach.measure(this.stage, this.entity, this.rest, this.voices)
    // A model with no mesh is animated for the sake of something else, which may be seen.
    const radius = this.reach.radius > 0 ? this.reach.radius : Infinity
    // The pose that it was left in must stay out of sight as well.
    this.radius = this.skipped ? Math.max(this.radius, radius) : radius
    this.measuredRevision = this.revision
    this.measuredIn = frame
  }
}
