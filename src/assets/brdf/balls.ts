import { quat, vec3 } from 'gl-matrix'
import { describe } from '../../base/describe.ts'
import { choice, resolveFields, vector } from '../../base/fields.ts'
import type { Vec3, Vec4 } from '../../base/vectors.ts'
import { textureField } from '../surface.ts'
import type { Texture } from '../texture.ts'
import type { Warp } from './brdf.ts'
import { faultInDirections } from './directions.ts'

export interface BallPhotograph {
  /** An sRGB picture that the ball just fills, taken from far away. */
  image: Texture
  /** The camera's orientation in the world, as a quaternion like `Transform`'s. */
  rotation: Vec4
}

/** Pictures of one ball from several sides. They hold their own light, which stays put in the world. */
export interface PhotographedBalls {
  readonly kind: 'balls'
  readonly photographs: readonly Readonly<BallPhotograph>[]
  readonly warp: Warp
}

/** One picture of a ball. It holds its own light, which turns with the camera. */
export interface Matcap {
  readonly kind: 'matcap'
  readonly image: Texture
}

/** Use the `'mirror'` warp, which is the default, for a shiny ball, and `'normal'` for a matt one. */
export function photographedBalls(
  photographs: readonly BallPhotograph[],
  options: { warp?: Warp } = {},
): PhotographedBalls {
  const { warp } = resolveFields('photographedBalls', { warp: choice<Warp>('mirror', 'normal') }, options)
  if (!Array.isArray(photographs)) {
    throw new Error(`photographedBalls: expected a list of { image, rotation } (got ${describe(photographs)}).`)
  }
  const checked = photographs.map((given: BallPhotograph, index): BallPhotograph => {
    const subject = `photographedBalls: photograph ${index}`
    const { image, rotation } = resolveFields(
      subject,
      { image: textureField, rotation: vector<Vec4>([0, 0, 0, 0]) },
      given,
    )
    if (quat.length(rotation) < 1e-6)
      throw new Error(`${subject}: rotation must be the camera's quaternion, [x, y, z, w].`)
    return { image: checkedImage(subject, image), rotation: quat.normalize([], rotation) as unknown as Vec4 }
  })
  const fault = faultInDirections(checked.map(({ rotation }) => towardsCamera(rotation)))
  if (fault) throw new Error(`photographedBalls: the cameras' directions ${fault}`)
  return Object.freeze({ kind: 'balls', photographs: checked, warp })
}

/** `image` is an sRGB picture that the ball just fills. */
export function matcap(image: Texture): Matcap {
  return Object.freeze({ kind: 'matcap', image: checkedImage('matcap', image) })
}

export function towardsCamera(rotation: Vec4): Vec3 {
  return vec3.transformQuat([], [0, 0, 1], rotation) as unknown as Vec3
}

function checkedImage(subject: string, image: Texture | null): Texture {
  if (image?.kind === 'texture') return image
  throw new Error(`${subject}: image must be a texture from createTexture (got ${describe(image)}).`)
}
