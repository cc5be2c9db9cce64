import { carPaintBrdf, ggxBrdf, radianceMaterial, standardMaterial, velvetBrdf } from 'relievo'
import type { Material, StandardFields } from 'relievo'
import { ballPattern } from './art/textures.ts'

/** What the ball is made of. */
export interface Finish {
  name: string
  blurb: string
  /** Metres a second. */
  topSpeed: number
  /** How quickly it answers the controls, per second. */
  grip: number
  /** Factors on how fast it heats and cools. */
  heating: number
  cooling: number
  /** Makes its material: one lit through radiance maps, or the nearest standard one. */
  material(radianceMaps: boolean): Material
}

const engraving = ballPattern([0.86, 0.86, 0.86])

function look(
  brdf: ReturnType<typeof ggxBrdf>,
  standard: Partial<StandardFields>,
  baseColorTexture = engraving,
): Finish['material'] {
  return (radianceMaps) =>
    radianceMaps ? radianceMaterial({ brdf, baseColorTexture }) : standardMaterial({ ...standard, baseColorTexture })
}

const porcelain = { baseColor: [0.9, 0.9, 0.88], metallic: 0, roughness: 0.2 } as const
const gold = { baseColor: [1, 0.74, 0.3], metallic: 1, roughness: 0.25 } as const
const chrome = { baseColor: [0.92, 0.93, 0.95], metallic: 1, roughness: 0.06 } as const
const paint = { baseColor: [0.62, 0.015, 0.03] } as const
const velvet = { baseColor: [0.14, 0.03, 0.42], sheenColor: [0.75, 0.5, 1] } as const

export const FINISHES = {
  porcelain: {
    name: 'Porcelain',
    blurb: 'Even-tempered.',
    topSpeed: 5.5,
    grip: 3.6,
    heating: 1,
    cooling: 1,
    material: look(ggxBrdf(porcelain), porcelain, ballPattern([0.13, 0.32, 0.85])),
  },
  carPaint: {
    name: 'Car paint',
    blurb: 'Fast, and wide in the corners.',
    topSpeed: 7.5,
    grip: 3,
    heating: 1.1,
    cooling: 1,
    material: look(carPaintBrdf(paint), { ...paint, clearcoat: 1 }),
  },
  gold: {
    name: 'Gold',
    blurb: 'Heavy. Slow to heat, slow to cool.',
    topSpeed: 4.8,
    grip: 2.8,
    heating: 0.55,
    cooling: 0.7,
    material: look(ggxBrdf(gold), gold),
  },
  velvet: {
    name: 'Velvet',
    blurb: 'Stops dead. Quick to heat, quicker to cool.',
    topSpeed: 5.5,
    grip: 8,
    heating: 1.2,
    cooling: 2.2,
    material: look(velvetBrdf(velvet), { ...velvet, roughness: 1, sheenRoughness: 0.5 }),
  },
  chrome: {
    name: 'Chrome',
    blurb: 'Throws off the light, but slides.',
    topSpeed: 6,
    grip: 2,
    heating: 0.6,
    cooling: 1,
    material: look(ggxBrdf(chrome), chrome),
  },
} satisfies Record<string, Finish>

export type FinishName = keyof typeof FINISHES
