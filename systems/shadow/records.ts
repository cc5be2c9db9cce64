import lookup from '../../shaders/shadow/lookup.glsl'
import taps from '../../shaders/shadow/taps.glsl'
import type { CameraState } from '../../src/view/camera-state.ts'
import { blockLayout, type UniformBlock } from '../../src/gpu/block.ts'
import type { ShaderChunk } from '../../src/gpu/command.ts'
import type { Device } from '../../src/gpu/device.ts'
import type { Atlas } from './atlas.ts'
import { BLEND_START, MOST_CASCADES } from './cascades.ts'
import { WORLD_AXES } from './extents.ts'
import { CODEC_DEFINES, FORMAT_CODES, NEED } from './formats.ts'
import type { LightShadow } from './light-shadow.ts'
import { CUBE_FACES } from './local-maps.ts'
import { aimAxes, SOFT_BORDER } from './projection.ts'
import { MOST_LIGHTS } from './light-list.ts'
import type { ShadowMap } from './shadow-map.ts'

/**
 * A light's `vec4`s: three axes, whose `w`s are its position; its kind, spread, format and exactness; for each cascade, one
 * over the depth across which it fades.
 * Each of its maps follows: texels per unit, and the offset; the tile, and depth's tolerance; depth's range.
 */
const LIGHT_RECORDS = 5
const MAP_RECORDS = 3
const KIND = { KIND_SPOT: 0, KIND_CUBE: 1, KIND_SUN: 2 }

/** The camera's direction comes last. Direct3D compiles a large array slowly unless it is its block's only member. */
const FORWARD_RECORD = MOST_LIGHTS * (LIGHT_RECORDS + MAP_RECORDS * CUBE_FACES)

const layout = blockLayout('shadows', { records: ['vec4', FORWARD_RECORD + 1] })

/** Tells shading where one camera's maps are. */
export class Records {
  private readonly block: UniformBlock<typeof layout.members>
  private readonly chunks = new Map<number, ShaderChunk>()
  private readonly axes = new Float64Array(9)
  /** Floats written so far. */
  private at = 0

  constructor(
    device: Device,
    private readonly atlas: Atlas,
  ) {
    this.block = device.block(layout)
  }

  /** Writes the first `count` shadows, and gives each one's light its index. */
  write(shadows: readonly LightShadow[], count: number, camera: CameraState): void {
    const { records } = this.block.values
    for (let i = 0; i < 3; i++) records[4 * FORWARD_RECORD + i] = -camera.center.worldFromView[8 + i]
    records[12] = KIND.KIND_SPOT
    this.at = 0
    for (let i = 0; i < count; i++) this.writeLight(shadows[i], camera.center.origin)
    this.block.commit()
  }

  /** The lookup, with just the parts that `needs` asks for. */
  chunkFor(needs: number, exact?: ShaderChunk, partial?: ShaderChunk): ShaderChunk {
    let chunk = this.chunks.get(needs)
    if (!chunk)
      this.chunks.set(
        needs,
        (chunk = this.createChunk(
          needs,
          needs & NEED.EXACT ? exact : undefined,
          needs & NEED.PARTIAL ? partial : undefined,
        )),
      )
    return chunk
  }

  private createChunk(needs: number, exact?: ShaderChunk, partial?: ShaderChunk): ShaderChunk {
    const format = Math.log2(needs & NEED.FORMATS)
    return {
      source: [taps, exact?.source, partial?.source, lookup].join('\n'),
      defines: {
        ...CODEC_DEFINES,
        ...KIND,
        ...exact?.defines,
        LIGHT_RECORDS,
        MAP_RECORDS,
        FORWARD_RECORD,
        BLEND_START,
        SOFT_BORDER,
        SHADOW_FORMAT: Number.isInteger(format) && format,
        SHADOW_ALONE: !(needs & NEED.SEVERAL),
        SHADOW_SUN: needs & NEED.SUN ? 1 : 0,
        SHADOW_LOCAL: needs & NEED.LOCAL ? 1 : 0,
        SHADOW_CASCADES: (needs & NEED.CASCADES) !== 0,
        SHADOW_SOFT: (needs & NEED.SOFT) !== 0,
        SHADOW_EXACT: !!exact,
        SHADOW_PARTIAL: !!partial,
      },
      blocks: [this.block],
      samplers: { shadowAtlas: () => this.atlas.texture, ...exact?.samplers, ...partial?.samplers },
      uniforms: { ...exact?.uniforms, ...partial?.uniforms },
    }
  }

  private writeLight(shadow: LightShadow, eye: Float64Array): void {
    const { light, fit, maps, cube } = shadow
    const { records } = this.block.values
    const first = this.at
    const axes = cube ? WORLD_AXES : this.axes
    if (!cube) aimAxes(axes, light.direction)
    light.shadow = first / 4
    for (let axis = 0; axis < 3; axis++) {
      for (let i = 0; i < 3; i++) records[first + 4 * axis + i] = axes[3 * axis + i]
      records[first + 4 * axis + 3] = fit ? 0 : light.position[axis] - eye[axis]
    }
    records[first + 12] = fit ? KIND.KIND_SUN : cube ? KIND.KIND_CUBE : KIND.KIND_SPOT
    records[first + 13] = shadow.softness / 2
    records[first + 14] = FORMAT_CODES[shadow.format]
    records[first + 15] = shadow.exact ? 1 : 0
    records.fill(0, first + 16, first + 20)
    this.at += 4 * LIGHT_RECORDS
    if (!fit) {
      for (let i = 0; i < maps.length; i++) this.writeMap(maps[i], shadow, eye)
      return
    }
    for (let i = MOST_CASCADES - 1, end = first + 16; i >= 0; i--) {
      if (!fit.cascades[i].active) continue
      records[end++] = 1 / ((1 - BLEND_START) * fit.cascades[i].end)
      this.writeMap(maps[i], shadow, eye)
    }
    // The last cascade fades into a map of no size, which hides nothing.
    this.writeMap(undefined, shadow, eye)
  }

  private writeMap(map: ShadowMap | undefined, { format }: LightShadow, eye: Float64Array): void {
    const { records } = this.block.values
    const { at } = this
    records.fill(0, at, (this.at += 4 * MAP_RECORDS))
    if (!map?.inUse) return
    const { tile, projection } = map
    const { perspective, origin, axes, near, far, depthStart, depthSpan } = projection
    let distance = 0
    for (let axis = 0; axis < 3; axis++) {
      // A sun's map is placed relative to the camera here, in doubles.
      let centre = axis === 0 ? projection.centreX : axis === 1 ? projection.centreY : 0
      for (let i = 0; i < 3 && !perspective; i++) centre += axes[3 * axis + i] * (origin[i] - eye[i])
      distance += Math.abs(centre)
      if (axis === 2) {
        records[at + 8] = centre + depthStart
        break
      }
      const texel = (2 * (axis === 0 ? projection.halfWidth : projection.halfHeight)) / tile.width
      records[at + axis] = 1 / texel
      records[at + 2 + axis] = tile.width / 2 - centre / texel
    }
    records[at + 4] = tile.x
    records[at + 5] = tile.y
    records[at + 6] = tile.width
    // Half a step of the stored depth, and what 32-bit floats lose on the way to it.
    const rounding = 2 ** -19 * (perspective ? depthSpan : distance + far - near)
    records[at + 7] = rounding + (format === 'packed32' ? depthSpan / 2 ** 17 : 0)
    records[at + 9] = depthSpan
  }
}
