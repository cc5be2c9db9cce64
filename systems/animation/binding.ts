import type { Clip, Track } from '../../src/assets/animation/clip.ts'
import { describe } from '../../src/base/describe.ts'
import type { ClipOptions } from '../../src/components/playback.ts'
import { ancestorsOf, PLACES, type RestPose } from './rest-pose.ts'
import { retarget } from './retarget.ts'
import { sampleTracks } from './sampling.ts'

/** A clip's tracks, matched to the nodes of one model. All copies of the model share it. */
export interface Binding {
  readonly duration: number
  /**
   * Their `node`s are the model's own. Those with the same key times are next to each other, so that one search finds
   * the keys for all of them.
   */
  readonly tracks: readonly Track[]
  /** Per track, where its value lies in a pose. */
  readonly offsets: Int32Array
  /** Why the clip cannot be played on this model, or ''. */
  readonly fault: string
  /** What of the clip is left out, or ''. */
  readonly warning: string
}

/** What playing no clip plays. */
export const AT_REST: Binding = { duration: 0, tracks: [], offsets: new Int32Array(), fault: '', warning: '' }

const bindings = new WeakMap<RestPose, WeakMap<Clip, Map<string, Binding>>>()
const references = new WeakMap<Binding, Float64Array>()
/** The bindings of clips in which nothing changes. */
const stills = new WeakSet<Binding>()

/** A model's own clip is matched by index, since names may be missing or repeated. Any other is matched by name. */
export function bindingOf(clip: Clip, rest: RestPose, mask: ClipOptions['mask'] = null): Binding {
  let byClip = bindings.get(rest)
  if (!byClip) bindings.set(rest, (byClip = new WeakMap()))
  let byMask = byClip.get(clip)
  if (!byMask) byClip.set(clip, (byMask = new Map()))
  const key = JSON.stringify(mask)
  let binding = byMask.get(key)
  if (!binding) {
    binding = mask === null ? bind(clip, rest) : masked(bindingOf(clip, rest), rest, [mask].flat())
    byMask.set(key, binding)
  }
  return binding
}

/** The pose that an additive clip is measured from: its first frame, or the rest pose if the clip is a single pose. */
export function referenceOf(binding: Binding, rest: RestPose): Float64Array {
  let reference = references.get(binding)
  if (!reference) {
    references.set(binding, (reference = rest.values.slice()))
    if (!stills.has(binding)) sampleTracks({ binding, time: 0 }, reference)
  }
  return reference
}

function bind(clip: Clip, rest: RestPose): Binding {
  const { tracks, unmatched } =
    clip.nodes === rest.nodes ? { tracks: clip.tracks, unmatched: [] } : retarget(clip, rest.nodes)
  const groups = new Map<Float32Array, Track[]>()
  for (const track of tracks) {
    if (!groups.has(track.times)) groups.set(track.times, [])
    groups.get(track.times)?.push(track)
  }
  const subject = `the clip ${describe(clip.name)} is from another model`
  const names = unmatched.slice(0, 8).map(describe).join(', ')
  const more = unmatched.length > 8 ? ` and ${unmatched.length - 8} more` : ''
  const binding = layOut([...groups.values()].flat(), rest, {
    duration: clip.duration,
    fault: unmatched.length > 0 && tracks.length === 0 ? `${subject}, and no node here has a name that it uses.` : '',
    warning:
      unmatched.length > 0 && tracks.length > 0
        ? `${subject}, and its tracks for ${names}${more} match nothing here. They are left out.`
        : '',
  })
  if (tracks.every(({ times }) => times.length === 1)) stills.add(binding)
  return binding
}

function masked(whole: Binding, rest: RestPose, tops: readonly string[]): Binding {
  const { nodes } = rest
  const inside = ({ node, path }: Track): boolean =>
    path !== 'property' && [node, ...ancestorsOf(nodes, node)].some((above) => tops.includes(nodes[above].name))
  const binding = layOut(whole.tracks.filter(inside), rest, whole)
  if (stills.has(whole)) stills.add(binding)
  return binding
}

function layOut(
  tracks: readonly Track[],
  { starts, nodes }: RestPose,
  { duration, fault, warning }: Omit<Binding, 'tracks' | 'offsets'>,
): Binding {
  const offsetOf = ({ node, path }: Track): number =>
    starts[path === 'property' ? nodes.length + node : node] + PLACES[path]
  return { duration, tracks, offsets: Int32Array.from(tracks, offsetOf), fault, warning }
}
