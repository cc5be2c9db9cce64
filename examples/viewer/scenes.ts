import { stillLife } from './still-life.ts'
import type { Viewer } from './viewer.ts'

/** The scenes that need no files. */
export const SCENES: Record<string, (viewer: Viewer) => void | Promise<void>> = {
  'Still life': (viewer) => viewer.show(stillLife(viewer.stage.world), 'gold'),
  async Showroom(viewer): Promise<void> {
    const { populateShowroom } = await import('./showroom/index.ts')
    viewer.show({ name: 'Showroom', ...populateShowroom(viewer.stage.world), clips: [], paintable: [], hasFloor: true })
  },
}
