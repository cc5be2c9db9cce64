import type { Accessor, GLTF } from '@gltf-transform/core'
import type { Clip, RestNode, Track } from '../assets/animation/clip.ts'
import { describe } from '../base/describe.ts'
import { allFinite, floatsOf } from './accessors.ts'

const PATHS = new Map<unknown, Track['path']>([
  ['translation', 'position'],
  ['rotation', 'rotation'],
  ['scale', 'scale'],
  ['weights', 'weights'],
])

const INTERPOLATIONS = new Map<unknown, Track['interpolation']>([
  [undefined, 'linear'],
  ['LINEAR', 'linear'],
  ['STEP', 'step'],
  ['CUBICSPLINE', 'cubic'],
])

/** Read from the JSON: a character can have 10,000 channels, and the reader's graph of them takes most of a load. */
export function readClip(
  { name, channels = [], samplers = [] }: GLTF.IAnimation,
  index: number,
  accessors: readonly Accessor[],
  nodes: readonly RestNode[],
): Clip {
  const tracks: Track[] = []
  let duration = 0
  channels.forEach(({ sampler: samplerIndex, target }, channel) => {
    const refuse = (fault: string): never => {
      throw new Error(`channels[${channel}] ${fault}.`)
    }
    const { node } = target
    const path = PATHS.get(target.path)
    // Any other target belongs to an extension.
    if (node === undefined || !path) return
    const size = path === 'weights' ? nodes[node].weights.length : path === 'rotation' ? 4 : 3
    if (size === 0) return
    const sampler = samplers[samplerIndex] ?? refuse(`names no sampler (got ${describe(samplerIndex)})`)
    const interpolation =
      INTERPOLATIONS.get(sampler.interpolation) ?? refuse(`has the interpolation ${describe(sampler.interpolation)}`)
    const times = floatsOf(accessors[sampler.input])
    const values = floatsOf(accessors[sampler.output])
    const expected = times.length * size * (interpolation === 'cubic' ? 3 : 1)
    if (times.length === 0) refuse('has no keys')
    if (values.length !== expected) refuse(`needs ${expected} numbers for its keys, and has ${values.length}`)
    if (!allFinite(times) || !allFinite(values)) refuse('has keys that are not finite')
    if (times.some((time, key) => time < times[key - 1])) refuse('has keys that go back in time')
    duration = Math.max(duration, times[times.length - 1])
    tracks.push(simplified({ node, path, interpolation, times, size, values }))
  })
  return { kind: 'clip', name: String(name ?? `animation_${index}`), duration, tracks, nodes }
}

/** Baked exports key every property of every joint, though most never change. One key does for those. */
function simplified(track: Track): Track {
  const { interpolation, times, values, size } = track
  if (interpolation === 'cubic' || values.some((value, i) => value !== values[i % size])) return track
  return { ...track, times: times.subarray(0, 1), values: values.subarray(0, size) }
}
