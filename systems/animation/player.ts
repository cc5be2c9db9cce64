import { SMALLEST_SCALE, type Rig } from '../../src/assets/animation/clip.ts'
import { describe } from '../../src/base/describe.ts'
import { clipNamed, noSuchClip, type AnimatorFields } from '../../src/components/animator.ts'
import type { Tables } from '../../src/components/tables.ts'
import { AT_REST, bindingOf, restPoseOf, type Binding, type RestPose } from './binding.ts'
import { mixPoses, sampleLayer, type Layer } from './sampling.ts'

/** A layer that keeps playing as it was while the next fades in over it. */
interface Playing extends Layer {
  speed: number
  loop: boolean
  /** Seconds that its own fade takes. */
  fade: number
}

/** Beyond this many clips at once, the oldest fade is cut short. Little of that clip is left by then. */
const MAX_LAYERS = 8

let pose = new Float64Array()
let other = new Float64Array()

/** The state of one `Animator` between frames. */
export class Player {
  /** Oldest first. The last is the animator's clip. */
  private readonly layers: Playing[] = []
  private readonly rest: RestPose
  private requested: AnimatorFields['clip'] | undefined = undefined

  constructor(
    private readonly tables: Tables,
    private readonly entity: number,
    readonly rig: Rig,
    /** The animator's `addedAt`. */
    readonly addedAt: number,
  ) {
    this.rest = restPoseOf(rig.nodes)
  }

  /** Advances the animator and poses its model. Returns what is wrong with the animator, if anything is. */
  play(clock: { readonly dt: number }): string | undefined {
    const { entity, layers } = this
    const { Animator } = this.tables
    const { clip, time, speed, loop, fade, finished } = Animator.store
    if (!(Number.isFinite(time[entity]) && Number.isFinite(speed[entity]) && fade[entity] >= 0)) {
      return Animator.fault(entity)
    }
    const sought = Animator.sought.size > 0 && Animator.sought.delete(entity)
    const switched = clip[entity] !== this.requested
    const fault = switched ? this.switchClip(sought) : undefined
    if (fault) return fault

    const top = layers[layers.length - 1]
    const shownTime = top.time
    top.time = time[entity]
    top.speed = speed[entity]
    top.loop = loop[entity]
    let oldest = 0
    for (let i = 0; i < layers.length; i++) {
      advance(layers[i], clock)
      if (layers[i].weight === 1) oldest = i
    }
    time[entity] = top.time
    finished[entity] = !top.loop && top.time === (top.speed < 0 ? 0 : top.binding.duration)

    // A paused or finished clip leaves the nodes alone, so the scene counts as still.
    if (switched || layers.length > 1 || top.time !== shownTime) this.pose()
    // Layers that are wholly covered have had their last say, which put the nodes that only they moved back to rest.
    for (; oldest > 0; oldest--) layers.shift()
    return undefined
  }

  private switchClip(sought: boolean): string | undefined {
    const { entity, layers, rig } = this
    const { Animator } = this.tables
    const { clip, time, speed, fade } = Animator.store
    const requested = clip[entity]
    const found = typeof requested === 'string' ? clipNamed(rig, requested) : requested
    const subject = `Animator on entity ${entity}`
    if (typeof requested === 'string' && !found) return `${subject}: ${noSuchClip(rig, requested)}`
    if (found !== null && found?.kind !== 'clip') return Animator.fault(entity)
    const binding = found ? bindingOf(found, rig.nodes) : AT_REST
    if (found?.tracks.length && binding.tracks.length === 0) {
      return `${subject}: the clip ${describe(found.name)} is from another model, and no node here has a name that it uses.`
    }

    this.requested = requested
    const previous = layers.at(-1)
    if (previous?.binding === binding) return undefined
    if (previous && !sought && time[entity] === previous.time) time[entity] = speed[entity] < 0 ? binding.duration : 0
    layers.push({ binding, time: NaN, weight: previous ? 0 : 1, speed: 0, loop: true, fade: fade[entity] })
    if (layers.length > MAX_LAYERS) layers[1].weight = 1
    return undefined
  }

  private pose(): void {
    const { layers, rest } = this
    if (pose.length < rest.values.length) {
      pose = new Float64Array(rest.values.length)
      other = new Float64Array(rest.values.length)
    }
    if (layers.length > 1) pose.set(rest.values)
    sampleLayer(layers[0], pose)
    for (let i = 1; i < layers.length; i++) {
      other.set(rest.values)
      sampleLayer(layers[i], other)
      mixPoses(pose, other, rest, layers[i])
    }
    for (let i = 0; i < layers.length; i++) this.write(layers[i].binding)
  }

  /** Copies to the components only what the clip has tracks for. The rest is the game's to move. */
  private write({ tracks, nodes, offsets }: Binding): void {
    const { Transform, Morph, Model } = this.tables
    const { x, y, z, qx, qy, qz, qw, sx, sy, sz } = Transform.store
    const entities = Model.store.entities[this.entity] as number[]
    const values = pose
    for (let i = 0; i < tracks.length; i++) {
      const e = entities[nodes[i]]
      const at = offsets[i]
      const { path, size } = tracks[i]
      if (e === 0) continue
      if (path === 'position') {
        x[e] = values[at]
        y[e] = values[at + 1]
        z[e] = values[at + 2]
      } else if (path === 'rotation') {
        qx[e] = values[at]
        qy[e] = values[at + 1]
        qz[e] = values[at + 2]
        qw[e] = values[at + 3]
      } else if (path === 'scale') {
        // Choosing between a value and an imported constant with `||` would box the value.
        for (let k = at; k < at + 3; k++) if (!values[k]) values[k] = SMALLEST_SCALE
        sx[e] = values[at]
        sy[e] = values[at + 1]
        sz[e] = values[at + 2]
      } else {
        const weights = Morph.has(e) ? Morph.store.weights[e] : null
        for (let k = 0; weights && k < size; k++) weights[k] = values[at + k]
      }
    }
  }
}

function advance(layer: Playing, clock: { readonly dt: number }): void {
  const { duration } = layer.binding
  const time = layer.time + layer.speed * clock.dt
  if (time >= 0 && time <= duration) layer.time = time
  else if (layer.loop && duration > 0) layer.time = time - duration * Math.floor(time / duration)
  else layer.time = time < 0 ? 0 : duration
  layer.weight = layer.fade > 0 ? Math.min(layer.weight + Math.abs(clock.dt) / layer.fade, 1) : 1
}
