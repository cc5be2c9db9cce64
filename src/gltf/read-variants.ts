import type { GLTF } from '@gltf-transform/core'
import type { StandardMaterial } from '../assets/material.ts'
import { describe } from '../base/describe.ts'
import type { GltfNode } from './model.ts'

interface Listing {
  variants?: { name?: string }[]
  mappings?: { material: number; variants: number[] }[]
}

const listingOf = (holder?: GLTF.IProperty): Listing => holder?.extensions?.KHR_materials_variants ?? {}

export function variantNames(json: GLTF.IGLTF): string[] {
  return (listingOf(json).variants ?? []).map(({ name = '' }) => String(name))
}

/** A primitive's material in each of the file's `count` variants. */
export function variantsOf(
  primitive: GLTF.IMeshPrimitive | undefined,
  count: number,
  materials: readonly StandardMaterial[],
): GltfNode['variants'] {
  const chosen: StandardMaterial[] = []
  for (const { material, variants } of listingOf(primitive).mappings ?? []) {
    for (const variant of variants) {
      if (!(Number.isInteger(variant) && variant >= 0 && variant < count)) {
        throw new Error(`a mapping must name one of the file's ${count} variants (got ${describe(variant)}).`)
      }
      chosen[variant] = materials[material]
    }
  }
  return Array.from(chosen)
}
