import { LIMITS } from '../../src/base/limits.ts'
import type { DebugView } from '../../src/components/camera.ts'
import type { Frame } from '../../src/frame/frame.ts'
import { MATERIAL } from '../../src/material/material-features.ts'
import type { Context } from '../../src/runtime/system.ts'
import { Variants } from '../../src/base/variants.ts'
import { blockLayout, type UniformBlock } from '../../src/gpu/block.ts'
import type { Defines, ShaderChunk } from '../../src/gpu/command.ts'
import { Fog } from './fog.ts'
import { LocalLights } from './local-lights.ts'
import { outputsOf, type Outputs } from './outputs.ts'

const layout = blockLayout('lighting', {
  sunCount: 'float',
  encoding: 'float',
  /** For the debug view: the shadow, and 1 if its light is a local light. */
  firstShadow: 'vec2',
  depthScale: 'vec2',
  /** Per light: the direction towards it; its colour and its shadow. */
  suns: ['vec4', 2 * LIMITS.directionalLights],
})

const DEBUG_DEFINES: Partial<Record<DebugView, Defines>> = {
  shadow: { DEBUG_RAW: true, DEBUG_SHADOW: true },
  occlusion: { DEBUG_RAW: true },
  normal: { DEBUG_RAW: true, DEBUG_NORMAL: true },
  depth: { DEBUG_RAW: true, DEBUG_DEPTH: true },
  cascades: { DEBUG_CASCADES: true },
}

/** Gathers a camera's lights, fog and the other passes' chunks into what the shading shader is built from. */
export class LightingSetUp {
  private readonly block: UniformBlock<typeof layout.members>
  private readonly variants = new Variants<ShaderChunk>()
  private readonly outputs = new Variants<Outputs>()
  private readonly fog: Fog
  private local: LocalLights | null = null

  constructor(private readonly context: Context) {
    this.block = context.device.block(layout)
    this.fog = new Fog(context)
  }

  update(frame: Frame): void {
    const { tables, device } = this.context
    // The shader follows the lights that exist, not those in view, so that walking about compiles nothing.
    const suns = Math.min(tables.DirectionalLight.entities.length, 2)
    const spots = tables.SpotLight.entities.length > 0
    const hasLocal = spots || tables.PointLight.entities.length > 0
    const dark =
      suns === 0 &&
      !hasLocal &&
      tables.Environment.entities.length +
        tables.GlobalIllumination.entities.length +
        tables.Reflections.entities.length ===
        0
    if (dark) this.warnOfDarkness(frame)
    if (hasLocal) (this.local ??= new LocalLights(device)).update(frame)
    this.writeSuns(frame)
    this.block.values.encoding[0] = frame.camera.encoding
    this.block.commit()

    const { shadows, environment, lighting } = frame
    const debug = DEBUG_DEFINES[frame.camera.debugView]
    const multisampled = frame.camera.samples > 0
    const variant = this.variants.at(multisampled).at(suns).at(spots).at(dark).at(debug).at(!shadows).at(!environment)
    variant.value ??= {
      source: '',
      defines: {
        DIRECTIONAL_LIGHTS: suns,
        SPOT_LIGHTS: spots,
        NO_LIGHT: dark,
        MULTISAMPLED: multisampled,
        SHADOWS: !!shadows,
        ENVIRONMENT: !!environment,
        ...debug,
      },
      blocks: [this.block],
    }
    lighting.inject(variant.value)
    lighting.inject((lighting.fog = this.fog.chunkFor(frame.camera.entity)))
    if (hasLocal && this.local) lighting.inject(this.local.chunk)
    if (shadows) lighting.inject(shadows)
    if (environment) lighting.inject(environment.chunk)

    const attachments = (frame.attachments = this.context.passes.attachments())
    const outputs = (this.outputs.at(attachments).at(multisampled).value ??= outputsOf(
      attachments,
      multisampled,
      this.block,
    ))
    lighting.inject(outputs.meshes, 'opaque')
    lighting.background = outputs.background
  }

  private writeSuns({ lights, camera }: Frame): void {
    const { suns, sunCount, firstShadow, depthScale } = this.block.values
    suns.fill(0, 0, 7)
    suns[7] = -1
    for (let i = 0; i < lights.directionalCount; i++) {
      const { direction, color, shadow } = lights.list[i]
      for (let c = 0; c < 3; c++) {
        suns[8 * i + c] = -direction[c]
        suns[8 * i + 4 + c] = color[c]
      }
      suns[8 * i + 7] = shadow
    }
    sunCount[0] = lights.directionalCount
    firstShadow[0] = -1
    for (let i = 0; i < lights.count && firstShadow[0] < 0; i++) {
      firstShadow[0] = lights.list[i].shadow
      firstShadow[1] = i < lights.directionalCount ? 0 : 1
    }
    depthScale[0] = Math.max(camera.near, (camera.far - camera.near) * 1e-3)
    depthScale[1] = 1 / Math.log2(1 + Math.abs(camera.far) / depthScale[0])
  }

  private warnOfDarkness({ opaque, camera }: Frame): void {
    if (DEBUG_DEFINES[camera.debugView]) return
    for (let i = 0; i < opaque.drawCount; i++) {
      const { material } = opaque.draws[i].batch
      if (material.unlit || material.features & MATERIAL.RADIANCE_MATERIAL) continue
      return this.context.problems.warning(
        'The world has no light and no Environment, so meshes are lit from the camera. Add a DirectionalLight or an Environment.',
      )
    }
  }
}
