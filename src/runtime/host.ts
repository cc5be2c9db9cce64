import type { World } from 'bitecs'
import { checkImageSize } from '../assets/texture.ts'
import { describe, messageOf } from '../base/describe.ts'
import { isNumbers } from '../base/fields.ts'
import type { Vec2 } from '../base/vectors.ts'
import { tablesOf } from '../components/tables.ts'
import { contextOf, type Canvas } from '../gpu/context.ts'
import { CanvasSizer, contentSize } from './canvas-sizer.ts'
import { withGameSystem, type GameSystem, type SystemFunction } from './game-system.ts'
import { CameraList } from '../view/camera-list.ts'
import type { ViewRequest } from '../view/camera-state.ts'
import { FrameLoop, type Lasting } from './frame-loop.ts'
import { Problems, type RenderProblem } from './problems.ts'
import { checkOrder } from './schedule.ts'
import { createStats, type RendererStats } from './stats.ts'
import type { Context, System } from './system.ts'

/** `ready` gives up on a scene that is still not finished after this many frames, such as one that never stops changing. */
const MAX_READY_FRAMES = 64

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

  private readonly gl: WebGL2RenderingContext
  private readonly problems: Problems
  private readonly lasting: Lasting
  private readonly sizer: CanvasSizer
  private readonly events = new AbortController()
  private loop: FrameLoop | null = null
  private systems: readonly System[]
  private listeners: readonly ((stats: RendererStats) => void)[] = []
  private wake: (() => void)[] = []

  constructor(
    world: World,
    private readonly canvas: Canvas,
    builtIn: readonly System[],
    size: Vec2 | null,
    onError?: (problem: RenderProblem) => void,
  ) {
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
    this.sizer = new CanvasSizer(canvas)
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
    if (!loop) return
    if (!Number.isFinite(dt))
      this.problems.error(`render: dt must be a finite number of seconds (got ${describe(dt)}). It is taken as 0.`)
    if (request) loop.requests.push(request)
    loop.render(Number.isFinite(dt) ? dt : 0, blocking, this.sizer.fit(loop.context.device.capabilities.maxSize))
    for (let i = 0, { listeners } = this; i < listeners.length; i++) listeners[i](this.stats)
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
    for (let frames = 0; frames < MAX_READY_FRAMES && !this.events.signal.aborted; frames++) {
      const loop = this.loopFor('ready')
      if (loop) this.render(0, true)
      if (!loop || this.gl.isContextLost()) await this.woken()
      else if (!loop.unfinished) return
      else await Promise.race([Promise.allSettled([...loop.awaited, nextTask()]), this.woken()])
    }
  }

  readPixels(): { width: number; height: number; data: Uint8Array } {
    const loop = this.liveLoop('readPixels')
    const { device, programs } = loop.context
    // A caller who waits for the GPU wants the true picture, not one drawn while its programs were being linked.
    if (programs.incomplete) loop.render(0, true, true)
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

  /** The drawing buffer's pixel, from its bottom left, under a point of the element. */
  pixelAt(x: number, y: number): Vec2 | null {
    if (!isNumbers([x, y], 2)) throw new Error(`pick: x and y must be finite numbers (got ${describe([x, y])}).`)
    const { drawingBufferWidth: width, drawingBufferHeight: height } = this.gl
    const [shownWidth, shownHeight] = 'style' in this.canvas ? contentSize(this.canvas) : [0, 0]
    const column = Math.floor((x * width) / (shownWidth || width))
    const row = Math.floor((y * height) / (shownHeight || height))
    return column >= 0 && column < width && row >= 0 && row < height ? [column, height - 1 - row] : null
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
    this.sizer.dispose()
    this.stop()
    this.listeners = []
    hosts.delete(this.canvas)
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
