import exactSource from '../../shaders/shadow/exact.glsl'
import triangleFragment from '../../shaders/shadow/triangle-fragment.glsl'
import triangleVertex from '../../shaders/shadow/triangle-vertex.glsl'
import type { Batch, GeometryRecord } from '../../src/scene/batches.ts'
import { ENTRIES_PER_ROW, type DrawList } from '../../src/draw/draw-list.ts'
import { INSTANCE, INSTANCES_PER_ROW } from '../../src/scene/instances.ts'
import type { Context } from '../../src/runtime/system.ts'
import { viewLayout, type ViewBlock } from '../../src/view/view.ts'
import type { ShaderChunk } from '../../src/gpu/command.ts'
import type { LinkingCommand } from '../../src/gpu/device.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { LightShadow } from './light-shadow.ts'
import { isRigid } from './shape-traits.ts'
import { triangleTable } from './triangle-table.ts'

const TRIANGLES_PER_ROW = 512
/** Every device holds a table of this many. */
const MOST_TRIANGLES = 2048 * TRIANGLES_PER_ROW

interface Entry {
  readonly revision: number
  /** Its first triangle's place in the table, or 0 if there was no room. */
  first: number
  table?: Float32Array
}

interface RigidDraw {
  firstTriangle: number
  corners: number
  firstInstance: number
  instances: number
  drawList: GpuTexture | null
}

/**
 * Keeps the triangles of the rigid casters in a texture, and draws them so that each texel names its own: the instance's
 * slot in the high bits, and the place in the table in the low ones. 0 names none.
 */
export class ExactEdges {
  readonly chunk: ShaderChunk

  private entries = new WeakMap<GeometryRecord, Entry>()
  private texture: GpuTexture | null = null
  private triangleBits = 1
  private checkedAt = -1
  private readonly commands = new Map<ShaderChunk, LinkingCommand<RigidDraw>>()
  private readonly props: RigidDraw = { firstTriangle: 0, corners: 0, firstInstance: 0, instances: 0, drawList: null }

  constructor(private readonly context: Context) {
    this.chunk = {
      source: exactSource,
      defines: { TRIANGLES_PER_ROW },
      samplers: {
        shadowTriangles: () => this.texture,
        instanceTable: () => context.frame.instances.placements.texture,
      },
      uniforms: { triangleBits: () => this.triangleBits },
    }
  }

  /** Takes in any new rigid caster. Triangles then change places, so the maps that name them are drawn again. */
  update(shadows: readonly LightShadow[]): void {
    const { instances, changes, number } = this.context.frame
    const { flags, batches } = instances
    if (this.checkedAt === number) return
    const afresh = this.checkedAt < 0 || !changes.isCompleteSince(this.checkedAt)
    const count = afresh ? instances.count : changes.count
    this.checkedAt = number
    let complete = this.texture !== null
    for (let i = 0, last: Batch | null = null; i < count; i++) {
      const slot = afresh ? i : changes.slots[i]
      if (!(flags[slot] & INSTANCE.CASTS) || batches[slot] === last) continue
      last = batches[slot] as Batch
      if (!isRigid(last) || this.entries.has(last.geometry)) continue
      this.entries.set(last.geometry, { revision: last.geometry.revision, first: 0 })
      complete = false
    }
    if (complete) return
    this.fillTable()
    for (const shadow of shadows) if (shadow.exact) shadow.invalidate()
  }

  /** Draws what it can of the list to the current target, and leaves the other draws in the list. False while its program links. */
  drawRigid(list: DrawList, view: ViewBlock, writer: ShaderChunk): boolean {
    const command = this.commandFor(writer)
    if (!this.context.device.linker.canDraw(command)) return false
    const { draws, drawCount } = list
    const { props } = this
    list.drawCount = 0
    for (let i = 0; i < drawCount; i++) {
      const draw = draws[i]
      const { geometry } = draw.batch
      const entry = this.entries.get(geometry)
      // A geometry that changes once is likely to do so every frame, too often to find its neighbours again.
      if (!isRigid(draw.batch) || !entry?.first || entry.revision !== geometry.revision) {
        draws[i] = draws[list.drawCount]
        draws[list.drawCount++] = draw
        continue
      }
      props.firstTriangle = entry.first
      props.corners = 3 * geometry.triangles
      props.firstInstance = draw.firstInstance
      props.instances = draw.instances
      props.drawList = list.texture()
      view.bind()
      command(props)
    }
    return true
  }

  /** Frees the table. The next `update` makes it again. */
  dispose(): void {
    if (!this.texture) return
    this.texture.dispose()
    this.texture = null
    this.entries = new WeakMap()
    this.checkedAt = -1
  }

  private fillTable(): void {
    const { device, frame, problems } = this.context
    const placed: Entry[] = []
    let count = 1
    for (const record of new Set(frame.batches.ordered.map((batch) => batch.geometry))) {
      const entry = this.entries.get(record)
      if (entry?.revision !== record.revision) continue
      entry.first = count + record.triangles <= MOST_TRIANGLES ? count : 0
      if (!entry.first) {
        problems.warning(
          `Exact edges hold ${MOST_TRIANGLES} different triangles. The other casters' edges are filtered.`,
        )
        continue
      }
      entry.table ??= triangleTable(record.geometry)
      placed.push(entry)
      count += record.triangles
    }
    const height = Math.ceil(count / TRIANGLES_PER_ROW)
    const data = new Float32Array(12 * TRIANGLES_PER_ROW * height)
    for (const { table = [], first } of placed) data.set(table, 12 * first)
    this.texture?.dispose()
    this.texture = device.texture({ memory: 'shadows', format: 'rgba32f', width: 3 * TRIANGLES_PER_ROW, height })
    this.texture.write(data)
    this.triangleBits = 32 - Math.clz32(count)
  }

  private commandFor(writer: ShaderChunk): LinkingCommand<RigidDraw> {
    let command = this.commands.get(writer)
    if (!command) this.commands.set(writer, (command = this.compile(writer)))
    return command
  }

  private compile(writer: ShaderChunk): LinkingCommand<RigidDraw> {
    const { device } = this.context
    return device.command<RigidDraw>({
      vertexChunks: [{ ...this.chunk, source: '' }],
      vertex: triangleVertex,
      fragmentChunks: [writer],
      fragment: triangleFragment,
      defines: { TRIANGLES_PER_ROW, INSTANCES_PER_ROW, ENTRIES_PER_ROW },
      layouts: [viewLayout],
      state: { depth: { enable: true, func: 'lequal' } },
      draw: {
        count: device.regl.prop<RigidDraw, 'corners'>('corners'),
        instances: device.regl.prop<RigidDraw, 'instances'>('instances'),
      },
    })
  }
}
