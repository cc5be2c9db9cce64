import type { LoadOptions } from 'relievo'
import { stillLife } from './still-life.ts'
import type { Viewer } from './viewer.ts'

/** Puts a subject on the stage. It may say what it did. */
export type Scene = (viewer: Viewer, options: LoadOptions) => void | Promise<string | void>

/** The scenes that need no files. */
export const SCENES: Record<string, Scene> = {
  'Still life': (viewer) => viewer.show(stillLife(viewer.stage.world), 'gold'),
  async Showroom(viewer): Promise<void> {
    const { populateShowroom } = await import('./showroom/index.ts')
    viewer.show({ name: 'Showroom', ...populateShowroom(viewer.stage.world), clips: [], paintable: [] })
  },
}
