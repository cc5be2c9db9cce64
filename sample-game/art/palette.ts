import type { Color } from 'relievo'
import { mix, times, type Random } from '../maths.ts'

/** Relievo takes linear colours, and people pick sRGB ones. */
function srgb(hex: number): Color {
  const linear = (byte: number): number => ((byte / 255 + 0.055) / 1.055) ** 2.4
  return [linear(hex >> 16), linear((hex >> 8) & 255), linear(hex & 255)]
}

/** Whatever the ball rolls on is pale and even, so that the darkest thing on a floor is always a shadow. */
export const PALETTE = {
  paving: srgb(0xecd8b4),
  limestone: srgb(0xe8cda2),
  sandstone: srgb(0xdba678),
  marble: srgb(0xf3ead8),
  plaster: srgb(0xf6f1e6),
  terracotta: srgb(0xcf7350),
  glaze: srgb(0x3f9ea3),
  earth: srgb(0x9c9160),
  rock: srgb(0xb58e6c),
  weed: srgb(0x56664a),
  wood: srgb(0x7d5236),
  thatch: srgb(0xb98a4c),
  iron: srgb(0x30343c),
  brass: srgb(0xe9bb66),
  canvas: srgb(0xf8ecd2),
  coral: srgb(0xe2543e),
  saffron: srgb(0xf0a838),
  indigo: srgb(0x2f5694),
  cypress: srgb(0x2c5a3a),
  pine: srgb(0x4f8438),
  lime: srgb(0xa4bd4c),
  blossom: srgb(0xdc3f88),
  shallows: srgb(0x3fc9bd),
  deep: srgb(0x0f6f9c),
  gem: srgb(0x2cd4ff),
  flame: srgb(0xffa94a),
  ember: srgb(0xff7c27),
  serpentine: srgb(0x5b8f8c),
  beam: srgb(0xdcecff),
}

/** A colour a little lighter or darker, and now and then well on its way to `other`. */
export function vary(color: Color, random: Random, amount = 0.1, other: Color = PALETTE.sandstone): Color {
  return times(mix(color, other, random() ** 4 * amount * 5), random(1 - amount, 1))
}
