import type { ImageMap } from './environment-map.ts'
import { LIGHT_WIDTH, lightOf, PICTURE_CEILING } from './image-map.ts'
import { pack } from './packed-image.ts'
import { visitTexels } from './panorama.ts'
import { floatsOf, plainRows, resized, type Rows } from './rows.ts'

/** The largest face kept for the background, which every WebGL2 device can hold. */
const PICTURE_SIZE = 2048

/**
 * A map from square faces of one size, in the order +X, −X, +Y, −Y, +Z, −Z. Skyboxes are painted to be seen from inside,
 * which mirrors GL's convention. As in three.js, x is flipped to mend that: the face named +X is seen towards −X.
 */
export function cubeMap(faces: Rows[], liftSun: boolean): ImageMap {
  const picture = pack(stacked(faces, Math.min(faces[0].width, PICTURE_SIZE)), PICTURE_CEILING)
  const size = Math.min(faces[0].width, LIGHT_WIDTH / 4)
  const width = Math.max(64, size * 4)
  // Four samples to a texel, so that a small light counts the same wherever it falls.
  const panorama = resized(unwrapped(floatsOf(stacked(faces, size)), size, width * 2), width, width / 2)
  return { layout: 'cube', picture, ...lightOf(floatsOf(panorama), panorama, liftSun) }
}

function stacked(faces: Rows[], size: number): Rows {
  const fitted = faces.map((face) => resized(face, size, size))
  return { width: size, height: size * 6, read: (y, out) => fitted[Math.floor(y / size)].read(y % size, out) }
}

function unwrapped(faces: Float32Array, size: number, width: number): Rows {
  const height = width / 2
  const sample = (out: Float32Array, at: number, face: number, s: number, t: number): void => {
    const x = Math.min(Math.max((s + 1) * size * 0.5 - 0.5, 0), size - 1)
    const y = Math.min(Math.max((t + 1) * size * 0.5 - 0.5, 0), size - 1)
    const [fx, fy] = [x - Math.floor(x), y - Math.floor(y)]
    const above = ((face * size + Math.floor(y)) * size + Math.floor(x)) * 3
    const below = fy > 0 ? above + size * 3 : above
    const right = fx > 0 ? 3 : 0
    for (let c = 0; c < 3; c++) {
      out[at + c] =
        (faces[above + c] * (1 - fx) + faces[above + right + c] * fx) * (1 - fy) +
        (faces[below + c] * (1 - fx) + faces[below + right + c] * fx) * fy
    }
  }
  const data = new Float32Array(width * height * 3)
  visitTexels(width, height, (at, worldX, y, z) => {
    const x = -worldX
    const major = Math.max(Math.abs(x), Math.abs(y), Math.abs(z))
    if (major === Math.abs(x)) sample(data, at, x > 0 ? 0 : 1, -z / x, -y / major)
    else if (major === Math.abs(y)) sample(data, at, y > 0 ? 2 : 3, x / major, z / y)
    else sample(data, at, z > 0 ? 4 : 5, x / z, -y / major)
  })
  return plainRows(width, height, data)
}
