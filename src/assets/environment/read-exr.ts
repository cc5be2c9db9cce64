// hdrify's own entry would bring its JPEG codec and its writers along.
import { convertLinearColorSpace } from 'hdrify/dist/color/convert.js'
import { parseExrHeader } from 'hdrify/dist/exr/exrHeader.js'
import { readExr as decode } from 'hdrify/dist/exr/readExr.js'
import { messageOf } from '../../base/describe.ts'
import { fileError } from '../read-source.ts'
import { checkImageSize } from '../texture.ts'
import { floatRows, type Rows } from './rows.ts'

/** Reads a scanline OpenEXR image, in linear sRGB. */
export function readExr(name: string, bytes: Uint8Array): Rows {
  const attempt = <T>(step: () => T): T => {
    try {
      return step()
    } catch (error) {
      throw fileError(name, `this OpenEXR file cannot be read (${messageOf(error)}).`, error)
    }
  }
  const { xMin, xMax, yMin, yMax } = attempt(() => parseExrHeader(bytes).header.dataWindow)
  checkImageSize(name, xMax - xMin + 1, yMax - yMin + 1)
  // The library's own cleaning would make a sun that overflowed a half float black.
  const { width, height, data } = attempt(() =>
    convertLinearColorSpace(decode(bytes, { sanitize: false }), 'linear-rec709'),
  )
  return floatRows(width, height, data)
}
