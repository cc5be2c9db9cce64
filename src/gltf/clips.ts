import type { Accessor, GLTF } from '@gltf-transform/core'
import type { Clip, Track } from '../assets/animation/clip.ts'
import { describe } from '../base/describe.ts'
import { allFinite, floatsOf } from './accessors.ts'
import { Pointers, type PointedAt } from './pointers.ts'
import { within } from './within.ts'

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

export interface ClipSource extends PointedAt {
  readonly accessors: readonly Accessor[]
  warn(problem: string): void
}

/** Read from the JSON: a character can have 10,000 channels, and the reader's graph of them takes most of a load. */
export function readClips(source: ClipSource): Clip[] {
  const pointers = new Pointers(source)
  return (source.json.animations ?? []).map((animation, i) =>
    within(`animations[${i}]`, () => readClip(animation, i, source, pointers)),
  )
}

function readClip(
  { name, channels = [], samplers = [] }: GLTF.IAnimation,
  index: number,
  { accessors, nodes, warn }: ClipSource,
  pointers: Pointers,
): Clip {
  const { properties } = pointers
  const tracks: Track[] = []
  let duration = 0
  channels.forEach(({ sampler: samplerIndex, target }, channel) => {
    const refuse = (fault: string): never => {
      throw new Error(`channels[${channel}] ${fault}.`)
    }
    let { node } = target
    let path = PATHS.get(target.path)
    if ((target.path as string) === 'pointer') {
      const { pointer } = Object(target.extensions?.KHR_animation_pointer) as { pointer?: unknown }
      const [, owner, field] = /^\/nodes\/(\d+)\/(\w+)$/.exec(String(pointer)) ?? []
      path = PATHS.get(field) ?? 'property'
      node = path === 'property' ? pointers.indexOf(String(pointer)) : nodes[Number(owner)] && Number(owner)
      if (node === undefined)
        warn(`an animation points at ${describe(pointer)}, which cannot be animated, so it is ignored.`)
    }
    // Any other target belongs to an extension.
    if (node === undefined || !path) return
    const size =
      path === 'property'
        ? properties[node].rest.length
        : path === 'weights'
          ? nodes[node].weights.length
          : path === 'rotation'
            ? 4
            : 3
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
  return { kind: 'clip', name: String(name ?? `animation_${index}`), duration, tracks, nodes, properties }
}

/** Baked exports key every property of every joint, though most never change. One key does for those. */
function simplified(track: Track): Track {
  const { interpolation, times, values, size } = track
  if (interpolation === 'cubic' || values.some((value, i) => value !== values[i % size])) return track
  return { ...track, times: times.subarray(0, 1), values: values.subarray(0, size) }
}
