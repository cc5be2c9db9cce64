import deliver from '../../shaders/post/deliver.glsl'
import finish from '../../shaders/post/finish.glsl'
import type { Frame } from '../../src/frame/frame.ts'
import type { System } from '../../src/runtime/system.ts'
import { Variants } from '../../src/base/variants.ts'
import { BLEND, type Command } from '../../src/gpu/command.ts'
import type { TextureTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import { Bloom } from './bloom.ts'

/** Adds bloom, tone-maps, and writes the view to its tile of the quilt or to the camera's viewport. */
export const post: System = {
  name: 'post',
  stage: 'view',
  reads: ['color', 'tone'],
  writes: ['picture'],
  setup({ device, tables, problems }) {
    const props = { source: null as GpuTexture | null, glow: null as GpuTexture | null, glowIntensity: 0 }
    const variants = new Variants<Command<typeof props>>()
    const tile = { x: 0, y: 0, width: 0, height: 0 }
    let bloom: Bloom | undefined

    function glowOf({ camera, surface }: Frame): GpuTexture | null {
      const e = camera.entity
      if (!tables.Bloom.has(e) || camera.raw) return null
      const fault = tables.Bloom.fault(e)
      if (fault) {
        problems.error(`${fault} The bloom is skipped.`)
        return null
      }
      const { intensity, threshold, spread } = tables.Bloom.store
      props.glowIntensity = intensity[e]
      return (bloom ??= new Bloom(device)).glowOf(
        surface.color,
        threshold[e] / (tables.Camera.store.exposure[e] || 1),
        spread[e],
      )
    }

    return (frame) => {
      const { camera, view, tone } = frame
      props.source = frame.surface.color
      props.glow = glowOf(frame)
      const rect = camera.rectOf(view, tile)
      const scaled = rect.width !== view.width || rect.height !== view.height
      const overlaid = camera.overlaid && !camera.quilt
      const variant = variants.at(tone.chunk).at(!props.glow).at(scaled).at(overlaid)
      variant.value ??= device.screenCommand<typeof props>({
        fragmentChunks: [tone.chunk],
        fragment: finish,
        defines: { BLOOM: props.glow !== null, SCALED: scaled },
        blocks: [frame.viewBlock],
        state: overlaid ? { blend: BLEND.premultiplied } : {},
      })
      device.setTarget(camera.quilt ? camera.quilt.target : camera.output, rect)
      variant.value(props)
    }
  },
}

/** Hands the picture of a camera that has a `target` to that texture. */
export const output: System = {
  name: 'output',
  stage: 'display',
  reads: ['picture'],
  writes: ['textures'],
  setup({ device, tables }) {
    const props = { source: null as GpuTexture | null }
    let texture: GpuTexture
    const targets = device.bySize(() => device.target([texture]))
    let command: Command<typeof props> | undefined

    return ({ camera, textures }) => {
      const target = tables.Camera.store.target[camera.entity]
      if (!target || !camera.output) return
      texture = textures.get(target, true)
      props.source = (camera.output as TextureTarget).colors[0]
      device.setTarget(targets.at(texture.width, texture.height, texture))
      command ??= device.screenCommand({ fragment: deliver })
      command(props)
      if (texture.levels > 1) texture.generateMipmaps()
    }
  },
}
