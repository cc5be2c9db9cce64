import deliver from '../../shaders/post/deliver.glsl'
import finish from '../../shaders/post/finish.glsl'
import type { Frame } from '../../src/frame/frame.ts'
import type { System } from '../../src/runtime/system.ts'
import { Variants } from '../../src/base/variants.ts'
import { BLEND } from '../../src/gpu/command.ts'
import type { LinkingCommand } from '../../src/gpu/device.ts'
import type { TextureTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'

/** Tone mapping: adds the view's glow, and writes it as display bytes to where the view goes. */
export const post: System = {
  name: 'post',
  stage: 'view',
  reads: ['color', 'glow', 'tone'],
  writes: ['picture'],
  decodes: true,
  setup({ device }) {
    const props = { source: null as GpuTexture | null, glow: null as GpuTexture | null, glowIntensity: 0, encoding: 0 }
    const variants = new Variants<LinkingCommand<typeof props>>()
    /** By all that must match for a variant to stand in for another, the one that last drew. */
    const lastUsed = new Variants<LinkingCommand<typeof props>>()

    function compile(
      { tone, viewBlock }: Frame,
      scaled: boolean,
      overlaid: boolean,
      encoded: boolean,
    ): LinkingCommand<typeof props> {
      return device.screenCommand({
        fragmentChunks: [tone.chunk],
        fragment: finish,
        defines: { BLOOM: props.glow !== null, SCALED: scaled, ENCODED: encoded },
        blocks: [viewBlock],
        state: overlaid ? { blend: BLEND.premultiplied } : {},
      })
    }

    return (frame) => {
      const { camera, view, tone, glow, surface } = frame
      const { rect } = view
      props.source = surface.color
      props.encoding = surface.encoding
      props.glow = glow && glow.texture
      props.glowIntensity = glow ? glow.intensity : 0
      const scaled = rect.width !== view.width || rect.height !== view.height
      const overlaid = camera.overlaid && view.target === camera.output
      const byEncoding = variants.at(tone.chunk).at(!props.glow).at(scaled).at(overlaid)
      let variant = (byEncoding.at(surface.encoded).value ??= compile(frame, scaled, overlaid, surface.encoded))
      // The first blended thing to come into view has the samples decoded earlier, and must not wait for a compile.
      if (camera.samples > 0)
        byEncoding.at(!surface.encoded).value ??= compile(frame, scaled, overlaid, !surface.encoded)
      // A new glow, curve or grade shows once its program is linked. An older one must not read a glow that is gone.
      const alike = lastUsed.at(camera.raw).at(overlaid).at(surface.encoded)
      const older = (glow && alike.at(true).value) || alike.at(false).value
      if (!variant.pending.settled && older?.pending.usable && !device.linker.canDraw(variant)) variant = older
      else alike.at(!!glow).value = variant
      device.setTarget(view.target, rect)
      variant(props)
    }
  },
}

/** Hands the picture of a camera that has a `target` to that texture. */
export const output: System = {
  name: 'output',
  stage: 'display',
  reads: ['picture'],
  writes: [],
  active: ({ frame }) => frame.camera.output !== null,
  setup({ device }) {
    const props = { source: null as GpuTexture | null }
    let texture: GpuTexture
    const targets = device.bySize(() => device.target([texture]))
    const command = device.screenCommand<typeof props>({ fragment: deliver })

    return ({ camera, textures }) => {
      const { target } = camera.settings
      if (!target) return
      texture = textures.get(target, true)
      props.source = (camera.output as TextureTarget).colors[0]
      device.setTarget(targets.at(texture.width, texture.height, texture))
      command(props)
      if (texture.levels > 1) texture.generateMipmaps()
      textures.noteDrawn(target, texture)
    }
  },
}
