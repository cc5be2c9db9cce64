import source from '../../shaders/illumination/probe-light.glsl'
import { blockLayout, type UniformBlock } from '../../src/gpu/block.ts'
import type { ShaderChunk } from '../../src/gpu/chunk.ts'
import type { TextureTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { Context } from '../../src/runtime/system.ts'
import { createCommands } from './commands.ts'
import * as LAYOUT from './layout.ts'
import type { Level, ProbeTable, Solution } from './messages.ts'

const { CORNERS_ROW, LATTICE_SHIFT, MAX_LEVELS, PLANES_ROW, SIDE, TABLE_WIDTH, TILE, TILES_PER_ROW } = LAYOUT

const layout = blockLayout('probes', {
  count: 'float',
  atlasTexel: 'vec2',
  /** Per level, in cells: the view's origin and the cells in a metre; the window's middle and radius; its strength. */
  levels: ['vec4', 3 * MAX_LEVELS],
})

/** New light comes in at an even rate over this time. */
const FADE_SECONDS = 0.17
/** A level that comes, goes or moves changes much more of the picture, and takes longer. */
const GLIDE_SECONDS = 0.3
/** A window that has moved by more cells than this is not worth gliding after. */
const JUMP = 10

/** A level as it is shown, which glides towards the level as it was solved. */
interface ShownLevel {
  level: Level
  /** The window's middle and radius, and its strength. */
  readonly window: Float64Array
}

/** The probes as the GPU has them, fading from one solution to the next. */
export class ProbeField {
  readonly chunk: ShaderChunk
  levels: ShownLevel[] = []
  /** Where the probes are, for the debug view. */
  places: Pick<ProbeTable, 'places' | 'origin'> | null = null
  shown: TextureTarget | undefined

  private readonly block: UniformBlock<typeof layout.members>
  private table: GpuTexture | undefined
  private readonly props = { source: null as GpuTexture | null }
  private readonly rect = { x: 0, y: 0, width: TILES_PER_ROW * TILE, height: 0 }
  private capacity = 0
  private fadeLeft = 0
  private glideLeft = 0

  constructor(private readonly context: Context) {
    this.block = context.device.block(layout)
    const { PLANE_NORMAL_STEPS, PLANE_OFFSET_STEPS, PLANE_RAMP } = LAYOUT
    this.chunk = {
      source,
      defines: {
        PROBE_SIDE: SIDE,
        PROBE_TILE: TILE,
        TILES_PER_ROW,
        PROBE_TABLE_WIDTH: TABLE_WIDTH,
        // SwiftShader divides one lane at a time, even by a power of two.
        TILES_SHIFT: Math.log2(TILES_PER_ROW),
        PROBE_TABLE_SHIFT: Math.log2(TABLE_WIDTH),
        CORNERS_ROW,
        PLANES_ROW,
        PLANE_NORMAL_STEPS,
        PLANE_OFFSET_STEPS,
        PLANE_RAMP,
      },
      blocks: [this.block],
      samplers: { probeTable: () => this.table, probeAtlas: () => this.shown?.colors[0] },
      hooks: { locate: 'readProbes', localDiffuse: 'probeDiffuse', localSpecular: 'probeSpecular' },
    }
  }

  /** Metres between the probes of the finest level, or Infinity before there are any. */
  get spacing(): number {
    const { levels } = this
    return levels.length === 0 ? Infinity : levels[0].level.spacing * (levels[0].level.retiring ? 2 : 1)
  }

  /** Makes room for so many probes, or with 0 frees all. What was shown is lost if that is a change. */
  reserve(capacity: number): void {
    if (capacity === this.capacity) return
    const { device } = this.context
    for (const resource of [this.table, this.shown, this.props.source]) resource?.dispose()
    this.capacity = capacity
    this.levels = []
    this.places = null
    this.fadeLeft = this.glideLeft = 0
    if (capacity === 0) return
    const memory = 'radiance'
    const [width, height] = [TILES_PER_ROW * TILE, (capacity / TILES_PER_ROW) * TILE]
    this.table = device.texture({
      memory,
      format: 'rgba32ui',
      width: TABLE_WIDTH,
      height: PLANES_ROW + capacity / TABLE_WIDTH,
    })
    this.shown = device.textureTarget({ memory, colors: ['rgba16f'], filter: 'linear' }, width, height)
    this.props.source = device.texture({ memory, format: 'rgba16f', width, height })
    this.block.values.atlasTexel.set([1 / width, 1 / height])
  }

  accept({ levels, table, planes, tiles, capacity }: Solution): void {
    const { device, shared } = this.context
    // Another quality has other probes, but the windows need not fade in again.
    const before = this.levels
    const resized = capacity !== this.capacity && before.length > 0
    this.reserve(capacity)
    if (table) {
      this.writeTable(table.cells, 0)
      this.writeTable(table.corners, CORNERS_ROW)
      this.places = { places: table.places, origin: table.origin }
    }
    this.writeTable(planes, PLANES_ROW)
    this.rect.height = tiles.length / 4 / this.rect.width
    this.props.source?.writeRect(tiles, 0, 0, this.rect.width, this.rect.height)
    device.setTarget(this.shown ?? null, this.rect)
    shared(createCommands).admit(this.props)
    this.levels = levels.map((level) => {
      const old = before.find((shown) => shown.level.spacing === level.spacing)?.window
      const near = old && level.centre.every((cells, axis) => Math.abs(cells - old[axis]) < JUMP)
      return { level, window: near ? old : Float64Array.of(...level.centre, level.radius, old || resized ? 1 : 0) }
    })
    this.fadeLeft = FADE_SECONDS
    const same = (level: Level, i: number): boolean => JSON.stringify(level) === JSON.stringify(before[i]?.level)
    if (resized || !levels.every(same)) this.glideLeft = GLIDE_SECONDS
  }

  /** Moves what is shown towards the last solution, and says whether anything changed. */
  fade(seconds: number): boolean {
    const { fadeLeft, glideLeft } = this
    if (fadeLeft > 0) {
      const commands = this.context.shared(createCommands)
      commands.step[3] = Math.min(seconds / fadeLeft, 1)
      this.fadeLeft -= seconds
      this.context.device.setTarget(this.shown ?? null, this.rect)
      commands.fade(this.props)
    }
    if (glideLeft <= 0) return fadeLeft > 0
    const step = Math.min(seconds / glideLeft, 1)
    this.glideLeft -= seconds
    for (let i = 0; i < this.levels.length; i++) {
      const { level, window } = this.levels[i]
      for (let axis = 0; axis < 3; axis++) window[axis] += (level.centre[axis] - window[axis]) * step
      window[3] += (level.radius - window[3]) * step
      window[4] += ((level.retiring ? 0 : 1) - window[4]) * step
    }
    return true
  }

  /** Readies the chunk for views whose positions are relative to `origin`. */
  lookFrom(origin: Float64Array): void {
    const { count, levels } = this.block.values
    count[0] = this.levels.length
    // The shader reads one level even where there is none.
    levels[8] = 0
    for (let i = 0; i < this.levels.length; i++) {
      const { level, window } = this.levels[i]
      for (let axis = 0; axis < 3; axis++) {
        const corner = level.centre[axis] - SIDE / 2
        levels[12 * i + axis] = origin[axis] / level.spacing - LATTICE_SHIFT - corner
        levels[12 * i + 4 + axis] = window[axis] - corner
      }
      levels[12 * i + 3] = 1 / level.spacing
      levels[12 * i + 7] = window[3]
      levels[12 * i + 8] = window[4]
    }
    this.block.commit()
  }

  private writeTable(part: Uint16Array | Uint32Array, row: number): void {
    const words = new Uint32Array(part.buffer)
    if (words.length > 0) this.table?.writeRect(words, 0, row, TABLE_WIDTH, words.length / 4 / TABLE_WIDTH)
  }
}
