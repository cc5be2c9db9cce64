const RED = 0x1903
const RG = 0x8227
const RGB = 0x1907
const RGBA = 0x1908
const RED_INTEGER = 0x8d94
const RG_INTEGER = 0x8228
const RGBA_INTEGER = 0x8d99
const DEPTH = 0x1902
const BYTES = 0x1401
const SHORTS = 0x1403
const INTS = 0x1405
const FLOATS = 0x1406

/** `type` is what uploads take: half-float textures take 32-bit floats. */
type FormatInfo = readonly [internal: number, channels: number, type: number, bytesPerTexel: number]

/**
 * Texture formats. The 32-bit float ones cannot be filtered, and only a device with `floatTargets` draws to them or to
 * `r11g11b10f`. The last four are block-compressed.
 */
export const FORMATS = {
  r8: [0x8229, RED, BYTES, 1],
  rg8: [0x822b, RG, BYTES, 2],
  rgba8: [0x8058, RGBA, BYTES, 4],
  srgba8: [0x8c43, RGBA, BYTES, 4],
  rgb10a2: [0x8059, RGBA, 0x8368, 4],
  r16f: [0x822d, RED, FLOATS, 2],
  rg16f: [0x822f, RG, FLOATS, 4],
  rgba16f: [0x881a, RGBA, FLOATS, 8],
  r11g11b10f: [0x8c3a, RGB, FLOATS, 4],
  rgb9e5: [0x8c3d, RGB, 0x8c3e, 4],
  r32f: [0x822e, RED, FLOATS, 4],
  rg32f: [0x8230, RG, FLOATS, 8],
  rgba32f: [0x8814, RGBA, FLOATS, 16],
  r16ui: [0x8234, RED_INTEGER, SHORTS, 2],
  rg16ui: [0x823a, RG_INTEGER, SHORTS, 4],
  rgba16ui: [0x8d76, RGBA_INTEGER, SHORTS, 8],
  r32ui: [0x8236, RED_INTEGER, INTS, 4],
  rg32ui: [0x823c, RG_INTEGER, INTS, 8],
  rgba32ui: [0x8d70, RGBA_INTEGER, INTS, 16],
  depth16: [0x81a5, DEPTH, SHORTS, 2],
  depth24: [0x81a6, DEPTH, INTS, 4],
  depth32f: [0x8cac, DEPTH, FLOATS, 4],
  astc: [0x93b0, 0, 0, 1],
  bc7: [0x8e8c, 0, 0, 1],
  etc2: [0x9278, 0, 0, 1],
  bc3: [0x83f3, 0, 0, 1],
} as const satisfies Record<string, FormatInfo>

export type Format = keyof typeof FORMATS

/** For each block format, its sRGB twin and the extensions that bring the two. */
export const BLOCK_FORMATS = {
  astc: [0x93d0, 'WEBGL_compressed_texture_astc'],
  bc7: [0x8e8d, 'EXT_texture_compression_bptc'],
  etc2: [0x9279, 'WEBGL_compressed_texture_etc'],
  bc3: [0x8c4f, 'WEBGL_compressed_texture_s3tc', 'WEBGL_compressed_texture_s3tc_srgb'],
} as const

export function isInteger(format: Format): boolean {
  return format.endsWith('ui')
}
