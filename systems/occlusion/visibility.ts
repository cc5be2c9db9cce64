import type { Frame } from '../../src/frame/frame.ts'
import type { TargetSpec } from '../../src/gpu/device.ts'
import type { SizeCache } from '../../src/gpu/size-cache.ts'
import type { TextureTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { Context } from '../../src/runtime/system.ts'
import { Commands, Inputs, RAYS } from './commands.ts'

/** The most light that a bounce takes from one hit, in multiples of what the camera shows as white. */
const BRIGHTEST_BOUNCE = 4

/** Works out from a view's depth alone how much of its surroundings each pixel sees. */
export class Visibility {
  readonly commands: Commands
  readonly inputs = new Inputs()

  private readonly distances: SizeCache<TextureTarget>
  /** Without a bounce, and with one. */
  private readonly marches: SizeCache<TextureTarget>[]
  private readonly results: SizeCache<TextureTarget>[]

  constructor(private readonly context: Context) {
    const transient = (colors: TargetSpec['colors']): SizeCache<TextureTarget> =>
      context.device.transient({ memory: 'targets', colors })
    this.commands = new Commands(context.device)
    const { AmbientOcclusion, Camera } = context.tables
    const { quality, bounce } = AmbientOcclusion.store
    for (const entity of AmbientOcclusion.entities) {
      if (AmbientOcclusion.fault(entity)) continue
      this.commands.prepare(quality[entity], !!bounce[entity], !!bounce[entity] || !Camera.store.antialias[entity])
    }
    // The integer formats hold the bits of floats. Every device can draw to them, and not all can draw to 32-bit floats.
    this.distances = transient(['r32ui'])
    this.marches = [transient(['rgba32ui']), transient(['rgba32ui', 'rgba16f'])]
    this.results = [transient(['rgba8']), transient(['rgba8', 'rgba16f'])]
  }

  /** Leaves the result in `inputs`. With a `color`, the rays also gather the light that they find in it. */
  measure({ camera, view, environment }: Frame, depth: GpuTexture, color: GpuTexture | null): void {
    const { device, tables, inspected } = this.context
    const { radius, quality, contrast } = tables.AmbientOcclusion.store
    const { commands, inputs } = this
    const { entity } = camera
    const bounce = color !== null
    const width = (view.width + 1) >> 1
    const height = (view.height + 1) >> 1
    const distance = this.distances.at(width, height)
    const marched = this.marches[+bounce].at(width, height)
    const result = this.results[+bounce].at(width, height)

    // Light probes already hold the occlusion by anything farther than their spacing, and what is nearer sends some light back.
    const spacing = environment?.local.spacing ?? Infinity
    inputs.focus(view.clipFromView, view.width, view.height, Math.min(radius[entity], 1.5 * spacing))
    inputs.rays = RAYS[quality[entity]]
    inputs.contrast = contrast[entity] * (spacing < Infinity ? 0.6 : 1)
    inputs.brightest = BRIGHTEST_BOUNCE / (camera.settings.exposure || 1)
    inputs.depthMap = depth
    inputs.distanceMap = distance.colors[0]
    inputs.marchedMap = marched.colors[0]
    inputs.visibilityMap = inspected.occlusion = result.colors[0]
    if (bounce) {
      inputs.colorMap = color
      inputs.gatheredMap = marched.colors[1]
      inputs.bouncedMap = result.colors[1]
    }

    device.setTarget(distance)
    commands.reduce()(inputs)
    device.setTarget(marched)
    commands.march(quality[entity], bounce)(inputs)
    device.setTarget(result)
    commands.denoise(bounce)(inputs)
  }
}
