import background from '../../shaders/environment/background.glsl'
import backgroundVertex from '../../shaders/environment/background-vertex.glsl'
import luminaries from '../../shaders/environment/luminaries.glsl'
import panorama from '../../shaders/environment/panorama.glsl'
import sky from '../../shaders/environment/sky.glsl'
import surfaceLight from '../../shaders/environment/surface-light.glsl'
import type { MapContent } from '../../src/assets/environment/environment-map.ts'
import { Variants } from '../../src/base/variants.ts'
import type { EnvironmentLight } from '../../src/frame/environment-light.ts'
import type { ViewBlock } from '../../src/view/view.ts'
import { blockLayout, type UniformBlock } from '../../src/gpu/block.ts'
import { DEPTH_TEST, type ShaderChunk } from '../../src/gpu/command.ts'
import type { Device, LinkingCommand } from '../../src/gpu/device.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import { LEVEL_CURVE, LEVEL_SLOPE, TILE_BASE, TILE_GROWTH, TOP_LEVEL } from './bake-plan.ts'
import type { Baker } from './baker.ts'
import type { GpuMap } from './gpu-map.ts'

const environmentLayout = blockLayout('environment', {
  /** The cosine and the sine of the rotation. */
  turn: 'vec2',
  atlasTexel: 'vec2',
  topLevel: 'float',
  pictureScale: 'float',
  scale: 'vec3',
  sunDirection: 'vec3',
  sunIrradiance: 'vec3',
  sunRadius: 'float',
})

/** The frame's `environment`: a baked map and the component's settings, as shaders read them. */
export class SkyLight implements EnvironmentLight {
  readonly chunk: ShaderChunk
  readonly local = { revision: 0, spacing: Infinity }
  revision = 0
  rotation = 0

  private readonly block: UniformBlock<typeof environmentLayout.members>
  private readonly backgrounds = new Variants<LinkingCommand>()
  private drewBackground = false
  private hasBackground = false
  private intensity = 1
  private fills = 0

  constructor(
    private readonly device: Device,
    private readonly viewBlock: ViewBlock,
    private readonly baker: Baker,
    public shown: GpuMap,
  ) {
    this.block = device.block(environmentLayout)
    this.chunk = {
      source: surfaceLight,
      defines: { LEVEL_SLOPE, LEVEL_CURVE, TOP_LEVEL, TILE_BASE, TILE_GROWTH },
      blocks: [this.block],
      samplers: { environmentAtlas: () => this.shown.atlas },
    }
  }

  get map(): MapContent {
    return this.shown.map
  }

  get scale(): Float32Array {
    return this.block.values.scale
  }

  get sunDirection(): Float32Array {
    return this.block.values.sunDirection
  }

  get sunIrradiance(): Float32Array {
    return this.block.values.sunIrradiance
  }

  get source(): GpuTexture {
    return this.shown.source
  }

  show(shown: GpuMap, intensity: number, rotation: number, hasBackground: boolean): void {
    if (shown !== this.shown || shown.fills !== this.fills) this.revision++
    this.shown = shown
    this.fills = shown.fills
    this.rotation = rotation
    this.intensity = intensity
    this.hasBackground = hasBackground

    const { map } = shown
    const { disc } = map
    const { values } = this.block
    const cosine = (values.turn[0] = Math.cos(rotation))
    const sine = (values.turn[1] = Math.sin(rotation))
    values.atlasTexel[0] = 1 / shown.atlas.width
    values.atlasTexel[1] = 1 / shown.atlas.height
    values.topLevel[0] = shown.plan.topLevel
    values.pictureScale[0] = shown.pictureScale * intensity
    values.sunRadius[0] = disc ? disc.radius : 0
    values.sunDirection[0] = disc ? cosine * disc.direction[0] + sine * disc.direction[2] : 0
    values.sunDirection[1] = disc ? disc.direction[1] : 1
    values.sunDirection[2] = disc ? cosine * disc.direction[2] - sine * disc.direction[0] : 0
    for (let c = 0; c < 3; c++) {
      values.scale[c] = (map.layout === 'sky' ? map.harmonics[c] : map.rest.scale) * intensity
      values.sunIrradiance[c] = disc ? disc.color[c] * disc.intensity * intensity : 0
    }
    this.block.commit()
    if (map.layout === 'sky') this.baker.chunkOf(map)
  }

  drawBackground(shown: boolean | null, output: ShaderChunk): void {
    const { map } = this.shown
    if (!(shown ?? this.hasBackground)) return
    // The Environment has its picture uploaded only if it shows it itself.
    if (!this.hasBackground && this.shown.uploadPicture(Infinity)) {
      this.block.values.pictureScale[0] = this.shown.pictureScale * this.intensity
      this.block.commit()
    }
    if (!this.shown.picture && map.layout !== 'sky') return
    const draw = (this.backgrounds.at(map.layout).at(output).value ??= this.compileBackground(map, output))
    // A first sky appears when its program is linked. One that is on screen must not blink.
    this.drewBackground ||= this.device.linker.canDraw(draw)
    if (this.drewBackground) draw()
  }

  private compileBackground(map: MapContent, output: ShaderChunk): LinkingCommand {
    const picture = (): GpuTexture => this.shown.picture as GpuTexture
    const chunks: ShaderChunk[] = [output]
    if (map.layout === 'sky') chunks.push(this.baker.chunkOf(map), { source: sky + luminaries })
    if (map.layout === 'panorama') chunks.push({ source: panorama })
    return this.device.command({
      vertex: backgroundVertex,
      draw: { count: 3 },
      fragment: background,
      fragmentChunks: chunks,
      defines: { SKY: map.layout === 'sky', CUBE: map.layout === 'cube' },
      uniforms: map.layout === 'sky' ? {} : { faces: picture, panorama: picture },
      blocks: [this.block, this.viewBlock],
      state: { depth: { ...DEPTH_TEST, mask: false } },
    })
  }
}
