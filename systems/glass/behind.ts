import nearness from '../../shaders/glass/nearness.glsl'
import glassVertex from '../../shaders/glass/glass-vertex.glsl'
import transmission from '../../shaders/glass/transmission.glsl'
import type { CameraFields } from '../../src/components/camera.ts'
import type { Frame } from '../../src/frame/frame.ts'
import type { Command, ShaderChunk } from '../../src/gpu/command.ts'
import type { Device } from '../../src/gpu/device.ts'
import type { SizeCache } from '../../src/gpu/size-cache.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import { viewLayout } from '../../src/view/view.ts'
import { halvingCommand, Pyramid, type SourceProps } from './pyramid.ts'

/** The textures in which glass finds what is behind it, and the GLSL that reads them. */
export class Behind {
  readonly chunk: ShaderChunk = {
    source: transmission,
    vertexSource: glassVertex,
    defines: { GLASS: true },
    hooks: { layers: 'readGlass', surface: 'noteRoughness', transmit: 'transmit', vertex: 'passGlass' },
    samplers: { behindColor: () => this.color, behindDepth: () => this.depth, behindNearness: () => this.nearness },
    uniforms: {
      blurLevels: () => this.levels,
      clearLight: () => this.clearLight,
      skippedSide: () => this.skippedSide,
      wallGap: () => this.wallGap,
    },
  }
  /** The side of two-sided glass that is left out: 0 for the far one, 1 for the near one, or −1. */
  skippedSide = -1
  /** The farthest that anything can be behind the glass being drawn. */
  wallGap = 0

  private color: GpuTexture | null = null
  private depth: GpuTexture | null = null
  private nearness: GpuTexture | null = null
  private levels = 0
  /** How many levels this view's nearness has, or −1 before it is made. */
  private nearnessLevels = -1
  private readonly clearLight = new Float32Array(4)
  private readonly colors: SizeCache<Pyramid>
  private readonly nearnesses: SizeCache<Pyramid>
  private readonly props: SourceProps = { source: null }
  private commands?: Record<'halve' | 'nearness', Command<SourceProps>>

  constructor(private readonly device: Device) {
    this.colors = device.bySize((width, height) => new Pyramid(device, 'rgba16f', width, height))
    this.nearnesses = device.bySize((width, height) => new Pyramid(device, 'r16f', width, height))
  }

  beginView({ backdrop, camera }: Frame): void {
    this.depth = backdrop.depth()
    this.nearnessLevels = -1
    writeClearLight(this.clearLight, camera.settings)
  }

  /** Takes the view as it now stands. `spread` is the widest angle by which the glass to come scatters light. */
  capture({ backdrop, surface, view, viewBlock }: Frame, spread: number): void {
    const { device, props } = this
    const { width, height } = view
    this.color = this.nearness = backdrop.color()
    // An orthographic view's blur grows with the distance without end.
    const pixels = spread * 0.5 * height * view.clipFromView[5] * (view.clipFromView[15] === 0 ? 1 : 100)
    this.levels = Math.max(0, Math.ceil(Math.log2(Math.min(pixels, Math.max(width, height) / 4) / 0.8)))
    if (this.levels === 0) return

    const target = device.currentTarget
    const commands = (this.commands ??= {
      halve: halvingCommand(device),
      nearness: device.screenCommand({ fragment: nearness, layouts: [viewLayout] }),
    })
    const colors = this.colors.at(width, height)
    device.setTarget(colors.targets[0])
    device.copy(surface.colorTarget, 0)
    colors.blur(commands.halve, this.levels)

    const nearnesses = this.nearnesses.at(Math.ceil(width / 4), Math.ceil(height / 4))
    if (this.nearnessLevels < this.levels) {
      device.setTarget(nearnesses.targets[0])
      props.source = this.depth
      viewBlock.bind()
      commands.nearness(props)
      nearnesses.blur(commands.halve, this.levels - 2)
      this.nearnessLevels = this.levels
    }
    this.color = colors.texture
    this.nearness = nearnesses.texture
    device.setTarget(target)
  }
}

/**
 * The clear colour is laid under the picture after tone mapping, but glass must take it in before. So exposure is undone,
 * and the dark offset of the neutral curve, which leaves all but bright colours as they are.
 */
function writeClearLight(out: Float32Array, { clearColor, exposure, toneMapping }: CameraFields): void {
  const alpha = clearColor.length === 4 ? Math.min(clearColor[3], 1) : 1
  const least = Math.min(clearColor[0], clearColor[1], clearColor[2])
  const offset = toneMapping !== 'neutral' ? 0 : least < 0.04 ? 0.4 * Math.sqrt(least) - least : 0.04
  for (let c = 0; c < 3; c++) out[c] = ((clearColor[c] + offset) * alpha) / (exposure || 1)
  out[3] = alpha
}
