import { messageOf } from '../../base/describe.ts'
import { number, resolveFields, type Schema } from '../../base/fields.ts'
import { LIMITS } from '../../base/limits.ts'
import type { QuiltPicture } from '../display.ts'
import { fileError, readSource, throwIfAborted, type LoadOptions, type Source } from '../read-source.ts'
import { checkImageSize, createTexture, sizeOf, type TextureSource } from '../texture.ts'

export interface QuiltPictureOptions {
  columns: number
  rows: number
  /** The tiles in use. At 0, all of them. */
  views: number
  /** A view's width over its height. At 0 it is a tile's. */
  aspect: number
  /** Radians that the views span. A stereo display picks the two that are `Multiview.viewCone` apart. */
  viewCone: number
}

/** A quilt in an image, a canvas or a video. After the source changes, call `updateTexture(picture.texture)`. */
export function quiltPicture(
  image: TextureSource,
  options: Pick<QuiltPictureOptions, 'columns' | 'rows'> & Partial<QuiltPictureOptions>,
): QuiltPicture {
  return pictureOf('quiltPicture', image, options)
}

/** Loads a quilt. What `options` leave out comes from the file's name, as in `name_qs8x6a0.75.png`. */
export async function loadQuilt(
  source: Source,
  { signal, onProgress, ...options }: LoadOptions & Partial<QuiltPictureOptions> = {},
): Promise<QuiltPicture> {
  const { name, bytes } = await readSource(source, { signal, onProgress })
  const given = Object.entries(options).filter(([, value]) => value !== undefined)
  const layout = { ...layoutInName(name), ...Object.fromEntries(given) }
  if (layout.columns === undefined || layout.rows === undefined) {
    throw fileError(name, "the quilt's grid is unknown. Give columns and rows, or name it like 'x_qs8x6a0.75.png'.")
  }
  const declared = pngSize(bytes)
  if (declared) checkImageSize(name, ...declared)
  const image = await createImageBitmap(new Blob([bytes]), { premultiplyAlpha: 'none' }).catch((error) => {
    throw fileError(name, `this is not an image that the browser can decode (${messageOf(error)}).`, error)
  })
  throwIfAborted(name, signal)
  return pictureOf(name, image, layout)
}

/** The conventional file name of a quilt. A layout that `name` already carries is replaced. */
export function quiltFileName(name: string, columns: number, rows: number, aspect: number): string {
  const stem = name.replace(/\.(png|jpe?g|webp)$/i, '').replace(/_qs\d+x\d+(a[\d.]+)?$/i, '')
  return `${stem}_qs${columns}x${rows}a${+aspect.toFixed(4)}.png`
}

/** The grid and aspect that a file's name states. Folders do not count. */
export function layoutInName(path: string): Partial<QuiltPictureOptions> {
  const match = /qs(\d+)x(\d+)(?:_?a(\d*[.,]?\d+))?(?!.*[/\\])/i.exec(path)
  if (!match) return {}
  return { columns: +match[1], rows: +match[2], aspect: match[3] ? +match[3].replace(',', '.') : 0 }
}

function pictureOf(subject: string, image: TextureSource, options: Partial<QuiltPictureOptions>): QuiltPicture {
  const tiles = number(0, { whole: true, min: 1, max: LIMITS.views })
  const schema: Schema<QuiltPictureOptions> = {
    columns: tiles,
    rows: tiles,
    views: number(0, { whole: true, min: 0 }),
    aspect: number(0, { min: 0 }),
    viewCone: number((35 * Math.PI) / 180, { min: 0, below: Math.PI }),
  }
  const fields = resolveFields(subject, schema, options)
  const { columns, rows, viewCone } = fields
  if (!columns || !rows) throw new Error(`${subject}: give the quilt's columns and rows.`)
  const views = fields.views || columns * rows
  if (views > Math.min(columns * rows, LIMITS.views)) {
    throw new Error(
      `${subject}: views must fit ${columns} × ${rows} tiles and be at most ${LIMITS.views} (got ${views}).`,
    )
  }
  const texture = createTexture(image, { wrapU: 'clamp', wrapV: 'clamp', mipmaps: false })
  const [width, height] = sizeOf(image)
  if (width < columns || height < rows) {
    throw new Error(`${subject}: ${width} × ${height} pixels are too few for ${columns} × ${rows} tiles.`)
  }
  const aspect = fields.aspect || width / columns / (height / rows)
  return { kind: 'quilt', texture, columns, rows, views, aspect, viewCone }
}

/** A PNG's size from its header, so that an oversized one is refused before it is decoded. */
function pngSize(bytes: Uint8Array): [number, number] | undefined {
  const header = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  if (bytes.length < 24 || header.getUint32(0) !== 0x89504e47) return undefined
  return [header.getUint32(16), header.getUint32(20)]
}
