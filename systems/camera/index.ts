import type { System } from '../../src/runtime/system.ts'
import { placeCamera } from '../../src/view/place-camera.ts'
import { createCameraSetUp } from './set-up.ts'

/** Starts a camera as one view that fills its viewport. */
export const viewport: System = {
  name: 'camera',
  stage: 'camera',
  reads: ['world'],
  writes: ['camera', 'tone'],
  setup: createCameraSetUp,
}

/** Gives the camera its projection, once a display has had its say on the size and the shape. */
export const projection: System = {
  name: 'camera',
  stage: 'camera',
  reads: ['camera', 'transforms'],
  writes: ['camera'],
  setup:
    ({ tables }) =>
    (frame) =>
      placeCamera(frame.camera, tables.Camera.store, frame.transforms),
}
