// Screen-space ambient occlusion (SSAO) by ray marching (Sourimant, Gautron and Marvie).

import albedoSource from '../../shaders/occlusion/albedo.glsl'
import splitSource from '../../shaders/occlusion/split.glsl'
import { cameraHas } from '../../src/runtime/camera-effect.ts'
import type { System } from '../../src/runtime/system.ts'
import type { ViewAttachment } from '../../src/view/view-surface.ts'
import { Commands, Inputs, RAYS } from './commands.ts'

const REMOVABLE: ViewAttachment = {
  name: 'removableLight',
  format: 'rgba16f',
  chunk: { source: splitSource, hooks: { write: 'writeRemovable' } },
}
const ALBEDO: ViewAttachment = {
  name: 'bounceAlbedo',
  format: 'srgba8',
  chunk: { source: albedoSource, hooks: { write: 'writeAlbedo' } },
}
const PLAIN = [REMOVABLE]
const WITH_ALBEDO = [REMOVABLE, ALBEDO]

/** The most light that a bounce takes from one hit, in multiples of what the camera shows as white. */
const BRIGHTEST_BOUNCE = 4

/** Works out how open each pixel is from the view's depth alone, and takes the occluded light out of its colour. */
export const occlusion: System = {
  name: 'occlusion',
  stage: 'reference',
  reads: ['color', 'depth'],
  writes: ['color'],
  active(context): boolean {
    const { raw, debugView } = context.frame.camera
    return (!raw || debugView === 'occlusion') && cameraHas(context, context.tables.AmbientOcclusion, 'occlusion')
  },
  attachments: ({ tables, frame }) => (tables.AmbientOcclusion.store.bounce[frame.camera.entity] ? WITH_ALBEDO : PLAIN),
  setup({ device, tables, inspected }) {
    const { radius, quality, contrast } = tables.AmbientOcclusion.store
    const commands = new Commands(device)
    const inputs = new Inputs()
    const memory = 'targets'
    // The integer formats hold the bits of floats. Every device can draw to them, and not all can draw to 32-bit floats.
    const distances = device.transient({ memory, colors: ['r32ui'] })
    const plainMarches = device.transient({ memory, colors: ['rgba32ui'] })
    const bounceMarches = device.transient({ memory, colors: ['rgba32ui', 'rgba16f'] })
    const plainResults = device.transient({ memory, colors: ['rgba8'] })
    const bounceResults = device.transient({ memory, colors: ['rgba8', 'rgba16f'], filter: 'linear' })

    return ({ camera, view, surface }) => {
      const { entity } = camera
      const bounce = Boolean(tables.AmbientOcclusion.store.bounce[entity])
      const width = (view.width + 1) >> 1
      const height = (view.height + 1) >> 1
      const distance = distances.at(width, height)
      const marched = (bounce ? bounceMarches : plainMarches).at(width, height)
      const result = (bounce ? bounceResults : plainResults).at(width, height)

      inputs.focus(view.clipFromView, view.width, view.height, radius[entity])
      inputs.rays = RAYS[quality[entity]]
      inputs.contrast = contrast[entity]
      inputs.brightest = BRIGHTEST_BOUNCE / (camera.settings.exposure || 1)
      inputs.depthMap = surface.depth
      inputs.colorMap = surface.color
      inputs.indirectMap = surface.attachment(REMOVABLE)
      inputs.distanceMap = distance.colors[0]
      inputs.marchedMap = marched.colors[0]
      inputs.visibilityMap = inspected.occlusion = result.colors[0]
      if (bounce) {
        inputs.albedoMap = surface.attachment(ALBEDO)
        inputs.gatheredMap = marched.colors[1]
        inputs.bouncedMap = result.colors[1]
      }

      device.setTarget(distance)
      commands.reduce()(inputs)
      device.setTarget(marched)
      commands.march(quality[entity], bounce)(inputs)
      device.setTarget(result)
      commands.denoise(bounce)(inputs)
      device.setTarget(surface.colorTarget)
      commands.apply(bounce, camera.debugView === 'occlusion')(inputs)
    }
  },
}
