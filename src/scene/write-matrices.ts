import { grown } from '../base/grow.ts'
import type { Store } from '../components/store.ts'
import type { TransformColumns } from '../components/transform.ts'
import type { Transforms } from './transforms.ts'

/** What transform propagation keeps between frames. The arrays are by entity id, but for `stale`. */
export class PropagationState {
  /** The ten columns as they were when the matrix was written. */
  seen = new Float64Array(0)
  /** The Transform's `addedAt`, or 0 for an ancestor that has none. */
  addedAt = new Uint32Array(0)
  /** 1 where a cycle or the limit on depth cuts the entity off. */
  adrift = new Uint8Array(0)
  /** The first `staleCount` wait for their place in the list of moved entities. `isStale` is 1 for these. */
  stale = new Uint32Array(0)
  staleCount = 0
  isStale = new Uint8Array(0)
  /** What goes into `movedAt`. */
  stamp = 0

  constructor(
    readonly columns: Store<TransformColumns>,
    readonly out: Transforms,
    /** Told of each entity that has a bad value. */
    readonly report: (entity: number) => void,
  ) {}

  reserve(ids: number): void {
    const { length } = (this.isStale = grown(this.isStale, ids))
    this.out.reserve(length)
    this.seen = grown(this.seen, 10 * length)
    this.addedAt = grown(this.addedAt, length)
    this.adrift = grown(this.adrift, length)
    this.stale = grown(this.stale, length)
  }
}

/**
 * Writes the matrices of `entities` from `first` to `end`, where parents come before their children.
 *
 * With `compare` the order is free, and only those whose columns have changed count. One that has neither parent nor
 * child, as most movers do, is written at once and listed as moved. Any other is left as stale.
 *
 * It runs for every entity that is not Static, so it is one flat loop.
 */
export function writeMatrices(
  state: PropagationState,
  entities: Uint32Array,
  first: number,
  end: number,
  compare: boolean,
): void {
  const { seen, addedAt, adrift, stale, isStale, stamp, out } = state
  const { matrices: m, moved, movedAt, parents, firstChild, valid, collapsed, mirrored } = out
  const { x: xs, y: ys, z: zs, qx: qxs, qy: qys, qz: qzs, qw: qws, sx: sxs, sy: sys, sz: szs } = state.columns

  for (let n = first; n < end; n++) {
    const entity = entities[n]
    const s = 10 * entity
    if (compare) {
      // prettier-ignore
      if (
        seen[s] === xs[entity] && seen[s + 1] === ys[entity] && seen[s + 2] === zs[entity] &&
        seen[s + 3] === qxs[entity] && seen[s + 4] === qys[entity] && seen[s + 5] === qzs[entity] && seen[s + 6] === qws[entity] &&
        seen[s + 7] === sxs[entity] && seen[s + 8] === sys[entity] && seen[s + 9] === szs[entity]
      ) continue
      if (isStale[entity] === 1 || movedAt[entity] === stamp) continue
      if ((parents[entity] | firstChild[entity]) !== 0) {
        isStale[entity] = 1
        stale[state.staleCount++] = entity
        continue
      }
      moved[out.movedCount++] = entity
    }

    // prettier-ignore
    let x = 0, y = 0, z = 0, qx = 0, qy = 0, qz = 0, qw = 1, sx = 1, sy = 1, sz = 1
    if (compare || addedAt[entity] !== 0) {
      seen[s] = x = xs[entity]
      seen[s + 1] = y = ys[entity]
      seen[s + 2] = z = zs[entity]
      seen[s + 3] = qx = qxs[entity]
      seen[s + 4] = qy = qys[entity]
      seen[s + 5] = qz = qzs[entity]
      seen[s + 6] = qw = qws[entity]
      seen[s + 7] = sx = sxs[entity]
      seen[s + 8] = sy = sys[entity]
      seen[s + 9] = sz = szs[entity]
    }

    // Dividing by the quaternion's squared length makes any length do.
    const k = 2 / (qx * qx + qy * qy + qz * qz + qw * qw)
    // prettier-ignore
    const a = (1 - k * (qy * qy + qz * qz)) * sx, b = k * (qx * qy - qz * qw) * sy, c = k * (qx * qz + qy * qw) * sz,
      d = k * (qx * qy + qz * qw) * sx, e = (1 - k * (qx * qx + qz * qz)) * sy, f = k * (qy * qz - qx * qw) * sz,
      g = k * (qx * qz - qy * qw) * sx, h = k * (qy * qz + qx * qw) * sy, i = (1 - k * (qx * qx + qy * qy)) * sz

    // Any NaN or infinity among the ten makes this sum one too.
    const volume = sx * sy * sz
    let sound = (x + y + z + volume + k + qx + qy + qz + qw) * 0 === 0 ? 1 : 0
    if (sound === 0) state.report(entity)
    sound &= ~adrift[entity]
    let solid = volume !== 0 ? sound : 0
    let flipped = volume < 0 ? 1 : 0

    const at = 12 * entity
    const parent = parents[entity]
    if (parent === 0) {
      m[at] = a
      m[at + 1] = b
      m[at + 2] = c
      m[at + 3] = x
      m[at + 4] = d
      m[at + 5] = e
      m[at + 6] = f
      m[at + 7] = y
      m[at + 8] = g
      m[at + 9] = h
      m[at + 10] = i
      m[at + 11] = z
    } else {
      for (let row = 0, p = 12 * parent; row < 12; row += 4, p += 4) {
        // prettier-ignore
        const u = m[p], v = m[p + 1], w = m[p + 2]
        m[at + row] = u * a + v * d + w * g
        m[at + row + 1] = u * b + v * e + w * h
        m[at + row + 2] = u * c + v * f + w * i
        m[at + row + 3] = u * x + v * y + w * z + m[p + 3]
      }
      sound &= valid[parent] | collapsed[parent]
      solid &= valid[parent]
      flipped ^= mirrored[parent]
    }
    valid[entity] = solid
    collapsed[entity] = sound - solid
    mirrored[entity] = flipped
    movedAt[entity] = stamp
  }
}
