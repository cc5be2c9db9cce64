import type { MapContent } from '../../src/assets/environment/environment-map.ts'
import type { Rect } from '../../src/gpu/device.ts'

/**
 * The prefiltered light is one 2D atlas. Its levels stand side by side, from 0, which is irradiance, to TOP_LEVEL, a mirror.
 * Each has two square tiles, of TILE_GROWTH × 2^level + TILE_BASE pixels: stereographic projections of the upper and the
 * lower hemisphere. They need no trigonometry and no seams, since each simply runs on past the horizon, where it is sharpest.
 *
 * A roughness r is at the level TOP_LEVEL − r × (LEVEL_SLOPE − LEVEL_CURVE × r), which keeps every lobe a few texels wide.
 */
export const TOP_LEVEL = 5
export const TILE_GROWTH = 12
export const TILE_BASE = 16
export const LEVEL_SLOPE = 8.5
export const LEVEL_CURVE = 3.5

/** Samples per texel of the blurred levels. */
const SAMPLES = [512, 320, 160, 64, 24]

/** Texture samples in one frame, at most: half of what one pass over a 1080p screen takes. */
export const FRAME_BUDGET = 1_000_000
/** The same for a sky that changes a little at a time, which goes on for ever. */
export const DRIFT_BUDGET = 100_000

/** For each of GL's cube faces, the directions of its s and t axes and of its centre. */
const FACE_AXES = [
  [0, 0, -1, 0, -1, 0, 1, 0, 0],
  [0, 0, 1, 0, -1, 0, -1, 0, 0],
  [1, 0, 0, 0, 0, 1, 0, 1, 0],
  [1, 0, 0, 0, 0, -1, 0, -1, 0],
  [1, 0, 0, 0, -1, 0, 0, 0, 1],
  [-1, 0, 0, 0, -1, 0, 0, 0, -1],
]

/** One draw. `axes` and `place` are step.glsl's uniforms. */
export interface BakeStep {
  /** A face of the source cube, or −1 for the atlas. */
  readonly face: number
  readonly rect: Readonly<Rect>
  readonly axes: number[]
  readonly place: number[]
  /** The square of GGX's alpha for a blur of the source cube, or 0 for the map itself. */
  readonly alpha2: number
  /** Texture samples for each pixel. */
  readonly samples: number
}

export interface BakePlan {
  readonly sourceSize: number
  /** The sharpest level that the atlas has. It is never blurred. */
  readonly topLevel: number
  readonly atlasWidth: number
  readonly atlasHeight: number
  /** The source cube's six faces come first. */
  readonly steps: readonly BakeStep[]
  /** A sky's level 0, which is drawn from its harmonics, apart from the rest. */
  readonly irradianceSteps: readonly BakeStep[]
}

/** A map without fine detail gets fewer levels and fewer samples. */
export function planBake(map: MapContent): BakePlan {
  const sky = map.layout === 'sky'
  const detail = sky ? 0 : Math.max(map.rest.width, map.rest.height)
  const [sourceSize, topLevel] = detail === 1 ? [8, 0] : detail <= 128 ? [64, TOP_LEVEL - 1] : [256, TOP_LEVEL]
  const budget = sky ? DRIFT_BUDGET : FRAME_BUDGET / 2
  const half = sourceSize / 2
  const whole = { x: 0, y: 0, width: sourceSize, height: sourceSize }
  const steps = FACE_AXES.map((axes, face): BakeStep => ({
    face,
    rect: whole,
    axes,
    place: [half, half, 1 / half, 0],
    alpha2: 0,
    samples: 4,
  }))
  for (let level = topLevel; level >= (sky ? 1 : 0); level--) {
    const blurred = level < topLevel
    const samples = blurred ? SAMPLES[level] / (sky ? 8 : 1) : 4
    steps.push(...stepsOfLevel(level, blurred ? roughnessOfLevel(level) ** 4 : 0, samples, budget))
  }
  return {
    sourceSize,
    topLevel,
    atlasWidth: leftOf(topLevel + 1),
    atlasHeight: 2 * tileSize(topLevel),
    steps,
    irradianceSteps: sky ? stepsOfLevel(0, 0, 1, budget) : [],
  }
}

export function costOf({ rect, samples }: BakeStep): number {
  return rect.width * rect.height * samples
}

export function roughnessOfLevel(level: number): number {
  return (LEVEL_SLOPE - Math.sqrt(LEVEL_SLOPE ** 2 - 4 * LEVEL_CURVE * (TOP_LEVEL - level))) / (2 * LEVEL_CURVE)
}

/** Both tiles of a level, in bands that cost `budget` at most. */
function stepsOfLevel(level: number, alpha2: number, samples: number, budget: number): BakeStep[] {
  const size = tileSize(level)
  const x = leftOf(level)
  const rows = Math.ceil(size / Math.ceil(size / Math.floor(budget / (size * samples))))
  const steps: BakeStep[] = []
  for (const y of [0, size]) {
    const axes = [2, 0, 0, 0, 0, 2, 0, y === 0 ? 1 : -1, 0]
    const place = [x + size / 2, y + size / 2, 1 / (size / 2 - 1), 1]
    for (let row = 0; row < size; row += rows) {
      steps.push({
        face: -1,
        rect: { x, y: y + row, width: size, height: Math.min(rows, size - row) },
        axes,
        place,
        alpha2,
        samples,
      })
    }
  }
  return steps
}

function tileSize(level: number): number {
  return TILE_GROWTH * 2 ** level + TILE_BASE
}

function leftOf(level: number): number {
  return TILE_GROWTH * (2 ** level - 1) + TILE_BASE * level
}
