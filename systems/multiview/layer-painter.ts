import depthOnly from '../../shaders/mesh/depth-only.glsl'
import { MeshPass } from '../../src/draw/mesh-pass.ts'
import type { Backdrop } from '../../src/frame/contracts.ts'
import type { Frame } from '../../src/frame/frame.ts'
import type { SizeCache } from '../../src/gpu/size-cache.ts'
import type { RenderTarget, TextureTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { Context } from '../../src/runtime/system.ts'
import { INSTANCE } from '../../src/scene/instances.ts'
import type { Synthesiser } from './synthesiser.ts'

const NOTHING = [0, 0, 0, 0]

/** Draws a view's blended things by themselves, as far as its opaque ones do not hide them. */
export class LayerPainter implements Backdrop {
  private readonly scratch: SizeCache<TextureTarget>
  private readonly depthPass: MeshPass

  constructor(
    private readonly context: Context,
    private readonly synthesiser: Synthesiser,
  ) {
    const { device } = context
    this.scratch = device.transient({ memory: 'multiview', colors: ['rgba16f'], depth: device.viewDepth })
    this.depthPass = new MeshPass(context, { fragment: depthOnly, shaded: false })
  }

  /** Begins to link what `paintDepth` needs. */
  prepare(): void {
    this.depthPass.prepare(INSTANCE.BLENDED)
  }

  /** Returns the layer's colour. All of it lies within `clip`. */
  paint(frame: Frame, clip: Float64Array): TextureTarget {
    const { device } = this.context
    const { surface, view, translucent } = frame
    const layer = this.scratch.at(view.width, view.height)
    device.clip = null
    device.setTarget(layer)
    device.clear(NOTHING)
    device.clip = clip
    if (surface.multisampled) {
      this.synthesiser.spreadDepth(frame)
      device.clear(NOTHING)
    } else device.copy(surface.depthTarget, 'depth')
    frame.backdrop = this
    translucent.draw()
    if (surface.multisampled) {
      device.setTarget(layer)
      device.copy(surface.multisampled, 0)
      device.setTarget(surface.multisampled)
      device.invalidate(true, true)
    }
    device.clip = null
    return layer
  }

  /** Fills `target`, which has only depth, with that of the nearest thing in each pixel, blended or opaque. */
  paintDepth({ surface, translucent, blended, fading, viewBlock }: Frame, target: RenderTarget): void {
    const { device } = this.context
    device.setTarget(target)
    device.copy(surface.depthTarget, 'depth')
    if (blended.unsortedCount > 0) this.depthPass.draw(blended, viewBlock)
    if (fading.unsortedCount > 0) this.depthPass.draw(fading, viewBlock)
    translucent.drawDepth()
  }

  depth(): GpuTexture {
    return this.context.frame.surface.depth
  }

  color(): GpuTexture {
    return this.context.frame.surface.color
  }
}
