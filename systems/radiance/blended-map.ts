import { vec3 } from 'gl-matrix'
import update from '../../shaders/radiance/update.glsl'
import { BLEND, type Command, type Uniforms } from '../../src/gpu/command.ts'
import type { Device, LinkingCommand } from '../../src/gpu/device.ts'
import type { TextureTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import { EASE_FRAMES, LEAST_WEIGHT_SHIFT } from './limits.ts'
import type { Blend, SourceSet } from './source-set.ts'

const NOTHING = [0, 0, 0, 0]

export function createMap(device: Device, width: number, height = width): TextureTarget {
  return device.textureTarget({ memory: 'radiance', colors: ['rgba16f'], filter: 'linear' }, width, height)
}

/** What warp.glsl reads. */
export const warpUniforms: Uniforms<BlendedMap> = {
  source0: (map) => map.pictures[0],
  source1: (map) => map.pictures[1],
  source2: (map) => map.pictures[2],
  mapFromSource0: (map) => map.frames[0],
  mapFromSource1: (map) => map.frames[1],
  mapFromSource2: (map) => map.frames[2],
  sourceWeights: (map) => map.weights,
  mapSize: (map) => map.target.width,
}

export function compileUpdate(device: Device): LinkingCommand<BlendedMap> {
  return device.screenCommand({ fragment: update, uniforms: warpUniforms, state: { blend: BLEND.premultiplied } })
}

/** The map that shading reads: three sources, warped and blended for the current view. It is the update command's props. */
export class BlendedMap {
  readonly target: TextureTarget
  /** The sources of the last update. */
  readonly pictures: GpuTexture[] = []
  readonly frames: Float32Array[] = []
  readonly weights = new Float32Array(3)
  /** The direction towards the eye that it shows. */
  readonly view = vec3.create()
  ease = 1
  /** Frames until it shows its sources alone. */
  easing = 0

  private readonly sources = new Int32Array(3).fill(-1)
  private camera = -1

  constructor(
    private readonly device: Device,
    size: number,
    readonly mirrors: boolean,
    readonly frontOnly = false,
    readonly reach = 1,
  ) {
    this.target = createMap(device, size)
  }

  get texture(): GpuTexture {
    return this.target.colors[0]
  }

  /** Notes that a source's picture changed. */
  invalidate(): void {
    this.easing = EASE_FRAMES
  }

  /** Empties it, so that shading falls back on the prefiltered environment. */
  clear(): void {
    this.device.setTarget(this.target)
    this.device.clear(NOTHING)
    this.sources.fill(-1)
    this.pictures.length = 0
  }

  /**
   * Draws it if the view or the sources changed, and says whether it did. `pictures` has null for a source that is not baked yet. With none
   * baked the map stays as it is, which is still right for the light if not for the angle.
   */
  update(
    draw: Command<BlendedMap>,
    set: SourceSet,
    blend: Blend,
    pictures: readonly (GpuTexture | null)[],
    camera: number,
    atOnce: boolean,
  ): boolean {
    const spare = pictures[0] ?? pictures[1] ?? pictures[2]
    if (!spare) return false
    let sum = 0
    for (let i = 0; i < 3; i++) if (pictures[i]) sum += blend.weights[i] + 1e-6
    let shift = 0
    for (let i = 0; i < 3; i++) {
      const weight = pictures[i] ? (blend.weights[i] + 1e-6) / sum : 0
      shift += this.sources[i] === blend.sources[i] ? Math.abs(weight - this.weights[i]) : 1
    }
    if (this.easing === 0 && shift <= (atOnce ? 1e-6 : LEAST_WEIGHT_SHIFT)) return false
    for (let i = 0; i < 3; i++) {
      this.sources[i] = blend.sources[i]
      this.pictures[i] = pictures[i] ?? spare
      this.frames[i] = set.frames[blend.sources[i]]
      this.weights[i] = pictures[i] ? (blend.weights[i] + 1e-6) / sum : 0
    }
    // Cameras share the map, and one must not ease in from another's view.
    if (atOnce || this.easing === 0 || (camera !== this.camera && this.camera >= 0)) this.easing = 1
    this.ease = 1 / this.easing--
    this.camera = camera
    vec3.scale(this.view, this.view, 1 - this.ease)
    for (let i = 0; i < 3; i++)
      vec3.scaleAndAdd(this.view, this.view, set.directions[blend.sources[i]], this.ease * this.weights[i])
    this.device.setTarget(this.target)
    draw(this)
    return true
  }
}
