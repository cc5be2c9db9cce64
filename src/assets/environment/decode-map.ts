import { fileError, type SourceFile } from '../read-source.ts'
import { cubeMap } from './cube-map.ts'
import type { ImageMap } from './environment-map.ts'
import { formatOf } from './format.ts'
import { panoramaMap } from './image-map.ts'
import type { readExr } from './read-exr.ts'
import { readHdr } from './read-hdr.ts'
import { readPicture } from './read-picture.ts'

export interface MapRequest {
  files: SourceFile[]
  liftSun: boolean
  layer: string
}

export interface DecodedMap {
  map: ImageMap
  warnings: string[]
}

/** The map in one panorama or six faces. The OpenEXR reader is large, so it is given only when a file needs it. */
export async function decodeMap({ files, liftSun, layer }: MapRequest, exr?: typeof readExr): Promise<DecodedMap> {
  const warnings: string[] = []
  const images = await Promise.all(
    files.map(async ({ name, bytes }) => {
      const format = formatOf(bytes)
      if (format === 'radiance') return readHdr(name, bytes)
      if (format === 'exr' && exr) return exr(name, bytes, layer)
      return readPicture(name, bytes, (problem) => warnings.push(`${name}: ${problem}`))
    }),
  )
  const [{ width: size, height: tall }] = images
  if (images.length === 1) {
    // A tiny image is a colour or a gradient, whatever its shape.
    if (Math.min(size, tall) >= 64 && Math.abs(size / tall - 2) > 0.2) {
      warnings.push(
        `${files[0].name}: it is ${size} × ${tall}, and is stretched as if it were a 2:1 panorama. ` +
          'If it holds cube faces in a cross or a strip, cut it into six files.',
      )
    }
    return { map: panoramaMap(images[0], liftSun), warnings }
  }
  images.forEach(({ width, height }, face) => {
    if (width === size && height === size) return
    const problem = `cube faces must be square and of one size (face ${face} is ${width} × ${height}, not ${size} × ${size}).`
    throw fileError(files[face].name, problem)
  })
  return { map: cubeMap(images, liftSun), warnings }
}
