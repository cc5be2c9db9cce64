import { PLACES, type Binding, type RestPose } from './binding.ts'

/** A clip as it is being played. Its numbers travel in this object, since a fraction passed on its own is boxed. */
export interface Layer {
  binding: Binding
  /** Seconds. */
  time: number
  /** How far it has faded in over the layers below it, from 0 to 1. */
  weight: number
}

/** Above this cosine, mixing two quaternions in a straight line is within 0.0001° of following the arc. */
const NEARLY_ALIGNED = 0.9995

/** The share of the way from one value to the next, for `mixRotations`. */
const share = new Float64Array(1)

/** Writes the value of each of the layer's tracks into `pose`, as glTF defines it, and leaves the rest of `pose`. */
export function sampleLayer(layer: Layer, pose: Float64Array): void {
  const { time, binding } = layer
  const { tracks, offsets } = binding
  let searched: Float32Array | null = null
  let key = 0
  let span = 0
  let t = 0

  for (let i = 0; i < tracks.length; i++) {
    const { times, values, size, interpolation, path } = tracks[i]
    const to = offsets[i]
    if (times !== searched) {
      searched = times
      // The last key that is not after `time`, or else the first.
      key = 0
      for (let high = times.length - 1; key < high;) {
        const middle = (key + high + 1) >> 1
        if (times[middle] <= time) key = middle
        else high = middle - 1
      }
      const between = key < times.length - 1 && time > times[key]
      span = between ? times[key + 1] - times[key] : 0
      t = between ? (time - times[key]) / span : 0
    }

    const cubic = interpolation === 'cubic'
    const from = (cubic ? 3 * key + 1 : key) * size
    for (let k = 0; k < size; k++) pose[to + k] = values[from + k]
    if (t === 0 || interpolation === 'step') continue

    if (cubic) {
      const arrived = t * t * (3 - 2 * t)
      const leaving = span * t * (1 - t) * (1 - t)
      const arriving = span * t * t * (t - 1)
      for (let k = 0, at = from; k < size; k++, at++) {
        const change = arrived * (values[at + 3 * size] - values[at])
        pose[to + k] += change + leaving * values[at + size] + arriving * values[at + 2 * size]
      }
      if (path === 'rotation') normalise(pose, to)
    } else if (path === 'rotation') {
      share[0] = t
      mixRotations(pose, to, values, from + 4)
    } else {
      for (let k = 0; k < size; k++) pose[to + k] += t * (values[from + size + k] - values[from + k])
    }
  }
}

/** Moves `pose` towards `other` by the layer's weight. */
export function mixPoses(pose: Float64Array, other: Float64Array, { starts }: RestPose, layer: Layer): void {
  const { weight } = layer
  share[0] = weight
  for (let node = 0; node < starts.length - 1; node++) {
    const rotation = starts[node] + PLACES.rotation
    for (let i = starts[node]; i < starts[node + 1]; i++) {
      if (i < rotation || i >= rotation + 4) pose[i] += weight * (other[i] - pose[i])
    }
    mixRotations(pose, rotation, other, rotation)
  }
}

/** Turns the quaternion in `a` towards the one in `b` by `share`, along the shorter arc. */
function mixRotations(a: Float64Array, i: number, b: Float32Array | Float64Array, j: number): void {
  const dot = a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2] + a[i + 3] * b[j + 3]
  let ofB = share[0]
  let ofA = 1 - ofB
  if (Math.abs(dot) < NEARLY_ALIGNED) {
    // Normalising takes the place of slerp's division by the sine of the whole angle.
    const angle = Math.acos(Math.abs(dot))
    ofA = Math.sin(ofA * angle)
    ofB = Math.sin(ofB * angle)
  }
  if (dot < 0) ofB = -ofB
  for (let k = 0; k < 4; k++) a[i + k] = ofA * a[i + k] + ofB * b[j + k]
  normalise(a, i)
}

function normalise(q: Float64Array, i: number): void {
  const length = Math.sqrt(q[i] * q[i] + q[i + 1] * q[i + 1] + q[i + 2] * q[i + 2] + q[i + 3] * q[i + 3])
  if (length === 0) q[i + 3] = 1
  else for (let k = i; k < i + 4; k++) q[k] /= length
}
