import type { MemoryKind } from '../gpu/resource.ts'
import type { Context } from './system.ts'

const LEAST_RENDER_SCALE = 0.25
const LEAST_SIDE = 64

/**
 * Call it after a frame. If the driver refused an allocation, or more than `budget` bytes are in use, it gives up some
 * quality, says so, and returns true: the frame must then be drawn again.
 */
export function economise(context: Context, budget: number): boolean {
  const { device, frame, problems } = context
  const refused = device.freeRefused()
  if (!refused && bytesInUse(context) <= budget) return false
  frame.textures.releaseIdle()
  frame.batches.geometries.sweep(true)
  if (!refused && bytesInUse(context) <= budget) return false

  const cause = refused
    ? 'The GPU is out of memory'
    : `The scene needs more GPU memory than the memoryBudget of ${megabytes(budget)} MB`
  const remedy = giveUpSomething(context, refused ?? [])
  if (remedy) problems.warning(`${cause}, so ${remedy}.`)
  else if (refused) problems.error(`${cause} even at the lowest quality. Part of the picture is missing.`)
  else problems.warning(`${cause}, even at the lowest quality.`)
  if (remedy || refused) device.emptyCaches()
  return remedy !== undefined
}

function bytesInUse({ device: { memory } }: Context): number {
  const { geometry, textures, instances, targets, shadows, radiance, multiview } = memory
  return geometry + textures + instances + targets + shadows + radiance + multiview
}

/** Shrinks what was refused, or else what takes the most. Returns the end of a sentence that says what, if anything can be. */
function giveUpSomething({ device, frame, inspected }: Context, refused: MemoryKind[]): string | undefined {
  const { memory, economy } = device
  const weight = (...kinds: MemoryKind[]): number =>
    kinds.reduce((sum, kind) => sum + (refused.includes(kind) ? 1e12 : 0) + memory[kind], 0)
  const atlas = inspected.shadowAtlas
  const atlasSide = Math.min(atlas ? Math.max(atlas.width, atlas.height) : 0, economy.shadowSide)
  const textureSide = Math.min(frame.textures.longestSide(), economy.textureSide)
  const targets = economy.antialias || economy.renderScale > LEAST_RENDER_SCALE ? weight('targets', 'multiview') : 0
  const shadows = atlasSide > LEAST_SIDE ? weight('shadows') : 0
  const textures = textureSide > LEAST_SIDE ? weight('textures') : 0

  const most = Math.max(targets, shadows, textures)
  if (most === 0) return undefined
  if (most === shadows) return `the shadow atlas is limited to ${(economy.shadowSide = atlasSide / 2)} texels a side`
  if (most === textures) return `textures are scaled down to ${(economy.textureSide = textureSide >> 1)} pixels a side`
  if (economy.antialias) {
    economy.antialias = false
    return 'anti-aliasing is turned off'
  }
  economy.renderScale = Math.max(economy.renderScale * Math.SQRT1_2, LEAST_RENDER_SCALE)
  return `the scene is drawn at ${Math.round(100 * economy.renderScale)}% of its size`
}

function megabytes(bytes: number): number {
  return Number((bytes / 2 ** 20).toPrecision(3))
}
