import type { Clip, RestNode, Track } from '../../src/assets/animation/clip.ts'

/** Where a node's properties lie within its stretch of a pose. Its morph weights come last. */
export const PLACES = { position: 0, rotation: 3, scale: 7, weights: 10 } as const

/** A model's nodes as one list of numbers. */
export interface RestPose {
  readonly values: Float64Array
  /** Per node, where its stretch begins. One more entry marks the end. */
  readonly starts: Int32Array
}

/** A clip's tracks, matched to the nodes of one model. All copies of the model share it. */
export interface Binding {
  readonly duration: number
  /** Those with the same key times are next to each other, so that one search finds the keys for all of them. */
  readonly tracks: readonly Track[]
  /** Per track, the node that it moves. */
  readonly nodes: Int32Array
  /** Per track, where its value lies in a pose. */
  readonly offsets: Int32Array
}

type Nodes = readonly RestNode[]

/** What playing no clip plays. */
export const AT_REST: Binding = { duration: 0, tracks: [], nodes: new Int32Array(), offsets: new Int32Array() }

const restPoses = new WeakMap<Nodes, RestPose>()
const bindings = new WeakMap<Nodes, WeakMap<Clip, Binding>>()

export function restPoseOf(nodes: Nodes): RestPose {
  let pose = restPoses.get(nodes)
  if (!pose) {
    const stretches = nodes.map(({ position, rotation, scale, weights }) => {
      const length = Math.hypot(...rotation)
      return [...position, ...rotation.map((part) => part / length), ...scale, ...weights]
    })
    const starts = new Int32Array(nodes.length + 1)
    stretches.forEach(({ length }, node) => (starts[node + 1] = starts[node] + length))
    restPoses.set(nodes, (pose = { values: Float64Array.from(stretches.flat()), starts }))
  }
  return pose
}

/** A model's own clip is matched by index, since names may be missing or repeated. Any other is matched by name. */
export function bindingOf(clip: Clip, nodes: Nodes): Binding {
  let byClip = bindings.get(nodes)
  if (!byClip) bindings.set(nodes, (byClip = new WeakMap()))
  let binding = byClip.get(clip)
  if (!binding) byClip.set(clip, (binding = bind(clip, nodes)))
  return binding
}

function bind(clip: Clip, nodes: Nodes): Binding {
  const named = new Map(nodes.map(({ name }, node) => [name, node] as const).reverse())
  named.delete('')
  const groups = new Map<Float32Array, [Track, number][]>()
  for (const track of clip.tracks) {
    const node = clip.nodes === nodes ? track.node : named.get(clip.nodes[track.node].name)
    if (node === undefined || (track.path === 'weights' && track.size !== nodes[node].weights.length)) continue
    if (!groups.has(track.times)) groups.set(track.times, [])
    groups.get(track.times)?.push([track, node])
  }
  const matched = [...groups.values()].flat()
  const { starts } = restPoseOf(nodes)
  return {
    duration: clip.duration,
    tracks: matched.map(([track]) => track),
    nodes: Int32Array.from(matched, ([, node]) => node),
    offsets: Int32Array.from(matched, ([track, node]) => starts[node] + PLACES[track.path]),
  }
}
