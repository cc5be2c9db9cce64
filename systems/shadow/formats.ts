import type { ShadowFields } from '../../src/components/shadow.ts'
import type { Table } from '../../src/components/store.ts'
import type { Tables } from '../../src/components/tables.ts'
import type { Defines } from '../../src/gpu/command.ts'
import type { Format } from '../../src/gpu/formats.ts'
import { SLOPE_POWER, STEEPEST_SLOPE } from './slope-code.ts'

export const FORMAT_CODES = { packed32: 0, wide64: 1, depth: 2 } as const satisfies Record<
  ShadowFields['format'],
  number
>

export const CODEC_DEFINES: Defines = {
  SLOPE_POWER,
  STEEPEST_SLOPE,
  FORMAT_PACKED32: FORMAT_CODES.packed32,
  FORMAT_WIDE64: FORMAT_CODES.wide64,
  FORMAT_DEPTH: FORMAT_CODES.depth,
}

/** What the world's shadows ask for. The three lowest bits are the formats, by their codes. */
export const NEED = {
  FORMATS: 7,
  SUN: 8,
  LOCAL: 16,
  SOFT: 32,
  EXACT: 64,
  WIDE_AND_EXACT: 128,
  SEVERAL: 256,
  CASCADES: 512,
  PARTIAL: 1024,
} as const

/** The bits of `NEED`. They follow the lights that exist, not those in view, so that walking about compiles nothing. */
export function needsOf({ entities, store }: Table<ShadowFields>, tables: Tables): number {
  let needs = 0
  for (let i = 0; i < entities.length; i++) {
    const e = entities[i]
    const sun = tables.DirectionalLight.has(e) ? NEED.SUN : 0
    const local = tables.SpotLight.has(e) || tables.PointLight.has(e) ? NEED.LOCAL : 0
    if (!sun && !local) continue
    if (needs !== 0 || (sun && local)) needs |= NEED.SEVERAL
    needs |= sun | local | (1 << FORMAT_CODES[store.format[e]]) | (store.softness[e] > 0 ? NEED.SOFT : 0)
    if (sun && store.cascades[e] > 1) needs |= NEED.CASCADES
    if (store.edges[e] === 'exact') needs |= NEED.EXACT | (store.format[e] === 'wide64' ? NEED.WIDE_AND_EXACT : 0)
  }
  return needs
}

/** The atlas's texels are as wide as the widest that any light needs. They are integers, which nothing filters or blends. */
export function atlasFormatOf(needs: number): Format {
  if (needs & NEED.WIDE_AND_EXACT) return 'rgba32ui'
  return needs & (NEED.EXACT | (1 << FORMAT_CODES.wide64)) ? 'rg32ui' : 'r32ui'
}
