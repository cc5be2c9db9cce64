import type { GpuTexture } from '../../src/gpu/texture.ts'
import { cameraHas } from '../../src/runtime/camera-effect.ts'
import type { System } from '../../src/runtime/system.ts'
import { BloomPyramid } from './pyramid.ts'

/** Bloom: blurs what is bright in the view, for tone mapping to add. */
export const bloom: System = {
  name: 'post',
  stage: 'view',
  group: 'bloom',
  reads: ['color'],
  writes: ['glow'],
  decodes: true,
  active: (context) => !context.frame.camera.raw && cameraHas(context, context.tables.Bloom, 'bloom'),
  setup({ device, tables }) {
    const { intensity, threshold, spread } = tables.Bloom.store
    const pyramid = new BloomPyramid(device)
    const glow = { texture: null as unknown as GpuTexture, intensity: 0 }
    return (frame) => {
      // A synthesised view may have its glow already, made from those of the references.
      if (frame.glow) return
      const { entity, settings } = frame.camera
      glow.texture = pyramid.glowOf(frame.surface, threshold[entity] / (settings.exposure || 1), spread[entity])
      glow.intensity = intensity[entity]
      frame.glow = glow
    }
  },
}
