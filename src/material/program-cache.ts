import { LazyModule, type Fetcher } from '../base/lazy-module.ts'
import { Variants } from '../base/variants.ts'
import type { ShaderChunk } from '../gpu/chunk.ts'
import type { Command, CommandSpec, PendingCommand } from '../gpu/command.ts'
import type { Device } from '../gpu/device.ts'
import { ShaderError } from '../gpu/program.ts'
import { compilerMessage } from './custom-shader.ts'
import { LAYERS } from './layers/index.ts'
import { layerBit } from './material-features.ts'
import type { MaterialRecord } from './material-record.ts'

/** Programs that no material uses any more are kept for the next bullet or level, up to this many. */
const MOST_IDLE = 16

const lazyLayers = LAYERS.map(({ chunk, define }) =>
  typeof chunk === 'function' ? new LazyModule(`the material layer ${define.toLowerCase()}`, chunk) : null,
)

/** One shader variant of one mesh pass. */
export class MeshProgram {
  /** Undefined while it links, and null if it failed or was freed. */
  command: Command<never> | null | undefined
  /** The materials that it was asked for. */
  readonly materials = new Set<MaterialRecord>()

  constructor(
    readonly pending: PendingCommand<never>,
    readonly node: Variants<MeshProgram>,
  ) {}
}

/** The programs of every pass that draws meshes. They link in the background, and are freed with their last material. */
export class ProgramCache {
  /** The way to a program is a pass, then all that its text depends on. */
  readonly variants = new Variants<MeshProgram>()

  private readonly all: MeshProgram[] = []
  private readonly linking: MeshProgram[] = []
  private sweptRevision = 0

  constructor(
    private readonly device: Device,
    private readonly context: Fetcher,
  ) {}

  /** Whether something in this frame was drawn with an older program, or left out. */
  get incomplete(): boolean {
    return this.device.linker.postponed
  }

  /** The GLSL of the layers among `features`, or undefined while some of it is being fetched. */
  layersOf(features: number): ShaderChunk[] | undefined {
    const chunks = LAYERS.flatMap(({ chunk }, i) =>
      features & layerBit(i) ? (typeof chunk === 'function' ? lazyLayers[i]?.get(this.context)?.default : chunk) : [],
    )
    return chunks.every((chunk) => chunk !== undefined) ? chunks : undefined
  }

  /** Starts to link a program, and keeps it at `node`. */
  begin<Props>(node: Variants<MeshProgram>, spec: CommandSpec<Props>): MeshProgram {
    const program = (node.value = new MeshProgram(this.device.beginCommand(spec), node))
    this.all.push(program)
    this.linking.push(program)
    return program
  }

  /** Waits for a program. One that failed is reported under its first material's name. */
  finish(program: MeshProgram): void {
    if (program.command !== undefined) return
    this.linking.splice(this.linking.indexOf(program), 1)
    program.command = null
    try {
      program.command = program.pending.finish()
    } catch (error) {
      if (!(error instanceof ShaderError)) throw error
      const [material] = program.materials
      const message = `${material?.label ?? 'A material'} is not drawn, because its GLSL did not compile`
      this.context.problems.error(`${message}:\n${compilerMessage(error)}`, error)
    }
  }

  /** Takes in the programs that have linked. */
  beginFrame(): void {
    const { linking, device } = this
    device.linker.postponed = false
    device.linker.poll()
    for (let i = linking.length - 1; i >= 0; i--) if (linking[i].pending.settled) this.finish(linking[i])
  }

  finishAll(): void {
    this.device.linker.finishAll()
    while (this.linking.length > 0) this.finish(this.linking[0])
  }

  /** Frees the oldest of the programs whose materials are all gone. `revision` is that of the batches. */
  sweep(revision: number): void {
    if (revision === this.sweptRevision) return
    this.sweptRevision = revision
    for (let i = this.all.length - 1, idle = 0; i >= 0; i--) {
      const program = this.all[i]
      for (const material of program.materials) if (material.users === 0) program.materials.delete(material)
      if (program.materials.size === 0 && ++idle > MOST_IDLE) this.free(this.all.splice(i, 1)[0])
    }
  }

  dispose(): void {
    for (const program of this.all.splice(0)) this.free(program)
  }

  private free(program: MeshProgram): void {
    if (program.command === undefined) this.linking.splice(this.linking.indexOf(program), 1)
    program.pending.dispose()
    program.command = null
    program.node.remove()
  }
}
