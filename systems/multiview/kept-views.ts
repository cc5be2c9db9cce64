import { LIMITS } from '../../src/base/limits.ts'
import type { Device } from '../../src/gpu/device.ts'
import type { RenderTarget, TextureTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { Plan } from './plan.ts'

/** A still camera's opaque views, laid out as its quilt is. They are what synthesis would write, and last from frame to frame. */
export class KeptViews {
  readonly target: TextureTarget
  /** Per reference, the marks of this frame's changes: see mark-changes.glsl. */
  readonly changed: GpuTexture
  readonly changedTargets: readonly RenderTarget[]
  /** By view, 1 if its tile is up to date. */
  readonly stored = new Uint8Array(LIMITS.views)

  constructor(device: Device, width: number, height: number, plan: Plan) {
    const memory = 'multiview'
    const depth = plan.needsDepth ? device.viewDepth : undefined
    const layers = plan.sourceCount
    this.target = device.textureTarget({ memory, colors: [plan.direct ? 'rgba8' : 'rgba16f'], depth }, width, height)
    const size = { width: plan.width, height: plan.height }
    const texture = (this.changed = device.texture({ memory, format: 'rg8', ...size, layers, filter: 'linear' }))
    this.changedTargets = Array.from({ length: layers }, (_, layer) => device.target([{ texture, layer }]))
  }

  dispose(): void {
    for (const resource of [this.target, ...this.changedTargets, this.changed]) resource.dispose()
  }
}
