import type { RadianceMaterial } from '../assets/radiance-material.ts'
import type { ShaderChunk } from '../gpu/command.ts'
import type { Device } from '../gpu/device.ts'
import type { Format } from '../gpu/formats.ts'
import { Batches } from '../scene/batches.ts'
import { CameraState } from '../view/camera-state.ts'
import { DrawList, type Draw } from '../draw/draw-list.ts'
import type { EnvironmentLight } from './environment-light.ts'
import { Frustum } from '../view/frustum.ts'
import { Instances } from '../scene/instances.ts'
import { Lights } from '../scene/lights.ts'
import type { Problems } from '../runtime/problems.ts'
import { TextureCache } from '../material/texture-cache.ts'
import { ToneMapper } from '../view/tone-mapper.ts'
import { Transforms } from '../scene/transforms.ts'
import { ViewSurfaces, type ViewSurface } from '../view/view-surface.ts'
import { viewLayout, type View, type ViewBlock } from '../view/view.ts'

/** Skinned and morphed meshes, by entity id. */
export interface Poses {
  /** Defines `void deform(inout Vertex vertex, int pose)`, in the mesh's own space. See mesh/vertex.glsl. */
  readonly chunk: ShaderChunk<Draw>
  /** What `deform` is passed, below 2²³; or −1 for a mesh that is not posed. So is any entity past the array's end. */
  readonly offsets: Int32Array
  /** The posed box in the mesh's own space, 6 numbers each: the centre, then the half sizes. */
  readonly boxes: Float32Array | Float64Array
  /** The number of the frame in which the pose or its offset last changed. */
  readonly changedAt: Uint32Array
}

/**
 * Defines, for one family of radiance materials:
 * - `vec3 radianceDirect(Surface s, vec3 toLight, vec3 toEye)`: the BRDF times the cosine;
 * - `void radianceIndirect(Surface s, vec3 toEye, out vec3 diffuse, out vec3 specular)`.
 * It follows the environment's chunk, and may call it where ENVIRONMENT is defined.
 */
export interface MaterialChunk extends ShaderChunk {
  /** Called before the material's meshes are drawn, so that the chunk's uniforms and blocks can follow it. */
  select(material: RadianceMaterial): void
}

export interface MaterialLighting {
  /** Each distinct chunk is a compiled shader. With null the material is shaded as a plain one. */
  chunkFor(material: RadianceMaterial): MaterialChunk | null
}

/**
 * Makes opaque shading keep apart what occlusion needs. It declares its own outputs, from location 1, and defines
 * `vec3 splitIndirect(Surface s, vec3 toEye, vec3 diffuse, vec3 specular, float transmittance)`, which writes them and returns
 * the indirect light to show. `transmittance` is the share of light that fog lets through; shading applies it to the result.
 */
export interface IndirectSplit {
  readonly chunk: ShaderChunk
  /** Of those outputs, which become `ViewSurface.extras`. Compared by identity. */
  readonly formats: readonly Format[]
}

/** Where passes meet. Each field is a resource that systems name in their `reads` and `writes`. */
export class Frame {
  /** Counts from 1. */
  number = 0
  /** Seconds since the last frame. */
  dt = 0
  /** True while `ready` drives the frames: work that is otherwise spread over frames is done at once. */
  blocking = false

  readonly textures: TextureCache
  readonly surfaces: ViewSurfaces

  // Once per frame.
  readonly transforms = new Transforms()
  poses: Poses | null = null
  readonly batches: Batches
  readonly instances: Instances
  /** Null without an Environment. */
  environment: EnvironmentLight | null = null

  // Once per camera.
  readonly camera = new CameraState()
  readonly tone: ToneMapper
  /** It holds all of the camera's views. */
  readonly frustum = new Frustum()
  readonly opaque: DrawList
  readonly blended: DrawList
  readonly lights = new Lights()
  /**
   * Defines `void beginShadows(Surface s)`, which is called once and in uniform control flow;
   * `float shadowVisibility(int shadow, bool isLocal)`; and `vec3 shadowDebugColor()`. `SHADOW_SUN` and `SHADOW_LOCAL` are
   * 1 if a sun or a local light has a shadow, and else 0. Null if no light has one.
   */
  shadows: ShaderChunk | null = null
  radiance: MaterialLighting | null = null
  indirect: IndirectSplit | null = null
  /** The chunks that shading is built from, for the opaque meshes and for the blended ones. */
  readonly lighting = { opaque: [] as (ShaderChunk | null)[], blended: [] as (ShaderChunk | null)[] }
  /** Whether a game's own system runs in the 'view' stage. It then needs each view's HDR colour and depth. */
  hasOwnViewSystems = false

  // Once per reference and per view.
  view: View = this.camera.center
  /** It holds `view`. */
  readonly viewBlock: ViewBlock
  /** The view's colour and depth. Whichever system first draws the view takes it from `surfaces`. */
  surface!: ViewSurface

  constructor(
    private readonly device: Device,
    problems: Problems,
  ) {
    this.textures = new TextureCache(device, problems)
    this.surfaces = new ViewSurfaces(device)
    this.batches = new Batches(device, this.textures, problems)
    this.instances = new Instances(device)
    this.tone = new ToneMapper(device)
    this.opaque = this.createDrawList()
    this.blended = this.createDrawList()
    this.viewBlock = device.block(viewLayout)
  }

  createDrawList(): DrawList {
    return new DrawList(this.device, this.instances, this.batches)
  }
}
