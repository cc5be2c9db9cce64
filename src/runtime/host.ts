import type { World } from 'bitecs'
import { checkImageSize } from '../assets/texture.ts'
import { arriving } from '../base/lazy-module.ts'
import { describe, messageOf } from '../base/describe.ts'
import { isNumbers, number, resolveFields } from '../base/fields.ts'
import type { Vec2 } from '../base/vectors.ts'
import { tablesOf } from '../components/tables.ts'
import { contextOf, type Canvas } from '../gpu/context.ts'
import { CanvasSizer } from './canvas-sizer.ts'
import { withGameSystem, type GameSystem, type SystemFunction } from './game-system.ts'
import { CameraList } from '../view/camera-list.ts'
import type { ViewRequest } from '../view/camera-state.ts'
import { FrameLoop, type Lasting } from './frame-loop.ts'
import { economise } from './memory-guard.ts'
import { Problems, type RenderProblem } from './problems.ts'
import { checkOrder } from './schedule.ts'
import { createStats, type RendererStats } from './stats.ts'
import type { Context, System } from './system.ts'

/** `ready` gives up on a scene that never stops changing: after this many frames in all, or this many that waited for nothing. */
const MAX_READY_FRAMES = 4096
const MAX_HURRIED_FRAMES = 64
/** A frame that runs out of memory is drawn again at a lower quality, this many times at most. */
const MAX_ECONOMIES = 16
/** A frame that was drawn while programs linked is drawn again after this long, unless the game has drawn another. */
const CATCH_UP_MS = 250

export interface HostOptions {
  readonly size: Vec2 | null
  readonly maxPixelRatio: number
  readonly memoryBudget: number
  readonly onError?: (problem: RenderProblem) => void
}

const LIMIT_FIELDS = {
  maxPixelRatio: number(Infinity, { above: 0, max: Infinity }),
  memoryBudget: number(Infinity, { above: 0, max: Infinity }),
}

const hosts = new WeakMap<Canvas, Host>()

/** The host of the renderer on a canvas, for functions that take a renderer. It throws if that has been disposed of. */
export function hostOf(subject: string, canvas: Canvas): Host {
  const host = hosts.get(canvas)
  if (!host) throw new Error(`${subject}: the renderer has been disposed of.`)
  return host
}

/** A renderer's life on its canvas. It outlasts lost contexts, and makes a new loop for each restored one. */
export class Host {
  readonly stats = createStats()
  /** True while a headset draws the frames. Only cameras with a request or a target are drawn, and the game's `render` does nothing. */
  inHeadset = false

  private readonly gl: WebGL2RenderingContext
  private readonly problems: Problems
  private readonly lasting: Lasting
  private readonly sizer: CanvasSizer
  private readonly events = new AbortController()
  private readonly memoryBudget: number
  private catchUp: ReturnType<typeof setTimeout> | undefined
  private loop: FrameLoop | null = null
  private systems: readonly System[]
  private listeners: readonly ((stats: RendererStats) => void)[] = []
  private wake: (() => void)[] = []

  constructor(
    world: World,
    private readonly canvas: Canvas,
    builtIn: readonly System[],
    { size, maxPixelRatio, memoryBudget, onError }: HostOptions,
  ) {
    resolveFields('createRenderer', LIMIT_FIELDS, { maxPixelRatio, memoryBudget })
    this.memoryBudget = memoryBudget
    const tables = tablesOf(world)
    checkOrder(builtIn)
    checkSize('createRenderer', size)
    if (hosts.has(canvas))
      throw new Error('createRenderer: the canvas has a renderer already. Dispose of that one first.')
    this.systems = builtIn
    this.problems = new Problems(onError)
    const cameras = new CameraList(tables.Camera, this.problems)
    this.lasting = { world, problems: this.problems, stats: this.stats, cameras, retained: new Map() }
    this.gl = contextOf(canvas)
    if (!this.gl.isContextLost()) this.start()
    this.sizer = new CanvasSizer(canvas, maxPixelRatio)
    this.setSize('createRenderer', size)
    hosts.set(canvas, this)

    const { signal } = this.events
    canvas.addEventListener('webglcontextlost', (event) => this.lose(event), { signal })
    canvas.addEventListener('webglcontextrestored', () => this.restore(), { signal })
  }

  /** Null while the context is lost. It throws after `dispose`. */
  loopFor(method: string): FrameLoop | null {
    if (this.events.signal.aborted) throw new Error(`${method}: the renderer has been disposed of.`)
    return this.gl.isContextLost() ? null : this.loop
  }

  /** A `request` for a camera entity takes that camera's place in this frame. */
  render(dt: number, blocking = false, request?: ViewRequest): void {
    const loop = this.loopFor('render')
    if (!loop || (this.inHeadset && !request && !blocking)) return
    if (!Number.isFinite(dt))
      this.problems.error(`render: dt must be a finite number of seconds (got ${describe(dt)}). It is taken as 0.`)
    this.draw(loop, Number.isFinite(dt) ? dt : 0, blocking, request)
    for (let i = 0, { listeners } = this; i < listeners.length; i++) this.tell(listeners[i])
  }

  /** Draws the requests alone, with all their work done, and leaves the canvas as it is. No time passes. */
  drawViews(subject: string, requests: readonly ViewRequest[]): Context {
    const loop = this.liveLoop(subject)
    loop.requests.push(...requests)
    loop.render(0, true, false)
    this.liveLoop(subject)
    return loop.context
  }

  /** Like `loopFor`, but a lost context is an error. Call it after a read-back too, which a lost context leaves empty. */
  liveLoop(subject: string): FrameLoop {
    const loop = this.loopFor(subject)
    if (!loop)
      throw new Error(`${subject}: the WebGL context is lost, and the frame with it. Try again once it is restored.`)
    return loop
  }

  async ready(): Promise<void> {
    this.loopFor('ready')
    for (let frames = 0, hurried = 0; frames < MAX_READY_FRAMES && hurried < MAX_HURRIED_FRAMES; frames++) {
      if (this.events.signal.aborted) return
      const loop = this.loopFor('ready')
      if (loop) this.render(0, true)
      if (this.events.signal.aborted) return
      if (!loop || this.gl.isContextLost()) await this.woken()
      else if (!loop.unfinished && arriving.size === 0) return
      else {
        if (loop.awaited.size === 0) hurried++
        await Promise.race([Promise.allSettled([...loop.awaited, ...arriving, nextTask()]), this.woken()])
      }
    }
    this.problems.warning('ready: the scene keeps changing, so it was given up on with work still left to do.')
  }

  readPixels(): { width: number; height: number; data: Uint8Array } {
    const loop = this.liveLoop('readPixels')
    const { device, programs } = loop.context
    // A caller who waits for the GPU wants the true picture, not one drawn while its programs were being linked.
    if (programs.incomplete) this.draw(loop, 0, true)
    const { drawingBufferWidth: width, drawingBufferHeight: height } = this.gl
    const upsideDown = new Uint8Array(width * height * 4)
    const data = new Uint8Array(upsideDown.length)
    device.setTarget(null)
    device.read(upsideDown)
    this.liveLoop('readPixels')
    for (let row = 0, bytes = 4 * width; row < height; row++) {
      data.set(upsideDown.subarray(row * bytes, (row + 1) * bytes), (height - 1 - row) * bytes)
    }
    return { width, height, data }
  }

  /** What `create` made for this renderer. Systems get the same from `context.retained`. */
  retained<T>(create: () => T): T {
    const { retained } = this.lasting
    if (!retained.has(create)) retained.set(create, create())
    return retained.get(create) as T
  }

  addSystem(given: GameSystem | SystemFunction, after: string): () => void {
    this.loopFor('addSystem')
    const [systems, added] = withGameSystem(this.systems, given, after)
    checkOrder(systems)
    this.use(systems)
    return () => this.use(this.systems.filter((system) => system !== added))
  }

  onFrame(listener: (stats: RendererStats) => void): () => void {
    this.listeners = [...this.listeners, listener]
    return () => {
      this.listeners = this.listeners.filter((other) => other !== listener)
    }
  }

  setSize(subject: string, size: Vec2 | null): void {
    checkSize(subject, size)
    this.sizer.fixed = size && [size[0], size[1]]
    const limit = this.loop?.context.device.capabilities.maxSize
    if (!limit) return
    if (size && Math.max(...size) > limit) {
      this.problems.warning(
        `${subject}: ${size.join(' × ')} is over this device's limit of ${limit} a side, and was scaled down.`,
      )
    }
    this.sizer.fit(limit)
  }

  dispose(): void {
    if (this.events.signal.aborted) return
    this.events.abort()
    clearTimeout(this.catchUp)
    this.sizer.dispose()
    this.stop()
    this.listeners = []
    hosts.delete(this.canvas)
  }

  private draw(loop: FrameLoop, dt: number, blocking: boolean, request?: ViewRequest): void {
    const { context } = loop
    const visible = this.inHeadset || this.sizer.fit(context.device.capabilities.maxSize)
    for (let attempt = 0; attempt <= MAX_ECONOMIES; attempt++) {
      if (request) loop.requests.push(request)
      loop.render(attempt === 0 ? dt : 0, blocking, visible, !this.inHeadset)
      if (!economise(context, this.memoryBudget)) break
    }
    if (this.catchUp !== undefined) clearTimeout(this.catchUp)
    this.catchUp = context.programs.incomplete && !request ? setTimeout(this.drawAgain, CATCH_UP_MS) : undefined
  }

  /** For a game that draws only when something changes, and would otherwise be left with the older picture. */
  private readonly drawAgain = (): void => {
    if (this.loop?.context.programs.incomplete && !this.gl.isContextLost()) this.draw(this.loop, 0, true)
  }

  private tell(listener: (stats: RendererStats) => void): void {
    try {
      listener(this.stats)
    } catch (error) {
      this.problems.error(`A listener from onFrame failed: ${messageOf(error)}`, error)
    }
  }

  private start(): void {
    this.loop = new FrameLoop(this.gl, this.lasting)
    this.use(this.systems)
  }

  private stop(): void {
    this.loop?.dispose()
    this.loop = null
    for (const resolve of this.wake.splice(0)) resolve()
  }

  private use(systems: readonly System[]): void {
    this.systems = systems
    this.loop?.schedule.use(systems)
  }

  private lose(event: Event): void {
    // Without this the browser never gives the context back.
    event.preventDefault()
    this.stop()
  }

  private restore(): void {
    this.stop()
    try {
      this.start()
    } catch (error) {
      if (!this.gl.isContextLost())
        this.problems.error(`The restored context cannot be used: ${messageOf(error)}`, error)
    }
  }

  /** Settles when the context is lost or restored, or the renderer is disposed of. */
  private woken(): Promise<void> {
    return new Promise((resolve) => this.wake.push(resolve))
  }
}

function checkSize(subject: string, size: Vec2 | null): void {
  if (size === null) return
  if (!isNumbers(size, 2, 0) || !size.every(Number.isInteger)) {
    throw new Error(`${subject}: size must be [width, height] in whole pixels (got ${describe(size)}).`)
  }
  checkImageSize(subject, size[0] || 1, size[1] || 1)
}

function nextTask(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve))
}
