import type { Regl } from 'regl'
import type { DrawCounts } from './regl-adapter.ts'

/** What GPU memory is counted under. */
export type MemoryKind = 'geometry' | 'textures' | 'instances' | 'targets' | 'shadows' | 'radiance' | 'multiview'

export interface Resource {
  /** False if the driver refused its memory. */
  hasStorage?(): boolean
  dispose(): void
}

/** What resources need of the device that owns them. */
export interface Owner {
  readonly gl: WebGL2RenderingContext
  readonly regl: Regl
  readonly counts: DrawCounts
  /** Counts a resource, and frees it with the device unless `release` comes first. */
  own(resource: Resource, kind: MemoryKind, bytes: number): void
  /** False if it was released already. */
  release(resource: Resource): boolean
}
