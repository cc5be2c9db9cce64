import { referenceOf, AT_REST, type Binding } from './binding.ts'
import { PLACES, type RestPose } from './rest-pose.ts'
import { mixRotations, multiplyRotations, sampleTracks, share, type Sample } from './sampling.ts'
import type { Voice } from './voice.ts'

const sample: Sample & { weight: number } = { binding: AT_REST, time: 0.5, weight: 0.5 }
/** An additive rotation in full, and then weighted. */
const turn = new Float64Array(8)

/**
 * Works out the pose that the voices make, lowest layer first. A clip changes only what it has tracks for, and a fade
 * mixes what the old clip and the new would each make of the layers below.
 *
 * With `tracksOnly`, the parts of the result that no voice has a track for may hold anything.
 */
export function mixVoices(voices: readonly Voice[], rest: RestPose, tracksOnly: boolean): Float64Array {
  const pose = rest.scratch[0]
  const below = rest.scratch[1]
  const other = rest.scratch[2]
  if (!(tracksOnly && voices.length === 1 && replacesAll(voices[0]))) pose.set(rest.values)
  for (let first = 0, end = 1; first < voices.length; first = end++) {
    while (end < voices.length && voices[end].state.layer === voices[first].state.layer) end++
    if (end - first > 1) below.set(pose)
    sample.weight = voices[first].weight * voices[first].state.faded
    applyVoice(voices[first], rest, pose)
    for (let i = first + 1; i < end; i++) {
      other.set(below)
      sample.weight = voices[i].weight
      applyVoice(voices[i], rest, other)
      share[0] = voices[i].state.faded
      mixPoses(pose, other, rest)
    }
  }
  return pose
}

function replacesAll({ bindings, weight, state }: Voice): boolean {
  return bindings.length === 1 && weight === 1 && state.faded === 1 && !state.additive
}

function applyVoice(voice: Voice, rest: RestPose, pose: Float64Array): void {
  if (sample.weight === 0) return
  if (voice.between === 0) return applyClip(voice, voice.lower, rest, pose)
  const second = rest.scratch[3]
  second.set(pose)
  applyClip(voice, voice.lower, rest, pose)
  applyClip(voice, voice.lower + 1, rest, second)
  share[0] = voice.between
  mixPoses(pose, second, rest)
}

function applyClip(voice: Voice, index: number, rest: RestPose, pose: Float64Array): void {
  const { additive } = voice.state
  const binding = (sample.binding = voice.bindings[index])
  sample.time = voice.to
  if (binding.duration !== voice.duration) sample.time *= binding.duration / voice.duration
  const sampled = sample.weight === 1 && !additive ? pose : rest.scratch[4]
  sampleTracks(sample, sampled)
  voice.paths[index]?.removeFrom(sampled, sample)
  share[0] = sample.weight
  if (additive) addTracks(binding, pose, sampled, referenceOf(binding, rest))
  else if (sampled !== pose) mixTracks(binding, pose, sampled)
}

/** Moves what the binding has tracks for towards `other`, by `share`. */
function mixTracks({ tracks, offsets }: Binding, pose: Float64Array, other: Float64Array): void {
  const weight = share[0]
  for (let i = 0; i < tracks.length; i++) {
    const at = offsets[i]
    if (tracks[i].path === 'rotation') mixRotations(pose, at, other, at)
    else for (let k = at; k < at + tracks[i].size; k++) pose[k] += weight * (other[k] - pose[k])
  }
}

/** Adds `share` of the change from `reference` to `other`. Rotations add in the joint's own space, and scales multiply. */
function addTracks(
  { tracks, offsets }: Binding,
  pose: Float64Array,
  other: Float64Array,
  reference: Float64Array,
): void {
  const weight = share[0]
  for (let i = 0; i < tracks.length; i++) {
    const at = offsets[i]
    const { path, size } = tracks[i]
    if (path === 'rotation') {
      multiplyRotations(turn, 0, reference, at, other, at, -1)
      turn[4] = turn[5] = turn[6] = 0
      turn[7] = 1
      mixRotations(turn, 4, turn, 0)
      multiplyRotations(pose, at, pose, at, turn, 4)
    } else {
      for (let k = at; k < at + size; k++) {
        const change = weight * (other[k] - reference[k])
        pose[k] += path === 'scale' && reference[k] !== 0 ? (change * pose[k]) / reference[k] : change
      }
    }
  }
}

/** Moves all of `pose` towards `other`, by `share`. */
function mixPoses(pose: Float64Array, other: Float64Array, { starts, nodes }: RestPose): void {
  const weight = share[0]
  let k = 0
  for (let node = 0; node < nodes.length; node++) {
    const rotation = starts[node] + PLACES.rotation
    for (; k < rotation; k++) pose[k] += weight * (other[k] - pose[k])
    mixRotations(pose, rotation, other, rotation)
    k += 4
  }
  for (; k < pose.length; k++) pose[k] += weight * (other[k] - pose[k])
}
