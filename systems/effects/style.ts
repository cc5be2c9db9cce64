import type { Texture } from '../../src/assets/texture.ts'
import type { ImageFields } from '../../src/components/effect-fields.ts'
import type { Store } from '../../src/components/store.ts'
import { ITEM } from './items.ts'
import type { Image } from './sheets.ts'

/** What a quad shows. It is the low bits of its style. */
export const LOOK = { PLAIN: 0, IMAGE: 1, GLYPH: 2, DOT: 3, PUFF: 4, FLAME: 5 } as const

/** The bits of a record's style, which the shaders know as `STYLE_ADD` and so on. */
export const STYLE = { LOOK: 7, ADD: 8, LIT: 16, NEAREST: 32, UPRIGHT: 64, FIXED: 128, PIXELS: 256 } as const

export const STYLE_DEFINES = Object.fromEntries([
  ...Object.entries(LOOK).map(([name, value]) => [`LOOK_${name}`, value]),
  ...Object.entries(STYLE).map(([name, value]) => [`STYLE_${name}`, value]),
]) as Record<string, number>

/** The style of a sprite or an emitter, whose look is `plain` if it has no texture. */
export function imageStyle(store: Store<ImageFields>, entity: number, plain: number): number {
  const texture = store.texture[entity]
  const look = !texture ? plain : LOOK.IMAGE | (texture.filter === 'nearest' ? STYLE.NEAREST : 0)
  return look | (store.blend[entity] === 'add' ? STYLE.ADD : 0) | (store.lit[entity] ? STYLE.LIT : 0)
}

/** Its bits of `Items.traits`. */
export function imageTraits({ lit, softness, blend }: Store<ImageFields>, e: number): number {
  return (lit[e] ? ITEM.LIT : 0) | (softness[e] > 0 ? ITEM.SOFT : 0) | (blend[e] === 'add' ? ITEM.ADDS : 0)
}

/** The highest mip level at which a frame of the flipbook still has a texel of its own. */
export function topLevel(image: Image, texture: Texture, frames: readonly number[]): number {
  const width = (image.imageWidth * Math.abs(texture.scale[0])) / frames[0]
  const height = (image.imageHeight * Math.abs(texture.scale[1])) / frames[1]
  return texture.mipmaps ? 31 - Math.clz32(Math.max(Math.min(width, height), 1)) : 0
}
