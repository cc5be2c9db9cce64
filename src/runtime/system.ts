import type { World } from 'bitecs'
import type { Tables } from '../components/tables.ts'
import type { Frame, FrameBasics } from '../frame/frame.ts'
import type { Device } from '../gpu/device.ts'
import type { Resource } from '../gpu/resource.ts'
import type { GpuTexture } from '../gpu/texture.ts'
import type { ProgramCache } from '../material/program-cache.ts'
import type { ViewRequest } from '../view/camera-state.ts'
import type { ViewAttachment } from '../view/view-surface.ts'
import type { Problems } from './problems.ts'
import type { FrameCounts } from './stats.ts'

/** How often a system runs: once per frame; per camera, before its views; per drawn view; per shown view; per camera, after them. */
export const STAGES = ['frame', 'camera', 'reference', 'view', 'display'] as const
export type Stage = (typeof STAGES)[number]

/** A field of the frame; or the contents of the world, of the view's surface, of the kept references, or of the finished view. */
export type ResourceName =
  | Exclude<keyof Frame, keyof FrameBasics | 'createDrawList'>
  | 'camera'
  | 'world'
  | 'color'
  | 'depth'
  | 'references'
  | 'picture'

/** The textures that a profiler can show. */
export type InspectedName = 'shadowAtlas' | 'occlusion' | 'radianceMaps' | 'quilt'

/** What a system is set up with. All of it lasts until the context is lost, and then the system is set up again. */
export interface Context {
  readonly world: World
  readonly tables: Tables
  readonly device: Device
  readonly frame: Frame
  readonly problems: Problems
  readonly programs: ProgramCache
  readonly passes: ActivePasses
  /** Zeroed as each frame begins. */
  readonly counts: FrameCounts
  /** A pass offers its texture here in each frame that has one. */
  readonly inspected: Record<InspectedName, GpuTexture | null>
  /** Says that this frame is not yet the final picture, so that `ready` draws another: at once, or when `until` settles. */
  unfinished(until?: Promise<unknown>): void
  /** Whether nothing has called `unfinished` in this frame so far, and no mesh has waited for its program. */
  isFinished(): boolean
  /** Gives a getter of what `create` made for the camera being drawn. That is freed with the camera, or once it is drawn without it. */
  perCamera<T extends Resource>(create: () => T): () => T
  /** What `create` made for this renderer, on the first call with that function. For systems to share, until the context is lost. */
  shared<T>(create: (context: Context) => T): T
  /** The same for what must outlast a lost context, and so holds nothing of the GPU's. */
  retained<T>(create: () => T): T
  /** From the 'frame' stage: has the views drawn in this frame, before the cameras. */
  drawViews(request: ViewRequest): void
}

/** What follows from the declarations of the systems that are active for the camera being drawn. */
export interface ActivePasses {
  /** Those that opaque shading must write. The same attachments give the same list. */
  attachments(): readonly ViewAttachment[]
  /** Whether a system of the 'view' stage needs the view's `'color'` or `'depth'`, other than to make it or to tone-map it. */
  viewsNeed(resource: 'color' | 'depth'): boolean
  /** Whether a game has added a system of its own. */
  includeGame(): boolean
}

export type Run = (frame: Frame) => void

export interface System {
  /** It is timed under this name. Systems of one name share a row. */
  readonly name: string
  readonly stage: Stage
  /**
   * Each must be written by an earlier system. It may touch nothing of the frame but these, its `writes` and
   * `FrameBasics`. `'instances'` brings all that it takes to draw them: `batches`, `poses`, `tints` and `index`.
   */
  readonly reads: readonly ResourceName[]
  readonly writes: readonly ResourceName[]
  /** Whether it can read `'color'` while that is `encoded`, which spares a pass and 8 bytes a pixel. */
  readonly decodes?: boolean
  /**
   * Systems of one group make a feature that a frame can go without. They start in the same frame, once the commands
   * that their setups made have linked, so that turning the feature on in play makes no frame wait.
   */
  readonly group?: string
  /** Whether a game added it. */
  readonly game?: boolean
  /** Whether it runs for the camera being drawn; always, without this. It is asked often, so it must be quick and change nothing. */
  active?(context: Context): boolean
  /** What it needs opaque shading to write for that camera. */
  attachments?(context: Context): readonly ViewAttachment[]
  /** Called before it first runs, so a system that is never active costs nothing. All GPU state lives in here. */
  setup(context: Context): Run | { readonly run: Run; dispose(): void }
}
