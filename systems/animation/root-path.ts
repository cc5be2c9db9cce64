import { mat3, vec3 } from 'gl-matrix'
import type { Track } from '../../src/assets/animation/clip.ts'
import type { Binding } from './binding.ts'
import { ancestorsOf, parentSpace, PLACES, type RestPose } from './rest-pose.ts'
import { multiplyRotations, sampleTracks, type Sample } from './sampling.ts'

/** A clip that ends turned by less than this many radians only sways, and the sway stays in its pose. */
const LEAST_TURN = 0.1
/** The same for metres of travel. */
const LEAST_TRAVEL = 1e-3

const paths = new WeakMap<Binding, RootPath | null>()
const turn = new Float64Array(4)

/** The way that a clip carries its root joint over the ground: along the model's X and Z, and about its Y. */
export class RootPath {
  /** Where the joint's position lies in a pose. */
  readonly offset: number
  /** Where the joint starts, in the model's space. */
  readonly startX: number = 0.5
  readonly startZ: number = 0.5
  /** Give `sample` a time and call `locate`: these are then how far the joint has come and turned since the start. */
  x = 0.5
  z = 0.5
  angle = 0.5
  readonly sample: Sample

  /** The joint's position and rotation, at the sampled time and at the start. */
  private readonly now: Float64Array
  private readonly start: Float64Array
  private readonly modelFromParent: mat3
  private readonly parentFromModel: mat3
  private readonly up: vec3
  private turns = true

  constructor(
    binding: Binding,
    rest: RestPose,
    readonly node: number,
  ) {
    const tracks = binding.tracks.filter((track) => track.node === node && places(track))
    this.sample = { binding: { tracks, offsets: Int32Array.from(tracks, ({ path }) => PLACES[path]) }, time: 0 }
    this.offset = rest.starts[node]
    this.now = rest.values.slice(this.offset, this.offset + 7)
    sampleTracks(this.sample, this.now)
    this.start = this.now.slice()

    const space = parentSpace(rest.nodes, node)
    this.modelFromParent = mat3.fromMat4([], space)
    this.parentFromModel = mat3.invert([], this.modelFromParent) ?? mat3.create()
    this.up = vec3.normalize([], vec3.transformMat3([], [0, 1, 0], this.parentFromModel))
    const origin = vec3.transformMat4([], [this.start[0], this.start[1], this.start[2]], space)
    this.startX = origin[0]
    this.startZ = origin[2]

    this.sample.time = binding.duration
    this.locate()
    this.turns = Math.abs(this.angle) >= LEAST_TURN
    if (!this.turns) this.angle = 0
  }

  locate(): void {
    const { now, start, up, modelFromParent: m } = this
    sampleTracks(this.sample, now)
    // prettier-ignore
    const x = now[0] - start[0], y = now[1] - start[1], z = now[2] - start[2]
    this.x = m[0] * x + m[3] * y + m[6] * z
    this.z = m[2] * x + m[5] * y + m[8] * z
    // The twist about the vertical of the rotation since the start.
    for (let k = 0; k < 4; k++) turn[k] = k < 3 ? -start[3 + k] : start[6]
    multiplyRotations(turn, 0, now, 3, turn, 0)
    const sine = turn[0] * up[0] + turn[1] * up[1] + turn[2] * up[2]
    this.angle = this.turns ? 2 * Math.atan2(turn[3] < 0 ? -sine : sine, Math.abs(turn[3])) : 0
  }

  /** Puts the joint of a sampled pose back over its start, facing as it did there. */
  removeFrom(pose: Float64Array, moment: Sample): void {
    const { offset, up, parentFromModel: m } = this
    this.sample.time = moment.time
    this.locate()
    for (let k = 0; k < 3; k++) {
      pose[offset + k] -= m[k] * this.x + m[6 + k] * this.z
      turn[k] = -up[k] * Math.sin(this.angle / 2)
    }
    turn[3] = Math.cos(this.angle / 2)
    multiplyRotations(pose, offset + PLACES.rotation, turn, 0, pose, offset + PLACES.rotation)
  }
}

/**
 * Null for a clip that ends where it began. The root joint is the topmost that travels or turns, looking down as far as
 * the hips: the largest part of the body whose position changes.
 */
export function rootPathOf(binding: Binding, rest: RestPose): RootPath | null {
  if (!paths.has(binding)) {
    const sizes = rest.nodes.map(() => 0)
    for (const node of rest.order) for (const above of ancestorsOf(rest.nodes, node)) sizes[above]++
    const moving = binding.tracks
      .filter((track) => places(track) && track.times.length > 1)
      .sort((a, b) => sizes[b.node] - sizes[a.node])
    const hips = (moving.find(({ path }) => path === 'position') ?? moving.at(0))?.node
    const candidates = hips === undefined ? [] : [...ancestorsOf(rest.nodes, hips).reverse(), hips]
    const found = candidates
      .map((node) => new RootPath(binding, rest, node))
      .find(({ x, z, angle }) => angle !== 0 || Math.hypot(x, z) >= LEAST_TRAVEL)
    paths.set(binding, found ?? null)
  }
  return paths.get(binding) ?? null
}

function places({ path }: Track): boolean {
  return path === 'position' || path === 'rotation'
}
