import type { MapContent } from '../../../src/assets/environment/environment-map.ts'

/**
 * A roughness r is at level r × (LEVEL_SLOPE − LEVEL_CURVE × r) of a cube of FULL_SIZE, from 0 to 5.
 * That keeps every level's lobe two to four texels wide.
 */
export const LEVEL_SLOPE = 8.5
export const LEVEL_CURVE = 3.5
const FULL_SIZE = 256
const SMALLEST_SIZE = 8

/** Samples per texel, by level. */
const SAMPLES = [1, 24, 64, 192, 384, 384]

/** Texture samples in one frame, at most: half of what one pass over a 1080p screen takes. */
export const FRAME_BUDGET = 1_000_000
/** The same for a sky that changes a little at a time, which goes on for ever. */
export const DRIFT_BUDGET = 120_000

/** Drawing one face of one level of the prefiltered cube. */
export interface BakeStep {
  readonly level: number
  readonly face: number
  readonly texel: number
  readonly alpha2: number
  readonly samples: number
  /** Texture samples. */
  readonly cost: number
}

export interface BakePlan {
  readonly size: number
  readonly levels: number
  /** How many of a full cube's sharpest levels this one goes without. */
  readonly skippedLevels: number
  /** The cost of drawing the source cube, which comes before the steps. */
  readonly fillCost: number
  readonly steps: readonly BakeStep[]
}

/** A map without fine detail gets a smaller cube and fewer samples. */
export function planBake(map: MapContent): BakePlan {
  const sky = map.layout === 'sky'
  const detail = sky ? 0 : Math.max(map.rest.width, map.rest.height)
  const size = detail === 1 ? SMALLEST_SIZE : detail <= 128 ? FULL_SIZE / 2 : FULL_SIZE
  const skippedLevels = Math.log2(FULL_SIZE / size)
  const levels = SAMPLES.length - skippedLevels
  const steps: BakeStep[] = []
  for (let level = 0; level < levels; level++) {
    const side = size >> level
    const alpha2 = roughnessOfLevel(level + skippedLevels) ** 4
    const samples = level === 0 ? 1 : Math.ceil(SAMPLES[level + skippedLevels] / (sky ? 6 : 1))
    for (let face = 0; face < 6; face++)
      steps.push({ level, face, texel: 1 / side, alpha2, samples, cost: side * side * samples })
  }
  return { size, levels, skippedLevels, fillCost: 6 * size * size * 4, steps }
}

export function roughnessOfLevel(level: number): number {
  return (LEVEL_SLOPE - Math.sqrt(LEVEL_SLOPE ** 2 - 4 * LEVEL_CURVE * level)) / (2 * LEVEL_CURVE)
}
