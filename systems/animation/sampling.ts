import type { Track } from '../../src/assets/animation/clip.ts'

/** A moment of a clip. Its numbers travel in this object, since a fraction passed on its own is boxed. */
export interface Sample {
  /** Per track, `offsets` says where its value lies in a pose. */
  binding: { readonly tracks: readonly Track[]; readonly offsets: Int32Array }
  /** Seconds. */
  time: number
}

/** Above this cosine, mixing two quaternions in a straight line is within 0.0001° of following the arc. */
const NEARLY_ALIGNED = 0.9995

/** The share of the way from one value to the next, for `mixRotations`. */
export const share = new Float64Array(1)

/** Writes the value of each of the clip's tracks into `pose`, as glTF defines it, and leaves the rest of `pose`. */
export function sampleTracks(sample: Sample, pose: Float64Array): void {
  const { time, binding } = sample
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

/** Turns the quaternion in `a` towards the one in `b` by `share`, along the shorter arc. */
export function mixRotations(a: Float64Array, i: number, b: Float32Array | Float64Array, j: number): void {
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

/** Writes the product of the quaternions at `a[i]` and `b[j]` to `out[to]`, which may be either. `sign` −1 inverts the first. */
export function multiplyRotations(
  out: Float64Array,
  to: number,
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
  sign: 1 | -1 = 1,
): void {
  // prettier-ignore
  const x = sign * a[i], y = sign * a[i + 1], z = sign * a[i + 2], w = a[i + 3], bx = b[j], by = b[j + 1], bz = b[j + 2], bw = b[j + 3]
  out[to] = w * bx + x * bw + y * bz - z * by
  out[to + 1] = w * by + y * bw + z * bx - x * bz
  out[to + 2] = w * bz + z * bw + x * by - y * bx
  out[to + 3] = w * bw - x * bx - y * by - z * bz
}

function normalise(q: Float64Array, i: number): void {
  const length = Math.sqrt(q[i] * q[i] + q[i + 1] * q[i + 1] + q[i + 2] * q[i + 2] + q[i + 3] * q[i + 3])
  if (length === 0) q[i + 3] = 1
  else for (let k = i; k < i + 4; k++) q[k] /= length
}
