import { sizeOf } from '../../src/assets/texture.ts'
import type { DebugView } from '../../src/components/camera.ts'
import type { Frame } from '../../src/frame/frame.ts'
import { viewportOf } from '../../src/view/place-camera.ts'
import type { Context } from '../../src/runtime/system.ts'

/** These show a quantity, not light: one sample at each pixel's centre, written as it is. */
const RAW_VIEWS: readonly DebugView[] = ['shadow', 'occlusion', 'normal', 'depth']

export function createCameraSetUp({ device, tables }: Context): (frame: Frame) => void {
  const settings = tables.Camera.store
  const { maxSize, samples } = device.capabilities
  const offscreen = device.transient({ memory: 'targets', colors: ['rgba8'] })
  const transparent = [0, 0, 0, 0]
  let lastTarget: unknown = null
  let lastFrame = 0

  return ({ camera, tone, number }) => {
    const e = camera.entity
    const texture = settings.target[e]
    camera.output = null
    if (texture) {
      const [width, height] = sizeOf(texture.source)
      camera.output = offscreen.at(Math.min(width, maxSize), Math.min(height, maxSize), texture.source)
      if (texture.source !== lastTarget || number !== lastFrame) {
        device.setTarget(camera.output)
        device.clear(transparent)
      }
    }
    lastTarget = texture?.source
    lastFrame = number

    const { viewport, output } = camera
    viewportOf(
      settings.viewport[e],
      output?.width ?? device.gl.drawingBufferWidth,
      output?.height ?? device.gl.drawingBufferHeight,
      viewport,
    )
    const scale = Math.min(settings.renderScale[e], maxSize / Math.max(viewport.width, viewport.height, 1))
    camera.width = Math.round(viewport.width * scale) || 1
    camera.height = Math.round(viewport.height * scale) || 1
    camera.aspect = (viewport.width || 1) / (viewport.height || 1)
    camera.layers = settings.layers[e] | 0
    camera.debugView = settings.debugView[e]
    camera.overlaid = (settings.clearColor[e][3] ?? 1) < 1

    const raw = (camera.raw = RAW_VIEWS.includes(camera.debugView))
    camera.samples = settings.antialias[e] && !raw ? samples : 0
    tone.set(raw ? 'raw' : settings.toneMapping[e], settings.exposure[e], settings.clearColor[e])

    camera.quilt = null
    camera.spread = 0
    camera.margin = 1
    camera.views[0] = camera.center
    camera.viewCount = viewport.width > 0 && viewport.height > 0 ? 1 : 0
    camera.synthesised = false
    camera.referenceCount = 0
  }
}
