import type { World } from 'bitecs'
import { mat4 } from 'gl-matrix'
import type { Regl, Texture2D } from 'regl'
import { describe } from '../base/describe.ts'
import type { GpuTexture } from '../gpu/texture.ts'
import { trackObjects } from '../gpu/track-objects.ts'
import { GameSurface } from './game-surface.ts'
import type { Context, InspectedName, ResourceName, Run, System } from './system.ts'

/** The passes of a frame, in the order in which they end. A game's system runs as often as the pass that it follows. */
export type PassName =
  | 'animation'
  | 'transforms'
  | 'poses'
  | 'batching'
  | 'environment'
  | 'camera'
  | 'culling'
  | 'shadows'
  | 'radiance'
  | 'lights'
  | 'shading'
  | 'occlusion'
  | 'reflections'
  | 'illumination'
  | 'references'
  | 'synthesis'
  | 'transparency'
  | 'post'
  | 'effects'
  | 'display'
  | 'output'

/** One of the renderer's own textures, for a profiler to show. Its layout may change from release to release. */
export interface InspectedTexture {
  /** Use it only as a uniform. */
  readonly texture: Texture2D
  readonly width: number
  readonly height: number
  /** Such as `'rgba16f'`. Those that end in `ui` need a `usampler2D`. */
  readonly format: string
}

/** What a game's system sees. It is one object, overwritten for each call. */
export interface SystemFrame {
  /** Commands made with it draw into the view, unless they name a framebuffer. A restored context brings a new one. */
  readonly regl: Regl
  readonly dt: number
  /** The camera's entity and the index of its view. The rest is the view's, too. */
  readonly camera: number
  readonly view: number
  readonly width: number
  readonly height: number
  readonly clipFromWorld: Float32Array
  readonly viewFromWorld: Float32Array
  readonly clipFromView: Float32Array
  readonly viewFromClip: Float32Array
  /** A copy of the view's linear light as the system starts, from the bottom left. Alpha is coverage. Use it only as a uniform. */
  readonly color: Texture2D
  /** A copy of its depth buffer: `2 · depth − 1` is the clip-space z over w. Use it only as a uniform. */
  readonly depth: Texture2D
  inspect(name: InspectedName): InspectedTexture | null
}

export type SystemFunction = (world: World, frame: SystemFrame) => void

/** A game's own pass. */
export interface GameSystem {
  /** It is timed under this name, and other systems can follow it. */
  readonly name: string
  /** Which of the view's `color` and `depth` it samples. Each costs a copy. */
  readonly reads?: readonly ('color' | 'depth')[]
  /**
   * Makes its regl commands and returns what runs. It is called again after a lost context is restored. The buffers,
   * textures and framebuffers that it makes are freed when the system is removed.
   */
  setup(regl: Regl): SystemFunction
  /** Undoes what else `setup` did. It is called when the system is removed, the context lost or the renderer disposed of. */
  teardown?(): void
}

const PICTURE: ResourceName[] = ['picture']

const createSurface = ({ device }: Context): GameSurface => new GameSurface(device)

/** By a game's system, the name that it was added after. */
const anchors = new WeakMap<System, string>()

/** The list with a game's system put in after the last one named `after`, and after those that follow it already. Returns the new entry too. */
export function withGameSystem(
  systems: readonly System[],
  given: GameSystem | SystemFunction,
  after: string,
): [System[], System] {
  const index = systems.findLastIndex((system) => system.name === after)
  if (index < 0) {
    const names = [...new Set(systems.map((system) => system.name))].join(', ')
    throw new Error(`addSystem: after must name a pass (got ${describe(after)}). Use ${names}.`)
  }
  const { stage } = systems[index]
  const hasView = stage === 'reference' || stage === 'view'
  const game: GameSystem =
    typeof given === 'function'
      ? { name: given.name || 'game', reads: hasView ? ['color', 'depth'] : [], setup: () => given }
      : given
  if (typeof game?.name !== 'string' || typeof game.setup !== 'function') {
    throw new Error(
      `addSystem: a system is a function, or an object with a name and a setup function (got ${describe(given)}).`,
    )
  }
  const finished = systems.slice(0, index + 1).some(({ name, writes }) => name === 'post' && writes.includes('picture'))
  const draws = stage === 'display' ? 'output' : finished ? 'tile' : hasView ? 'surface' : 'output'
  if (!hasView && game.reads?.length) {
    throw new Error(
      `addSystem: '${game.name}' reads ${game.reads.join(' and ')}, which exist only from 'shading' to 'post' (got after: '${after}').`,
    )
  }
  const system: System = {
    name: game.name,
    stage,
    game: true,
    reads: [...(game.reads ?? []), ...(finished ? PICTURE : [])],
    writes: draws === 'surface' ? ['color', 'depth'] : finished ? PICTURE : [],
    setup: (context) => setUp(game, draws, context),
  }
  anchors.set(system, after)
  const passed = new Set<string | undefined>([after])
  let end = index + 1
  while (end < systems.length && passed.has(anchors.get(systems[end]))) passed.add(systems[end++].name)
  return [systems.toSpliced(end, 0, system), system]
}

function setUp(game: GameSystem, draws: 'surface' | 'tile' | 'output', context: Context): ReturnType<System['setup']> {
  const { world, device, inspected } = context
  const deletions: (() => void)[] = []
  const run = trackObjects(device.gl, device.regl, deletions, () => game.setup(device.regl))
  const readsColor = game.reads?.includes('color')
  const readsDepth = game.reads?.includes('depth')
  const absolute = new Float64Array(16)
  const shift = new Float64Array(3)
  let color: GpuTexture | undefined
  let depth: GpuTexture | undefined
  const textureOf = (name: string, texture: unknown): Texture2D => {
    if (!texture) throw new Error(`it uses frame.${name}, so its reads must list '${name}'.`)
    return texture as Texture2D
  }
  const shown = {
    regl: device.regl,
    dt: 0,
    camera: 0,
    view: 0,
    width: 0,
    height: 0,
    clipFromWorld: new Float32Array(16),
    viewFromWorld: new Float32Array(16),
    clipFromView: new Float32Array(16),
    viewFromClip: new Float32Array(16),
    get color(): Texture2D {
      return textureOf('color', color)
    },
    get depth(): Texture2D {
      return textureOf('depth', readsDepth && depth)
    },
    inspect(name: InspectedName): InspectedTexture | null {
      const texture = inspected[name]
      return texture
        ? {
            texture: texture as unknown as Texture2D,
            width: texture.width,
            height: texture.height,
            format: texture.format,
          }
        : null
    },
  }

  // An exception must not unwind through regl's scope, which would stay half entered.
  let thrown: [unknown] | null = null
  const body = (): void => {
    try {
      run(world, shown)
    } catch (error) {
      thrown = [error]
    }
  }

  const draw: Run = (frame) => {
    const { camera, view, dt } = frame
    shown.dt = dt
    shown.camera = camera.entity
    shown.view = view.index
    shown.width = view.width
    shown.height = view.height
    for (let i = 0; i < 3; i++) shift[i] = -view.origin[i]
    shown.viewFromWorld.set(mat4.translate(absolute, view.viewFromWorld, shift))
    shown.clipFromWorld.set(mat4.translate(absolute, view.clipFromWorld, shift))
    shown.clipFromView.set(view.clipFromView)
    shown.viewFromClip.set(view.viewFromClip)
    const surface = readsColor || readsDepth || draws === 'surface' ? context.shared(createSurface) : null
    if (readsColor) color = surface?.copyColor(frame.surface)
    if (readsDepth || draws === 'surface') depth = surface?.copyDepth(frame.surface)
    if (draws === 'surface') surface?.open(frame.surface)
    else if (draws === 'tile') device.setTarget(view.target, view.rect)
    else device.setTarget(camera.output, camera.viewport)
    thrown = null
    device.scope(body)
    if (draws === 'surface') surface?.close(frame.surface)
    if (thrown) throw thrown[0]
  }

  return {
    run: draw,
    dispose(): void {
      try {
        game.teardown?.()
      } finally {
        for (const remove of deletions) remove()
      }
    },
  }
}
