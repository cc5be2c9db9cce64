import { INSTANCE } from '../../src/frame/instances.ts'
import { placeCamera } from '../../src/frame/place-camera.ts'
import type { System } from '../../src/frame/system.ts'
import { Batcher } from './batcher.ts'
import { encloseViews } from './camera-volume.ts'
import { LightGatherer } from './light-gatherer.ts'
import { createOpener } from './open-camera.ts'

/** Keeps the instance table in step with the world's meshes, and sorts them into batches. */
export const batching: System = {
  name: 'batching',
  stage: 'frame',
  reads: ['transforms', 'poses'],
  writes: ['instances', 'batches'],
  setup({ tables, problems }) {
    const batcher = new Batcher(tables.Mesh, problems)
    return (frame) => batcher.update(frame)
  },
}

/** Starts a camera as one view that fills its viewport. */
export const viewport: System = {
  name: 'camera',
  stage: 'camera',
  reads: ['world'],
  writes: ['camera', 'tone'],
  setup: createOpener,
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

/** Finds the meshes and lights that any of the camera's views can see. */
export const culling: System = {
  name: 'culling',
  stage: 'camera',
  reads: ['camera', 'instances', 'transforms'],
  writes: ['frustum', 'opaque', 'blended', 'lights'],
  setup({ tables, problems, counts }) {
    const gatherer = new LightGatherer(tables, problems)
    return (frame) => {
      const { camera, frustum, opaque, blended } = frame
      const drawsScene = (camera.synthesised ? camera.referenceCount : camera.viewCount) > 0
      const layers = drawsScene ? camera.layers : 0
      encloseViews(camera, frustum)
      opaque.collectNearToFar(frustum, INSTANCE.OPAQUE, layers, camera.center)
      blended.collectFarToNear(frustum, INSTANCE.BLENDED, layers, camera.center)
      gatherer.gather(frame)
      counts.entitiesDrawn += opaque.count + blended.count
      counts.entitiesCulled += frame.instances.shown - opaque.count - blended.count
    }
  },
}
