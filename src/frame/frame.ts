import { DrawList } from '../draw/draw-list.ts'
import { TranslucentList } from '../draw/translucent-list.ts'
import type { ShaderChunk } from '../gpu/chunk.ts'
import type { Device } from '../gpu/device.ts'
import type { GpuTexture } from '../gpu/texture.ts'
import { TextureCache } from '../material/texture-cache.ts'
import type { Problems } from '../runtime/problems.ts'
import { Batches } from '../scene/batches.ts'
import { ChangeList } from '../scene/change-list.ts'
import { Instances } from '../scene/instances.ts'
import { Lights } from '../scene/lights.ts'
import { SpatialIndex } from '../scene/spatial-index.ts'
import { Transforms } from '../scene/transforms.ts'
import { CameraState } from '../view/camera-state.ts'
import { Frustum } from '../view/frustum.ts'
import { ToneMapper } from '../view/tone-mapper.ts'
import { ViewSurfaces, type ViewAttachment, type ViewSurface } from '../view/view-surface.ts'
import { viewLayout, type View, type ViewBlock } from '../view/view.ts'
import type { Backdrop, MaterialLighting, Poses, Quilt, Tints } from './contracts.ts'
import type { EnvironmentLight } from './environment-light.ts'
import { Lighting } from './lighting.ts'

export type { MaterialChunk, MaterialLighting, Poses } from './contracts.ts'

/** What every system may use without declaring it. */
export class FrameBasics {
  /** Counts from 1. */
  number = 0
  /** Seconds since the last frame. */
  dt = 0
  /** True while `ready` drives the frames: work that is otherwise spread over frames is done at once. */
  blocking = false
  /** The camera being drawn, from the 'camera' stage on. */
  camera = new CameraState()
  /** The view being drawn, in the 'reference' and 'view' stages. */
  view: View = this.camera.center
  /** It holds `view`. */
  readonly viewBlock: ViewBlock
  readonly textures: TextureCache
  readonly surfaces: ViewSurfaces

  constructor(device: Device, problems: Problems) {
    this.viewBlock = device.block(viewLayout)
    this.textures = new TextureCache(device, problems)
    this.surfaces = new ViewSurfaces(device)
  }
}

/** Where passes meet. Each field is a resource that systems name in their `reads` and `writes`. */
export class Frame extends FrameBasics {
  // Once per frame.
  readonly transforms = new Transforms()
  poses: Poses | null = null
  /** Null while no entity has a Tint. */
  tints: Tints | null = null
  readonly batches: Batches
  readonly instances: Instances
  readonly changes: ChangeList
  readonly index: SpatialIndex
  /** Null without an Environment. */
  environment: EnvironmentLight | null = null

  // Once per camera.
  /** Null for a camera without Multiview. */
  quilt: Quilt | null = null
  readonly tone: ToneMapper
  /** It holds all of the camera's views. */
  readonly frustum = new Frustum()
  readonly opaque: DrawList
  readonly blended: DrawList
  /** The blended meshes that show what lies behind them themselves, found but not sorted. The glass pass draws them. */
  readonly refracting: DrawList
  /** The opaque meshes that a Tint fades. */
  readonly fading: DrawList
  /** The order of `blended` among sprites and the like. */
  readonly translucent = new TranslucentList()
  readonly lights = new Lights()
  /**
   * Defines `void beginShadows(Surface s)`, which is called once and in uniform control flow;
   * `float shadowVisibility(int shadow, bool isLocal)`; and `vec3 shadowDebugColor()`. `SHADOW_SUN` and `SHADOW_LOCAL`
   * are 1 if a sun or a local light has a shadow, and else 0. Null if no light has one.
   */
  shadows: ShaderChunk | null = null
  radiance: MaterialLighting | null = null
  readonly lighting = new Lighting()
  /** What the active systems have asked opaque shading to write. */
  attachments: readonly ViewAttachment[] = []
  /** Whether each drawn view's `depth` comes from a pre-pass, before shading. */
  prepassed = false

  // Once per reference and per view.
  /** The view's colour and depth. Whichever system first draws the view takes it from `surfaces`. */
  surface!: ViewSurface
  /** For a translucent source, while it draws. */
  backdrop!: Backdrop
  /** Light to add to the view before tone mapping, or null. */
  glow: { readonly texture: GpuTexture; readonly intensity: number } | null = null

  /** For a pass that draws meshes of its own choice. */
  readonly createDrawList: () => DrawList

  constructor(device: Device, problems: Problems) {
    super(device, problems)
    const batches = (this.batches = new Batches(device, this.textures, problems))
    const instances = (this.instances = new Instances(device))
    const index = (this.index = new SpatialIndex(instances))
    this.changes = new ChangeList(instances)
    this.tone = new ToneMapper(device)
    this.createDrawList = (): DrawList => new DrawList(device, instances, batches, index)
    this.opaque = this.createDrawList()
    this.blended = this.createDrawList()
    this.fading = this.createDrawList()
    this.refracting = this.createDrawList()
  }
}
