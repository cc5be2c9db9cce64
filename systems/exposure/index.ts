// Auto-exposure (eye adaptation) from the view's mean log luminance. The result stays on the GPU, so nothing waits for it.

import adaptSource from '../../shaders/exposure/adapt.glsl'
import applySource from '../../shaders/exposure/apply.glsl'
import meterSource from '../../shaders/exposure/meter.glsl'
import type { ShaderChunk } from '../../src/gpu/chunk.ts'
import type { Device } from '../../src/gpu/device.ts'
import type { TextureTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import { cameraHas } from '../../src/runtime/camera-effect.ts'
import type { Context, System } from '../../src/runtime/system.ts'

const PATCHES = 16
const MIDDLE_GREY = 0.18
/** A frame that is drawn with no time step still adapts. */
const USUAL_FRAME_SECONDS = 1 / 60

/** One camera's measurements, and its exposure in stops, as a float's bits. */
class Eye {
  readonly patches: TextureTarget
  stops: TextureTarget
  spare: TextureTarget
  meteredAt = 0
  adaptedAt = 0

  constructor(device: Device) {
    this.patches = device.textureTarget({ memory: 'targets', colors: ['rgba16f'] }, PATCHES, PATCHES)
    this.stops = device.textureTarget({ memory: 'targets', colors: ['r32ui'] }, 1, 1)
    this.spare = device.textureTarget({ memory: 'targets', colors: ['r32ui'] }, 1, 1)
  }

  dispose(): void {
    for (const target of [this.patches, this.stops, this.spare]) target.dispose()
  }
}

const createEyes = ({ device, perCamera }: Context): (() => Eye) => perCamera(() => new Eye(device))
const active = (context: Context): boolean =>
  !context.frame.camera.raw && cameraHas(context, context.tables.AutoExposure, 'auto-exposure')

/** Measures the first view that a frame draws. All views share the result. */
export const meter: System = {
  name: 'post',
  stage: 'reference',
  reads: ['surface', 'color'],
  writes: [],
  active,
  setup({ device, tables, shared }) {
    const { min, max } = tables.AutoExposure.store
    const props = { source: null as GpuTexture | null, limits: new Float32Array(2) }
    const command = device.screenCommand<typeof props>({ fragment: meterSource, defines: { PATCHES } })
    return ({ camera, surface, number }) => {
      const eye = shared(createEyes)()
      if (eye.meteredAt === number) return
      eye.meteredAt = number
      props.source = surface.color
      props.limits[0] = MIDDLE_GREY / max[camera.entity] / 4
      props.limits[1] = (MIDDLE_GREY / min[camera.entity]) * 4
      device.setTarget(eye.patches)
      command(props)
    }
  },
}

/** Adapts the exposure once in a frame, and hands it to tone mapping. */
export const adapt: System = {
  name: 'post',
  stage: 'view',
  reads: ['tone'],
  writes: ['tone'],
  active,
  setup({ device, tables, shared }) {
    const { min, max, seconds } = tables.AutoExposure.store
    const none = null as GpuTexture | null
    const props = {
      patches: none,
      previous: none,
      range: new Float32Array(2),
      greyStops: Math.log2(MIDDLE_GREY),
      share: 1,
    }
    const command = device.screenCommand<typeof props>({ fragment: adaptSource, defines: { PATCHES } })
    let eye: Eye
    const chunk: ShaderChunk = {
      source: applySource,
      samplers: { adaptedStops: () => eye.stops.colors[0] },
      hooks: { exposed: 'adaptExposure' },
    }
    return ({ camera, tone, number, dt, blocking }) => {
      eye = shared(createEyes)()
      if (eye.adaptedAt === number) return
      const { entity } = camera
      const { stops, spare } = eye
      const step = dt > 0 ? dt : USUAL_FRAME_SECONDS
      props.share = blocking || eye.adaptedAt === 0 ? 1 : 1 - Math.exp(-step / seconds[entity])
      props.patches = eye.patches.colors[0]
      props.previous = stops.colors[0]
      props.range[0] = Math.log2(min[entity])
      props.range[1] = Math.log2(max[entity])
      device.setTarget(spare)
      command(props)
      eye.stops = spare
      eye.spare = stops
      eye.adaptedAt = number
      tone.inject(chunk)
    }
  },
}
