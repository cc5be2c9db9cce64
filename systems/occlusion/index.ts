import splitSource from '../../shaders/occlusion/split.glsl'
import type { IndirectSplit } from '../../src/frame/frame.ts'
import type { System } from '../../src/runtime/system.ts'
import { Commands, Inputs, RAYS } from './commands.ts'

const PLAIN: IndirectSplit = { chunk: { source: splitSource }, formats: ['rgba16f'] }
const WITH_ALBEDO: IndirectSplit = {
  chunk: { source: splitSource, defines: { BOUNCE: true } },
  formats: ['rgba16f', 'srgba8'],
}

/** The most light that a bounce takes from one hit, in multiples of what the camera shows as white. */
const BRIGHTEST_BOUNCE = 4

/** Has shading keep the indirect light apart, for a camera with AmbientOcclusion. */
export const indirectSplit: System = {
  name: 'lights',
  stage: 'camera',
  reads: ['camera'],
  writes: ['indirect'],
  setup({ tables: { AmbientOcclusion }, problems }) {
    return (frame) => {
      const { entity, debugView, raw } = frame.camera
      frame.indirect = null
      if (!AmbientOcclusion.has(entity) || (raw && debugView !== 'occlusion')) return
      const fault = AmbientOcclusion.fault(entity)
      if (fault) problems.error(fault)
      else frame.indirect = AmbientOcclusion.store.bounce[entity] ? WITH_ALBEDO : PLAIN
    }
  },
}

/** Works out how open each pixel is from the view's depth alone, and takes the occluded light out of its colour. */
export const occlusion: System = {
  name: 'occlusion',
  stage: 'reference',
  reads: ['surface', 'color', 'depth', 'indirect'],
  writes: ['color'],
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

    return ({ camera, view, surface, indirect }) => {
      if (!indirect) return
      const { entity } = camera
      const bounce = indirect === WITH_ALBEDO
      const width = (view.width + 1) >> 1
      const height = (view.height + 1) >> 1
      const distance = distances.at(width, height)
      const marched = (bounce ? bounceMarches : plainMarches).at(width, height)
      const result = (bounce ? bounceResults : plainResults).at(width, height)

      inputs.focus(view.clipFromView, view.width, view.height, radius[entity])
      inputs.rays = RAYS[quality[entity]]
      inputs.contrast = contrast[entity]
      inputs.brightest = BRIGHTEST_BOUNCE / (tables.Camera.store.exposure[entity] || 1)
      inputs.depthMap = surface.depth
      inputs.colorMap = surface.color
      inputs.indirectMap = surface.extras[0]
      inputs.distanceMap = distance.colors[0]
      inputs.marchedMap = marched.colors[0]
      inputs.visibilityMap = inspected.occlusion = result.colors[0]
      if (bounce) {
        inputs.albedoMap = surface.extras[1]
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
