import { sizeOf } from '../../src/assets/texture.ts'
import type { DebugView } from '../../src/components/camera.ts'
import type { Context, Run } from '../../src/runtime/system.ts'
import { viewportOf } from '../../src/view/place-camera.ts'

/** These show a quantity, not light: one sample at each pixel's centre, written as it is. */
const RAW_VIEWS: readonly DebugView[] = ['shadow', 'occlusion', 'normal', 'depth']
const TRANSPARENT = [0, 0, 0, 0]

/** Starts each camera from its settings, as one view that fills its viewport. */
export function createCameraSetUp({ device }: Context): Run {
  const { maxSize, samples } = device.capabilities
  const offscreen = device.transient({ memory: 'targets', colors: ['rgba8'] })
  /** By target, the frame in which it was last cleared. Several cameras may share one. */
  const clearedAt = new WeakMap<object, number>()

  return (frame) => {
    const { camera, number } = frame
    const { settings, viewport, center } = camera
    const texture = settings.target
    camera.output = null
    if (texture) {
      const [width, height] = sizeOf(texture.source)
      camera.output = offscreen.at(Math.min(width, maxSize), Math.min(height, maxSize), texture.source)
      if (clearedAt.get(camera.output) !== number) {
        clearedAt.set(camera.output, number)
        device.setTarget(camera.output)
        device.clear(TRANSPARENT)
      }
    }

    const { output } = camera
    const { drawingBufferWidth, drawingBufferHeight } = device.gl
    viewportOf(settings.viewport, output?.width ?? drawingBufferWidth, output?.height ?? drawingBufferHeight, viewport)
    const scale = Math.min(settings.renderScale, maxSize / Math.max(viewport.width, viewport.height, 1))
    camera.width = Math.round(viewport.width * scale) || 1
    camera.height = Math.round(viewport.height * scale) || 1
    camera.aspect = (viewport.width || 1) / (viewport.height || 1)
    camera.layers = settings.layers | 0
    camera.debugView = settings.debugView
    camera.overlaid = (settings.clearColor[3] ?? 1) < 1
    camera.raw = RAW_VIEWS.includes(camera.debugView)
    camera.samples = settings.antialias && device.economy.antialias && !camera.raw ? samples : 0
    camera.encoding = camera.request?.linear ? 0 : settings.exposure
    const hidesPicture = camera.overlaid && camera.hasPictureBehind
    camera.background = settings.background !== 'auto' ? settings.background : hidesPicture ? false : null

    center.target = output
    Object.assign(center.rect, viewport)
    camera.spread = 0
    camera.margin = 1
    camera.views[0] = center
    camera.viewCount = viewport.width > 0 && viewport.height > 0 ? 1 : 0
    camera.synthesised = camera.direct = false
    camera.referenceCount = 0

    frame.quilt = null
    frame.prepassed = false
    frame.tone.set(settings, camera.raw)
    frame.lighting.clear()
    frame.translucent.clear()
  }
}
