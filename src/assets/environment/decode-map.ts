import { fileError, type SourceFile } from '../read-source.ts'
import { cubeMap } from './cube-map.ts'
import type { ImageMap } from './environment-map.ts'
import { panoramaMap } from './image-map.ts'
import { readHdr } from './read-hdr.ts'
import { readPicture } from './read-picture.ts'
import type { Rows } from './rows.ts'

/** The map in one panorama or six faces. */
export async function decodeMap(files: SourceFile[], liftSun: boolean): Promise<ImageMap> {
  const images = await Promise.all(files.map(decodeImage))
  if (images.length === 1) return panoramaMap(images[0], liftSun)
  const size = images[0].width
  images.forEach(({ width, height }, face) => {
    if (width === size && height === size) return
    const problem = `cube faces must be square and of one size (face ${face} is ${width} × ${height}, not ${size} × ${size}).`
    throw fileError(files[face].name, problem)
  })
  return cubeMap(images, liftSun)
}

/** The format is told by the first bytes, never by the name. */
async function decodeImage({ name, bytes }: SourceFile): Promise<Rows> {
  const magic = String.fromCharCode(...bytes.subarray(0, 5))
  if (/^(\xef\xbb\xbf)?#\?/.test(magic)) return readHdr(name, bytes)
  if (magic.startsWith('v/1\x01')) return (await import('./read-exr.ts')).readExr(name, bytes)
  return readPicture(name, bytes)
}
