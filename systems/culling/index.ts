import { INSTANCE } from '../../src/scene/instances.ts'
import type { System } from '../../src/runtime/system.ts'
import { encloseViews } from './camera-volume.ts'
import { LightGatherer } from './light-gatherer.ts'

/** Frustum culling: finds the meshes and lights that any of the camera's views can see. */
export const culling: System = {
  name: 'culling',
  stage: 'camera',
  reads: ['camera', 'instances', 'index', 'transforms'],
  writes: ['frustum', 'opaque', 'blended', 'refracting', 'fading', 'lights'],
  setup({ tables, problems, counts }) {
    const gatherer = new LightGatherer(tables, problems)
    return (frame) => {
      const { camera, frustum, opaque, blended, refracting, fading } = frame
      const drawsScene = (camera.synthesised ? camera.referenceCount : camera.viewCount) > 0
      const layers = drawsScene ? camera.layers : 0
      encloseViews(camera, frustum)
      opaque.collectNearToFar(frustum, INSTANCE.OPAQUE, layers, camera.center)
      const blendedCount =
        blended.collectUnsorted(frustum, INSTANCE.BLENDED, layers) +
        refracting.collectUnsorted(frustum, INSTANCE.REFRACTS, layers) +
        fading.collectUnsorted(frustum, INSTANCE.FADING, layers)
      gatherer.gather(frame)
      counts.entitiesDrawn += opaque.count + blendedCount
      counts.entitiesCulled += frame.instances.shown - opaque.count - blendedCount
    }
  },
}
