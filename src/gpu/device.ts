import type { DrawConfig, Regl } from 'regl'
import screenVertex from '../../shaders/common/screen-vertex.glsl'
import { UniformBlock, type BlockLayout, type Members } from './block.ts'
import { capabilitiesOf, type Capabilities } from './capabilities.ts'
import { PendingCommand, type Command, type CommandSpec } from './command.ts'
import { requireFloatTargets } from './context.ts'
import { Economy } from './economy.ts'
import type { Format } from './formats.ts'
import { Linker, type LinkingCommand } from './linker.ts'
import type { Rect } from './rect.ts'
import { adaptRegl, type Adapter, type DrawCounts } from './regl-adapter.ts'
import type { MemoryKind, Owner, Resource } from './resource.ts'
import { SizeCache } from './size-cache.ts'
import { Renderbuffer, RenderTarget, TextureTarget, type Attachment } from './target.ts'
import { GpuTexture, type TextureSpec } from './texture.ts'
import { blit, clearAttachments, invalidate, readColor } from './transfers.ts'

export type { LinkingCommand, Rect }

interface ClipControl {
  readonly LOWER_LEFT_EXT: number
  readonly NEGATIVE_ONE_TO_ONE_EXT: number
  readonly ZERO_TO_ONE_EXT: number
  clipControlEXT(origin: number, depth: number): void
}

export interface TargetSpec extends Pick<TextureSpec, 'memory' | 'filter' | 'wrapU' | 'wrapV'> {
  readonly colors: readonly Format[]
  readonly depth?: Format
}

/** One context's resources and commands. A lost context ends it; the restored one gets a new device. */
export class Device implements Owner {
  readonly regl: Regl
  readonly counts: DrawCounts
  readonly capabilities: Capabilities
  readonly linker: Linker
  /** Bytes in use. */
  readonly memory: Record<MemoryKind, number> = {
    geometry: 0,
    textures: 0,
    instances: 0,
    targets: 0,
    shadows: 0,
    radiance: 0,
    multiview: 0,
  }

  /** The format of a view's depth buffer. A target with `depth32f` is drawn with clip-space depth from 0 to 1. */
  readonly viewDepth: Format
  /** What has been given up for want of memory. */
  readonly economy = new Economy()

  /** How many draws so far have only converted a view's colour or depth from one form to another. */
  conversions = 0
  /** While set, a target that is given whole is written only within these shares of its size: left, bottom, right, top. */
  clip: Float64Array | null = null

  private readonly scissor: Rect = { x: 0, y: 0, width: 1, height: 1 }
  private readonly clipControl: ClipControl | null
  private zeroToOne = false
  /** Those made since `freeRefused` last looked. */
  private readonly unchecked: Resource[] = []
  private readonly adapter: Adapter
  private readonly resources = new Map<Resource, { kind: MemoryKind; bytes: number }>()
  private readonly caches: SizeCache<Resource>[] = []
  private readonly boundBlocks: (object | undefined)[] = []
  private readonly rect: Rect = { x: 0, y: 0, width: 1, height: 1 }
  private current: RenderTarget | null = null
  private readonly output: DrawConfig
  /** Draws nothing. It has regl apply the target and its default state, for the raw calls that follow. */
  private readonly applyState: Command
  private scopeCommand?: (body: () => void) => void

  constructor(readonly gl: WebGL2RenderingContext) {
    requireFloatTargets(gl)
    this.capabilities = capabilitiesOf(gl)
    this.linker = new Linker(this.capabilities.parallelCompile)
    this.clipControl = gl.getExtension('EXT_clip_control') as ClipControl | null
    this.viewDepth = this.clipControl ? 'depth32f' : 'depth24'
    this.adapter = adaptRegl(gl)
    this.regl = this.adapter.regl
    this.counts = this.adapter.counts
    const box = (): Rect => this.rect
    this.output = {
      framebuffer: () => this.current?.framebuffer ?? null,
      viewport: box,
      scissor: { enable: true, box: (): Rect => this.scissor },
    } as DrawConfig
    this.applyState = this.command({ vertex: screenVertex, fragment: 'void main() {}', draw: { count: 0 } })
  }

  texture(spec: TextureSpec): GpuTexture {
    return new GpuTexture(this, spec)
  }

  renderbuffer(memory: MemoryKind, format: Format, width: number, height: number, samples = 0): Renderbuffer {
    return new Renderbuffer(this, memory, format, width, height, samples)
  }

  /** A target on attachments that exist. Disposing of it leaves them. */
  target(colors: readonly Attachment[], depth?: Attachment | null): RenderTarget {
    return new RenderTarget(this, colors, depth)
  }

  /** A target with new textures of its own. */
  textureTarget({ colors, depth, ...sampling }: TargetSpec, width: number, height: number): TextureTarget {
    const textures = colors.map((format) => this.texture({ ...sampling, format, width, height }))
    return new TextureTarget(
      this,
      textures,
      depth ? this.texture({ memory: sampling.memory, format: depth, width, height }) : null,
    )
  }

  /** Targets of whatever size a frame asks for, freed after a frame that does not. */
  transient(spec: TargetSpec): SizeCache<TextureTarget> {
    return this.bySize((width, height) => this.textureTarget(spec, width, height))
  }

  /** The same for any resource or set of them. */
  bySize<T extends Resource>(create: (width: number, height: number) => T): SizeCache<T> {
    const cache = new SizeCache(create)
    this.caches.push(cache)
    return cache
  }

  block<M extends Members>(layout: BlockLayout<M>): UniformBlock<M> {
    return new UniformBlock(this, layout, this.adapter.bindingOf(`${layout.name}Block`), this.boundBlocks)
  }

  /** Lasts as long as the device. A call throws a `ShaderError` if the GLSL is at fault. */
  command<Props = void>(spec: CommandSpec<Props>): LinkingCommand<Props> {
    const pending = this.beginCommand(spec)
    return Object.assign((props: Props | readonly Props[]) => pending.finish()(props), { pending })
  }

  /** Begins to compile, and does not wait. The caller disposes of it. */
  beginCommand<Props = void>(spec: CommandSpec<Props>): PendingCommand<Props> {
    const pending = new PendingCommand(this.adapter, this.output, spec)
    this.linker.linking.push(pending)
    return pending
  }

  /** A command that covers the viewport, at the far plane. Its fragment shader gets `in vec2 uv`, from the bottom left. */
  screenCommand<Props = void>(spec: Omit<CommandSpec<Props>, 'vertex' | 'draw'>): LinkingCommand<Props> {
    return this.command({ ...spec, vertex: screenVertex, draw: { count: 3 } })
  }

  /** Where draws go now; null is the canvas. */
  get currentTarget(): RenderTarget | null {
    return this.current
  }

  /** Sends what follows to `target`, or to the canvas for null. `rect` is the viewport and the scissor: all of it unless given. */
  setTarget(target: RenderTarget | null, rect?: Readonly<Rect>): void {
    if (target !== this.current) this.counts.targetSwitches++
    this.current = target
    this.setClipRange(target?.depthFormat === 'depth32f')
    this.rect.x = rect ? rect.x : 0
    this.rect.y = rect ? rect.y : 0
    this.rect.width = rect ? rect.width : target ? target.width : this.gl.drawingBufferWidth
    this.rect.height = rect ? rect.height : target ? target.height : this.gl.drawingBufferHeight
    const { scissor, clip } = this
    const { width, height } = Object.assign(scissor, this.rect)
    if (rect || !clip) return
    scissor.x = Math.floor(clip[0] * width)
    scissor.y = Math.floor(clip[1] * height)
    scissor.width = Math.ceil(clip[2] * width) - scissor.x
    scissor.height = Math.ceil(clip[3] * height) - scissor.y
  }

  /** Clears the current rectangle: every colour attachment to 4 numbers, unless null, and the depth if given. */
  clear(color: ArrayLike<number> | null, depth?: number): void {
    this.applyState()
    clearAttachments(this.gl, this.current, color, depth)
  }

  /**
   * Copies one colour attachment of `source`, or its depth, to the current rectangle, which must have one colour
   * attachment at most. It resolves samples. `from` is all of the source unless given.
   */
  copy(source: RenderTarget, what: number | 'depth', from?: Readonly<Rect>): void {
    this.applyState()
    blit(this.gl, source, what, from, this.current, this.rect)
  }

  /** Says that the current target's colours or depth are no longer needed, so that a tiled GPU need not store or load them. */
  invalidate(colors: boolean, depth: boolean): void {
    this.applyState()
    invalidate(this.gl, this.current, colors, depth)
  }

  /** Reads the current rectangle as RGBA, bottom row first. The array's type must suit the format. It waits for the GPU. */
  read(into: Uint8Array | Float32Array | Uint32Array | null, attachment = 0): void {
    this.applyState()
    readColor(this.gl, this.current, attachment, this.rect, into)
  }

  /** Runs `body` so that regl commands which name no framebuffer draw to the current target. */
  scope(body: () => void): void {
    this.scopeCommand ??= this.regl(this.output)
    this.scopeCommand(body)
  }

  endFrame(): void {
    this.current = null
    this.setClipRange(false)
    for (let i = 0; i < this.caches.length; i++) this.caches[i].sweep()
  }

  /** Frees what the driver gave no memory to, and returns the kinds that it was wanted for. It waits only after an allocation. */
  freeRefused(): MemoryKind[] | null {
    let kinds: MemoryKind[] | null = null
    for (let resource = this.unchecked.pop(); resource; resource = this.unchecked.pop()) {
      const entry = this.resources.get(resource)
      if (!entry || resource.hasStorage?.() || this.gl.isContextLost()) continue
      ;(kinds ??= []).push(entry.kind)
      resource.dispose()
    }
    // The draws that followed have failed as well, and their errors are of no use to anyone.
    for (let errors = 0; kinds && errors < 8 && this.gl.getError() !== this.gl.NO_ERROR; errors++);
    return kinds
  }

  /** Frees all that `transient` and `bySize` hold. The next frame makes what it needs again. */
  emptyCaches(): void {
    for (const cache of this.caches) cache.dispose()
  }

  own(resource: Resource, kind: MemoryKind, bytes: number): void {
    this.resources.set(resource, { kind, bytes })
    this.memory[kind] += bytes
    if (resource.hasStorage) this.unchecked.push(resource)
  }

  release(resource: Resource): boolean {
    const entry = this.resources.get(resource)
    if (entry) this.memory[entry.kind] -= entry.bytes
    return this.resources.delete(resource)
  }

  dispose(): void {
    for (const resource of this.resources.keys()) resource.dispose()
    this.setClipRange(false)
    this.linker.dispose()
    this.adapter.dispose()
  }

  private setClipRange(zeroToOne: boolean): void {
    const { clipControl: control } = this
    if (zeroToOne === this.zeroToOne || !control) return
    this.zeroToOne = zeroToOne
    control.clipControlEXT(
      control.LOWER_LEFT_EXT,
      zeroToOne ? control.ZERO_TO_ONE_EXT : control.NEGATIVE_ONE_TO_ONE_EXT,
    )
  }
}
