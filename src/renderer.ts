import type { World } from 'bitecs'
import { injectOcclusion, occlusionAfter, occlusionFirst } from '../systems/occlusion/index.ts'
import { output, post } from '../systems/post/index.ts'
import type { CaptureOptions } from '../systems/environment/capture.ts'
import { environment } from '../systems/environment/index.ts'
import { lights, shading } from '../systems/shading/index.ts'
import { shadows } from '../systems/shadow/index.ts'
import { transforms } from '../systems/transform/index.ts'
import { bloom } from '../systems/bloom/index.ts'
import { prepareBlended, sortTranslucent, transparency } from '../systems/transparency/index.ts'
import { batching } from '../systems/batching/index.ts'
import { projection, viewport } from '../systems/camera/index.ts'
import { culling } from '../systems/culling/index.ts'
import { createPicking, type Picking } from '../systems/picking/index.ts'
import type { EnvironmentMap } from './assets/environment/environment-map.ts'
import type { Pixels } from './assets/texture.ts'
import type { Vec2 } from './base/vectors.ts'
import { Host } from './runtime/host.ts'
import type { GameSystem, PassName, SystemFunction } from './runtime/game-system.ts'
import { onDemand } from './runtime/on-demand.ts'
import type { RenderProblem } from './runtime/problems.ts'
import type { RendererStats } from './runtime/stats.ts'
import type { WarmUpItem } from './runtime/warm-up.ts'
import { withStaged } from './staging/systems.ts'
import type { System } from './runtime/system.ts'

// These passes are fetched when a scene first needs them.
const animation = /* @__PURE__ */ onDemand(
  'animation',
  () => import('../systems/animation/index.ts'),
  ({ tables }) =>
    tables.Animator.entities.length +
      tables.Playback.entities.length +
      tables.Skin.entities.length +
      tables.Morph.entities.length >
    0,
)
const radiance = /* @__PURE__ */ onDemand(
  'radiance',
  () => import('../systems/radiance/index.ts'),
  ({ frame }) => frame.batches.radianceMaterials > 0,
)
const multiview = /* @__PURE__ */ onDemand(
  'multiview',
  async () => {
    const [views, displays] = await Promise.all([
      import('../systems/multiview/index.ts'),
      import('../systems/display/index.ts'),
    ])
    return { ...views, ...displays }
  },
  ({ tables }) => tables.Multiview.entities.length > 0,
)
const tints = /* @__PURE__ */ onDemand(
  'tint',
  () => import('../systems/tint/index.ts'),
  ({ tables }) => tables.Tint.entities.length > 0,
)
const vignette = /* @__PURE__ */ onDemand(
  'vignette',
  () => import('../systems/vignette/index.ts'),
  ({ tables }) => tables.Vignette.entities.length > 0,
)

/** The whole frame. */
export function frameSystems(): System[] {
  return withStaged([
    // Once.
    animation('animation', 'animation', 'frame'),
    animation('lateAnimation', 'transforms', 'frame'),
    transforms,
    animation('poses', 'poses', 'frame', ['poses']),
    tints('resolveTints', 'batching', 'frame', ['tints']),
    batching,
    tints('uploadTints', 'batching', 'frame'),
    environment,

    // For each camera.
    viewport,
    multiview('tiling', 'camera', 'camera'),
    projection,
    multiview('rig', 'camera', 'camera'),
    culling,
    tints('listFading', 'culling', 'camera'),
    sortTranslucent,
    multiview('chooseReferences', 'culling', 'camera'),
    shadows,
    radiance('radianceMaps', 'radiance', 'camera', ['radiance']),
    injectOcclusion,
    lights,
    prepareBlended,
    tints('prepareFading', 'lights', 'camera'),
    multiview('agenda', 'references', 'camera'),

    // For each view that is drawn.
    multiview('clipReference', 'references', 'reference'),
    occlusionFirst,
    shading,
    occlusionAfter,
    multiview('keepReference', 'references', 'reference'),

    // For each view that is shown.
    multiview('synthesis', 'synthesis', 'view'),
    multiview('keepDepth', 'synthesis', 'view'),
    multiview('clipTranslucent', 'transparency', 'view'),
    transparency,
    multiview('unclip', 'transparency', 'view'),
    vignette('vignette', 'post', 'view'),
    bloom,
    multiview('keepGlow', 'post', 'view'),
    post,

    // For each camera again.
    multiview('endViews', 'display', 'display'),
    multiview('display', 'display', 'display'),
    radiance('radianceDebug', 'output', 'display'),
    output,
  ])
}

export interface RendererOptions {
  world: World
  canvas: HTMLCanvasElement | OffscreenCanvas
  /** Fixes the drawing buffer at `[width, height]`. Without it, the buffer follows the element in device pixels. */
  size?: Vec2
  /** The most drawing-buffer pixels to a CSS pixel, while the buffer follows the element. 2 saves a phone over half its work. */
  maxPixelRatio?: number
  /** Bytes of GPU memory. Over it, the renderer lowers its quality and says so, as it does when an allocation fails. */
  memoryBudget?: number
  /** Told once of each thing that the renderer had to leave out. By default that goes to the console. */
  onError?: (problem: RenderProblem) => void
}

export interface Renderer extends Picking {
  readonly world: World
  readonly canvas: HTMLCanvasElement | OffscreenCanvas
  readonly stats: RendererStats
  /** Draws one frame, and moves animations on by `dt` seconds. It does nothing while the context is lost. */
  render(dt?: number): void
  /** Finishes the uploads, compiles and bakes that the scene needs, by drawing it as it stands. No time passes for it. */
  ready(): Promise<void>
  /** Uploads and links what is not spawned yet, for the world's present cameras and lights. It is kept until the function that this gives is called. */
  warmUp(items: WarmUpItem | readonly WarmUpItem[]): Promise<() => void>
  /** The frame just rendered. It waits for the GPU. */
  readPixels(): Pixels & { readonly data: Uint8Array }
  /** The scene as seen from a point, as a map for an `Environment`. It draws six views and waits for the GPU. */
  captureEnvironment(options?: Partial<CaptureOptions>): Promise<EnvironmentMap>
  /** Adds a pass of the game's own, after `'transparency'` unless told otherwise. Returns a function that removes it. */
  addSystem(system: GameSystem | SystemFunction, options?: { after?: PassName | (string & {}) }): () => void
  /** Calls `listener` after each frame, when `stats` is complete. Returns a function that stops it. */
  onFrame(listener: (stats: RendererStats) => void): () => void
  /** Fixes the drawing buffer's size, or with null lets it follow the element again. */
  setSize(size: Vec2 | null): void
  /** Frees all that the renderer holds on the GPU. The world and its assets are untouched. */
  dispose(): void
}

export function createRenderer(options: RendererOptions): Renderer {
  const { world, canvas, size = null, maxPixelRatio = Infinity, memoryBudget = Infinity, onError } = options ?? {}
  const host = new Host(world, canvas, frameSystems(), { size, maxPixelRatio, memoryBudget, onError })

  return {
    world,
    canvas,
    stats: host.stats,
    render: (dt = 0) => host.render(dt),
    ready: () => host.ready(),
    warmUp: async (items) => (await import('./runtime/warm-up.ts')).warmUp(host, items),
    readPixels: () => host.readPixels(),
    ...createPicking(host, world, canvas),
    async captureEnvironment(capture): Promise<EnvironmentMap> {
      const { captureEnvironment } = await import('../systems/environment/capture.ts')
      await host.ready()
      return captureEnvironment(host, capture)
    },
    addSystem: (system, { after = 'transparency' } = {}) => host.addSystem(system, after),
    onFrame: (listener) => host.onFrame(listener),
    setSize: (fixed) => host.setSize('setSize', fixed),
    dispose: () => host.dispose(),
  }
}
