import { describe } from '../../base/describe.ts'
import { choice, flag, isNumbers, number, reference, resolveFields, vector, type Schema } from '../../base/fields.ts'
import { LIMITS } from '../../base/limits.ts'
import type { Vec2 } from '../../base/vectors.ts'
import { sizeOf, type Texture } from '../texture.ts'

/** One picture from outside the renderer, with its depth. */
export interface DepthPicture {
  readonly color: Texture
  /** A grey map of any size. Without it, `color` holds the colour in its left half and the map in its right. */
  readonly depth?: Texture | null
  /** Where it was taken: 0 is the leftmost view, 1 the rightmost, and 0.5 the default. It may lie beyond them. */
  readonly position?: number
}

/** What the grey of a depth map means. All of these can change at any time. */
export interface DepthPicturesOptions {
  /**
   * At black and at white: how far left a point moves from the leftmost view to the rightmost, in pixels of the
   * first picture. Positive is in front of the screen. The default is ∓2% of the picture's width.
   */
  disparity: Vec2
  /** The disparity that is put on the screen's surface. Pictures from parallel cameras have 0 at infinity. */
  focusDisparity: number
  /**
   * At black and at white: metres along the camera's axis. It replaces the two above, and the camera's projection,
   * `viewCone` and `focusDistance` then set the relief.
   */
  distance: Vec2 | null
  /** At 16, red holds the map's high byte and green its low one. At 8, red holds all of it. */
  bits: 8 | 16
  /** Whether black marks a pixel that was not measured. It takes the depth of the farther surface beside it. */
  blackIsUnknown: boolean
}

/** A value for `Multiview.pictures`. */
export interface DepthPictures extends DepthPicturesOptions {
  readonly kind: 'depthPictures'
  /** From left to right. */
  readonly pictures: readonly Required<DepthPicture>[]
}

const pictureSchema = (): Schema<{ color: Texture | null; depth: Texture | null; position: number }> => ({
  color: reference('a texture, from createTexture', 'texture'),
  depth: reference('a texture, from createTexture', 'texture'),
  position: number(0.5),
})

const optionSchema = (width: number): Schema<DepthPicturesOptions> => ({
  disparity: vector<Vec2>([-0.02 * width, 0.02 * width]),
  focusDisparity: number(0),
  distance: {
    initial: null,
    expected: '[metres at black, metres at white], neither negative',
    accepts: (value) => value === null || isNumbers(value, 2, 0),
  },
  bits: choice(8, 16),
  blackIsUnknown: flag(false),
})

/** Pictures with depth, taken along one horizontal line, from which a camera makes its views in place of the scene. */
export function depthPictures(
  pictures: readonly DepthPicture[],
  options: Partial<DepthPicturesOptions> = {},
): DepthPictures {
  if (!Array.isArray(pictures) || pictures.length === 0 || pictures.length > LIMITS.views) {
    const expected = `a list of 1 to ${LIMITS.views} of { color, depth, position }`
    throw new Error(`depthPictures: pictures must be ${expected} (got ${describe(pictures)}).`)
  }
  const sorted = pictures.map(resolvePicture).sort((a, b) => a.position - b.position)
  const twin = sorted.find(({ position }, i) => position === sorted[i - 1]?.position)
  if (twin) {
    throw new Error(
      `depthPictures: two pictures have the position ${twin.position}. Give each its own, from 0 (left) to 1 (right).`,
    )
  }
  const resolved = resolveFields('depthPictures', optionSchema(pictureSize(sorted[0])[0]), options)
  if (options.distance && (options.disparity || options.focusDisparity)) {
    throw new Error('depthPictures: distance replaces disparity and focusDisparity. Give one or the other.')
  }
  return { kind: 'depthPictures', pictures: sorted, ...resolved }
}

/** The size of a picture's colour, in pixels. */
export function pictureSize({ color, depth }: DepthPicture): [width: number, height: number] {
  const size = sizeOf(color.source)
  if (!depth) size[0] /= 2
  return size
}

function resolvePicture(picture: DepthPicture, index: number): Required<DepthPicture> {
  const subject = `depthPictures, picture ${index}`
  const { color, depth, position } = resolveFields(subject, pictureSchema(), picture)
  if (!color) throw new Error(`${subject}: color is missing. Give a texture, from createTexture.`)
  return { color, depth, position }
}
