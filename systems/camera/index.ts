import type { System } from '../../src/runtime/system.ts'
import { adoptViews } from '../../src/view/enclose-views.ts'
import { placeCamera, projectCentre } from '../../src/view/place-camera.ts'
import { createCameraSetUp } from './set-up.ts'

/** Starts a camera as one view that fills its viewport. */
export const viewport: System = {
  name: 'camera',
  stage: 'camera',
  reads: ['world'],
  writes: ['camera', 'quilt', 'tone', 'lighting', 'translucent', 'prepassed'],
  setup: createCameraSetUp,
}

/** Gives the camera its projection, once a display has had its say on the size and the shape. */
export const projection: System = {
  name: 'camera',
  stage: 'camera',
  reads: ['camera', 'transforms'],
  writes: ['camera'],
  setup:
    () =>
    ({ camera, transforms }) => {
      const views = camera.request?.views
      if (!views) return placeCamera(camera, transforms)
      adoptViews(camera, views)
      projectCentre(camera)
    },
}
