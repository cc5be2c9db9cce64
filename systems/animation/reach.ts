import type { Track } from '../../src/assets/animation/clip.ts'
import { grown } from '../../src/base/grow.ts'
import { childrenOf } from '../../src/components/tables.ts'
import { referenceOf, type Binding } from './binding.ts'
import { extentsOf } from '../../src/assets/animation/extents.ts'
import type { Stage } from './player.ts'
import { PLACES, type RestPose } from './rest-pose.ts'
import type { Voice } from './voice.ts'

/** Per binding, the peaks of its tracks: as they are, and as an additive clip has them. */
const knownPeaks = [new WeakMap<Binding, Float64Array>(), new WeakMap<Binding, Float64Array>()]

/** Where each of a node's three limits lies: on the length of its position, on its scale, and on a morph weight. */
const LIMIT = { position: 0, scale: 1, weights: 2, rotation: -1, property: -1 }

/** How far from its root a model can reach, in any pose of its clips: each chain of bones is taken as stretched out. */
export class Reach {
  /** In the root's space. Infinity if it cannot be told. */
  radius = Infinity
  /** Per node, how far from the root it can be, how much it can be scaled, and how large a morph weight can be. */
  nodes = new Float64Array(0)

  measure(stage: Stage, root: number, rest: RestPose, voices: readonly Voice[]): void {
    const { Model, Transform, Morph, Mesh } = stage.tables
    const entities = Model.store.entities[root] as number[]
    const limits = (this.nodes = grown(this.nodes, 3 * rest.nodes.length))
    const t = Transform.store
    const { values: v, starts, order } = rest
    const adopted = childrenOf(stage.world)
    this.radius = 0

    // A fade starts from the nodes as they stand, and may end at rest.
    for (let node = 0; node < rest.nodes.length; node++) {
      const e = entities[node]
      const at = starts[node]
      limits[3 * node] = Math.sqrt(v[at] ** 2 + v[at + 1] ** 2 + v[at + 2] ** 2)
      limits[3 * node + 1] = Math.max(Math.abs(v[at + 7]), Math.abs(v[at + 8]), Math.abs(v[at + 9]))
      let weight = 0
      for (let k = at + PLACES.weights; k < starts[node + 1]; k++) weight = Math.max(weight, Math.abs(v[k]))
      const weights = Morph.has(e) ? Morph.store.weights[e] : null
      for (let k = 0; weights && k < weights.length; k++) weight = Math.max(weight, Math.abs(weights[k]))
      limits[3 * node + 2] = weight
      if (!Transform.has(e)) continue
      // A node that the game has given another parent is no longer where the model's own tree puts it.
      if (adopted.has(e)) this.radius = Infinity
      limits[3 * node] = Math.max(limits[3 * node], Math.sqrt(t.x[e] ** 2 + t.y[e] ** 2 + t.z[e] ** 2))
      limits[3 * node + 1] = Math.max(limits[3 * node + 1], Math.abs(t.sx[e]), Math.abs(t.sy[e]), Math.abs(t.sz[e]))
    }
    for (let i = 0; i < voices.length; i++) widen(limits, voices[i], rest)

    for (let i = 0; i < order.length; i++) {
      const at = 3 * order[i]
      const above = 3 * (rest.nodes[order[i]].parent ?? -1)
      if (above < 0) continue
      limits[at] = limits[above] + limits[above + 1] * limits[at]
      limits[at + 1] *= limits[above + 1]
      // The primitives of a mesh follow their parent's morph weights.
      limits[at + 2] = Math.max(limits[at + 2], limits[above + 2])
    }
    for (let node = 0; node < rest.nodes.length; node++) {
      if (Mesh.has(entities[node])) this.enclose(stage, root, entities[node], node)
    }
  }

  /** Measures a mesh that belongs to no model, about its own origin. */
  measureMesh(stage: Stage, entity: number): void {
    const { Morph } = stage.tables
    const weights = Morph.has(entity) ? Morph.store.weights[entity] : null
    const limits = (this.nodes = grown(this.nodes, 3))
    limits[0] = limits[2] = this.radius = 0
    limits[1] = 1
    for (let k = 0; weights && k < weights.length; k++) limits[2] = Math.max(limits[2], Math.abs(weights[k]))
    this.enclose(stage, 0, entity, 0)
  }

  private enclose({ tables: { Mesh, Skin, Part } }: Stage, root: number, entity: number, node: number): void {
    const limits = this.nodes
    const geometry = Mesh.store.geometry[entity]
    if (geometry?.kind !== 'geometry') return
    const { joints, jointBoxes, targetBoxes } = extentsOf(geometry)
    let morphed = 0
    for (let at = 0; at < targetBoxes.length; at += 6) {
      let squared = 0
      for (let k = at; k < at + 3; k++) squared += Math.max(-targetBoxes[k], targetBoxes[k + 3]) ** 2
      morphed += limits[3 * node + 2] * Math.sqrt(squared)
    }
    const shader = Mesh.store.material[entity]?.shader
    const displaced = shader?.vertex ? limits[3 * node + 1] * shader.maxDisplacement * Math.sqrt(3) : 0
    const skeleton = geometry.joints && Skin.has(entity) ? Skin.store.skeleton[entity] : null
    if (!skeleton) {
      const { min, max } = geometry.bounds
      let squared = 0
      for (let k = 0; k < 3; k++) squared += Math.max(-min[k], max[k]) ** 2
      const radius = limits[3 * node] + limits[3 * node + 1] * (Math.sqrt(squared) + morphed) + displaced
      this.radius = Math.max(this.radius, radius)
      return
    }
    const bind = skeleton.inverseBindMatrices
    for (let i = 0; i < joints.length; i++) {
      const joint = skeleton.joints?.[joints[i]]
      if (!Part.has(joint) || Part.store.model[joint] !== root) return void (this.radius = Infinity)
      // The farthest corner of the joint's box, in the joint's own space.
      let squared = 0
      for (let row = 16 * joints[i]; row < 16 * joints[i] + 3; row++) {
        let centre = bind[row + 12]
        let half = 0
        for (let k = 0; k < 3; k++) {
          centre += (bind[row + 4 * k] * (jointBoxes[6 * i + 3 + k] + jointBoxes[6 * i + k])) / 2
          half += Math.abs(bind[row + 4 * k]) * ((jointBoxes[6 * i + 3 + k] - jointBoxes[6 * i + k]) / 2 + morphed)
        }
        squared += (Math.abs(centre) + half) ** 2
      }
      const at = 3 * Part.store.node[joint]
      this.radius = Math.max(this.radius, limits[at] + limits[at + 1] * Math.sqrt(squared) + displaced)
    }
  }
}

/** Raises the limits to what the voice can do. A mix of two values is no larger than the larger. */
function widen(limits: Float64Array, { bindings, paths, state: { additive } }: Voice, rest: RestPose): void {
  for (let index = 0; index < bindings.length; index++) {
    const { tracks } = bindings[index]
    const peaks = peaksOf(bindings[index], rest, additive)
    for (let i = 0; i < tracks.length; i++) {
      const { node, path } = tracks[i]
      const limit = LIMIT[path]
      if (limit < 0) continue
      const at = 3 * node + limit
      // Root motion leaves the joint with the height of one key over the place of another.
      const peak = path === 'position' && paths[index]?.node === node ? Math.SQRT2 * peaks[i] : peaks[i]
      if (additive) limits[at] += path === 'scale' ? limits[at] * peak : peak
      else limits[at] = Math.max(limits[at], peak)
    }
  }
}

function peaksOf(binding: Binding, rest: RestPose, additive: boolean): Float64Array {
  return knownPeaks[Number(additive)].get(binding) ?? findPeaks(binding, rest, additive)
}

function findPeaks(binding: Binding, rest: RestPose, additive: boolean): Float64Array {
  const reference = additive ? referenceOf(binding, rest) : null
  const peaks = Float64Array.from(binding.tracks, (track, i) => peakOf(track, reference?.subarray(binding.offsets[i])))
  knownPeaks[Number(additive)].set(binding, peaks)
  return peaks
}

/** The largest that a track's value gets; or its largest change from `reference`, for a scale as a share of it. */
function peakOf({ path, times, values, size, interpolation }: Track, reference?: Float64Array): number {
  const cubic = interpolation === 'cubic'
  let peak = 0
  for (let key = 0; key < times.length; key++) {
    const span = Math.max(times[key] - (times[key - 1] ?? Infinity), (times[key + 1] ?? -Infinity) - times[key], 0)
    let squared = 0
    for (let k = 0, at = (cubic ? 3 * key + 1 : key) * size; k < size; k++, at++) {
      // A spline's tangents carry it beyond its keys by less than this.
      const overshoot = cubic ? span * Math.max(Math.abs(values[at - size]), Math.abs(values[at + size])) : 0
      const change = Math.abs(values[at] - (reference?.[k] ?? 0)) + overshoot / 2
      const amount = path === 'scale' && reference ? change / Math.abs(reference[k]) : change
      squared = path === 'position' ? squared + amount ** 2 : Math.max(squared, amount ** 2)
    }
    peak = Math.max(peak, Math.sqrt(squared))
  }
  return peak
}
