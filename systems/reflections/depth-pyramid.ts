import depthOnly from '../../shaders/mesh/depth-only.glsl'
import fragment from '../../shaders/reflections/pyramid.glsl'
import { MeshPass } from '../../src/draw/mesh-pass.ts'
import type { Command } from '../../src/gpu/command.ts'
import type { RenderTarget, TextureTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { Context } from '../../src/runtime/system.ts'

export const TOP_LEVEL = 5

interface Props {
  depthMap: GpuTexture
  backMap: GpuTexture
  finerMap: GpuTexture
  readonly pictureSize: Float32Array
  readonly depthPerRange: Float32Array
}

/** For `context.shared`, since these last as long as the device. */
export function createPyramidDraws(context: Context): { backs: MeshPass; base: Command<Props>; halve: Command<Props> } {
  const state = { cull: { enable: true, face: 'front' } } as const
  return {
    backs: new MeshPass(context, { fragment: depthOnly, shaded: false, state }),
    base: context.device.screenCommand({ fragment, defines: { BASE: true } }),
    halve: context.device.screenCommand({ fragment }),
  }
}

/** Where a view's meshes begin and end in depth, at halving resolutions, for rays to be traced through. */
export class DepthPyramid {
  readonly texture: GpuTexture
  /** The difference in depth for a length as great as a point's distance: [0] × depth + [1]. */
  readonly depthPerRange = new Float32Array(2)

  private readonly levels: RenderTarget[]
  private readonly backs: TextureTarget
  private readonly props: Props

  constructor(
    private readonly context: Context,
    width: number,
    height: number,
  ) {
    const { device } = context
    const memory = 'radiance'
    const padded = (size: number): number => Math.ceil(size / 2 ** TOP_LEVEL) * 2 ** TOP_LEVEL
    // The integers hold the bits of floats, which not every device can draw to.
    const spec = { memory, format: 'rg32ui', levels: TOP_LEVEL + 1 } as const
    const texture = (this.texture = device.texture({ ...spec, width: padded(width), height: padded(height) }))
    this.levels = Array.from({ length: spec.levels }, (_, level) => device.target([{ texture, level }]))
    this.backs = device.textureTarget({ memory, colors: [], depth: device.viewDepth }, width, height)
    const backMap = this.backs.depth as GpuTexture
    const pictureSize = Float32Array.of(width, height)
    this.props = { depthMap: backMap, backMap, finerMap: texture, pictureSize, depthPerRange: this.depthPerRange }
  }

  /** Takes the view being drawn. It returns false if some meshes' backs are missing, as their programs are still linking. */
  build(): boolean {
    const { device, frame, shared } = this.context
    const { backs, base, halve } = shared(createPyramidDraws)
    const { texture, levels, props } = this
    device.setTarget(this.backs)
    device.clear(null, 0)
    const whole = backs.draw(frame.opaque, frame.viewBlock)
    // In an orthographic view, the view's height stands for the distance.
    const m = frame.view.clipFromView
    this.depthPerRange[0] = 1 - m[15]
    this.depthPerRange[1] = m[15] * Math.abs(m[10] / m[5])
    props.depthMap = frame.surface.depth
    device.setTarget(levels[0])
    base(props)
    for (let level = 1; level <= TOP_LEVEL; level++) {
      texture.showLevels(level - 1, level - 1)
      device.setTarget(levels[level])
      halve(props)
    }
    texture.showLevels()
    return whole
  }

  dispose(): void {
    for (const resource of [...this.levels, this.texture, this.backs]) resource.dispose()
  }
}
