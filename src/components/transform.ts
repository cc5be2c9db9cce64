import { quat, vec3, type mat3 } from 'gl-matrix'
import { isNumbers, number, vector } from '../base/fields.ts'
import type { Vec3, Vec4 } from '../base/vectors.ts'
import type { Definition, Store } from './store.ts'

/** Position, rotation (a quaternion) and scale, relative to the parent. Write them directly: there is no dirty flag. */
export interface TransformColumns {
  x: number
  y: number
  z: number
  qx: number
  qy: number
  qz: number
  qw: number
  sx: number
  sy: number
  sz: number
}

/** What `set(Transform, …)` takes. */
export interface TransformFields {
  /** Metres. */
  position: Vec3
  /** A quaternion, `[x, y, z, w]`. It need not be of unit length. */
  rotation: Vec4
  /** One factor, or one per axis. A negative one mirrors. At 0 the entity and all below it vanish. */
  scale: number | Vec3
  /** Turns −Z towards this point of the parent's space, once, with +Y up. It overrides `rotation`. */
  lookAt: Vec3
}

export const transform: Definition<TransformColumns, TransformFields> = {
  name: 'Transform',
  schema: {
    x: number(0),
    y: number(0),
    z: number(0),
    qx: number(0),
    qy: number(0),
    qz: number(0),
    qw: number(1),
    sx: number(1),
    sy: number(1),
    sz: number(1),
  },
  setter: {
    schema: {
      position: vector<Vec3>([0, 0, 0]),
      rotation: {
        initial: [0, 0, 0, 1],
        expected: 'a quaternion: 4 finite numbers, not all 0',
        accepts: (value) => isNumbers(value, 4) && quat.squaredLength(value as Vec4) > 0,
      },
      scale: {
        initial: 1,
        expected: '1 or 3 finite numbers',
        accepts: (value) => isNumbers(value, 3) || Number.isFinite(value),
      },
      lookAt: vector<Vec3>([0, 0, -1]),
    },
    write(t, e, { position, rotation, scale, lookAt }): void {
      if (position) [t.x[e], t.y[e], t.z[e]] = position
      if (rotation) [t.qx[e], t.qy[e], t.qz[e], t.qw[e]] = rotation
      if (scale !== undefined) [t.sx[e], t.sy[e], t.sz[e]] = typeof scale === 'number' ? [scale, scale, scale] : scale
      if (lookAt) turnTowards(t, e, lookAt)
    },
    read: (t, e) => ({
      position: [t.x[e], t.y[e], t.z[e]],
      rotation: [t.qx[e], t.qy[e], t.qz[e], t.qw[e]],
      scale: [t.sx[e], t.sy[e], t.sz[e]],
    }),
  },
}

function turnTowards(t: Store<TransformColumns>, e: number, target: Vec3): void {
  const back = vec3.subtract([0, 0, 0], [t.x[e], t.y[e], t.z[e]], target)
  if (vec3.length(back) === 0) return
  vec3.normalize(back, back)
  const vertical = Math.hypot(back[0], back[2]) < 1e-9
  const right = vec3.normalize([0, 0, 0], vertical ? [1, 0, 0] : [back[2], 0, -back[0]])
  const up = vec3.cross([0, 0, 0], back, right)
  ;[t.qx[e], t.qy[e], t.qz[e], t.qw[e]] = quat.fromMat3([0, 0, 0, 1], [...right, ...up, ...back] as mat3)
}
