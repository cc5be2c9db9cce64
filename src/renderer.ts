import type { World } from 'bitecs'
import type { CaptureOptions } from '../systems/environment/capture.ts'
import { createPicking, type Picking } from '../systems/picking/index.ts'
import type { EnvironmentMap } from './assets/environment/environment-map.ts'
import type { Pixels } from './assets/texture.ts'
import type { Vec2 } from './base/vectors.ts'
import { frameSystems } from './passes.ts'
import type { GameSystem, PassName, SystemFunction } from './runtime/game-system.ts'
import { Host } from './runtime/host.ts'
import type { RenderProblem } from './runtime/problems.ts'
import type { RendererStats } from './runtime/stats.ts'
import type { WarmUpItem } from './runtime/warm-up.ts'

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
