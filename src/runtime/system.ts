import type { World } from 'bitecs'
import type { Tables } from '../components/tables.ts'
import type { Device } from '../gpu/device.ts'
import type { GpuTexture } from '../gpu/texture.ts'
import type { Frame } from '../frame/frame.ts'
import type { Problems } from './problems.ts'
import type { FrameCounts } from './stats.ts'

/** How often a system runs: once per frame; per camera, before its views; per drawn view; per shown view; per camera, after them. */
export const STAGES = ['frame', 'camera', 'reference', 'view', 'display'] as const
export type Stage = (typeof STAGES)[number]

/** A field of the frame; or one of the world's, the surface's and the output's contents. */
export type ResourceName = keyof Frame | 'world' | 'color' | 'depth' | 'references' | 'picture'

/** The textures that a profiler can show. */
export type InspectedName = 'shadowAtlas' | 'occlusion' | 'radianceMaps' | 'quilt'

/** What a system is set up with. All of it lasts until the context is lost, and then the system is set up again. */
export interface Context {
  readonly world: World
  readonly tables: Tables
  readonly device: Device
  readonly frame: Frame
  readonly problems: Problems
  /** Zeroed as each frame begins. */
  readonly counts: FrameCounts
  /** A pass offers its texture here in each frame that has one. */
  readonly inspected: Record<InspectedName, GpuTexture | null>
  /** Says that this frame is not yet the final picture, so that `ready` draws another: at once, or when `until` settles. */
  unfinished(until?: Promise<unknown>): void
}

export interface System {
  /** It is timed under this name. Systems of one name share a row. */
  readonly name: string
  readonly stage: Stage
  /** Each must be written by an earlier system. */
  readonly reads: readonly ResourceName[]
  readonly writes: readonly ResourceName[]
  /** Compiles and allocates what it can, and returns what runs. All GPU state lives in here. */
  setup(context: Context): (frame: Frame) => void
}
