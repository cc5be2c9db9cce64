import fragment from '../../shaders/vignette/vignette.glsl'
import { BLEND } from '../../src/gpu/command.ts'
import { cameraHas } from '../../src/runtime/camera-effect.ts'
import type { System } from '../../src/runtime/system.ts'

/** Darkens each view towards its corners. */
export const vignette: System = {
  name: 'post',
  stage: 'view',
  reads: ['color'],
  writes: ['color'],
  active: (context) => !context.frame.camera.raw && cameraHas(context, context.tables.Vignette, 'vignette'),
  setup({ device, tables }) {
    const { intensity, start } = tables.Vignette.store
    const props = { intensity: 0, start: 0 }
    const darken = device.screenCommand<typeof props>({ fragment, state: { blend: BLEND.premultiplied } })
    return ({ camera, surface }) => {
      props.intensity = intensity[camera.entity]
      props.start = start[camera.entity]
      device.setTarget(surface.colorTarget)
      darken(props)
    }
  },
}
