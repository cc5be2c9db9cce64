import type { GpuTexture } from '../../../src/gpu/texture.ts'
import type { Context } from '../../../src/runtime/system.ts'
import { repack, type Block, type Shelves } from '../shelves.ts'
import { Table } from '../table.ts'
import { GRADES, type BrowserFonts, type Field } from './browser-fonts.ts'
import type { Glyph } from './font.ts'

/** Its quad in ems; its place in the atlas; the field's range and its texels to the em. */
export const GLYPH_TEXELS = 3

const LEAST_SIDE = 512
const GREATEST_SIDE = 4096
/** Heights are rounded up to this, so that glyphs share shelves. */
const ALIGNMENT = 8
/** For this many frames after the atlas has overflowed, only the smallest grade is used. */
const CROWDED_FRAMES = 600

interface Cell extends Block {
  readonly id: number
  readonly glyph: Glyph
  readonly grade: number
  readonly field: Field
  usedAt: number
}

/** The distance fields of the glyphs in use. When it is full, it drops those that the frame has not asked for. */
export class GlyphAtlas {
  texture: GpuTexture | null = null
  readonly table: Table

  private readonly cells = GRADES.map(() => new Map<Glyph, Cell>())
  private readonly waiting: Cell[] = []
  private readonly freeIds: number[] = []
  private idCount = 0
  private shelves: Shelves | null = null
  private crowdedUntil = 0

  constructor(
    private readonly context: Context,
    private readonly fonts: BrowserFonts,
  ) {
    this.table = new Table(context.device)
  }

  /** The glyph's index in `table`. It can be drawn after `commit`. */
  request(glyph: Glyph, wantedGrade: number): number {
    const { number } = this.context.frame
    const grade = number < this.crowdedUntil ? 0 : wantedGrade
    const cell = this.cells[grade].get(glyph) ?? this.create(glyph, grade)
    cell.usedAt = number
    return cell.id
  }

  /** Returns whether the atlas has changed. */
  commit(): boolean {
    const changes = this.waiting.length > 0 || !this.texture
    if (changes) this.place(this.waiting.splice(0))
    return changes
  }

  /** Frees all that it holds. */
  clear(): void {
    if (!this.texture) return
    this.texture.dispose()
    this.table.dispose()
    this.texture = this.shelves = null
    this.idCount = this.freeIds.length = 0
    for (const cells of this.cells) cells.clear()
  }

  private create(glyph: Glyph, grade: number): Cell {
    const field = this.fonts.fieldOf(glyph, grade)
    const id = this.freeIds.pop() ?? this.idCount++
    const cell = { id, glyph, grade, field, usedAt: 0, x: 0, y: 0, width: field.width, height: field.height }
    this.cells[grade].set(glyph, cell)
    this.waiting.push(cell)
    return cell
  }

  private place(fresh: Cell[]): void {
    const data = this.table.reserve(GLYPH_TEXELS * this.idCount)
    const { shelves } = this
    const placed = shelves && fresh.every((cell) => shelves.place(cell, ALIGNMENT)) ? fresh : this.startAgain()
    for (const { id, x, y, width, height, field } of placed) {
      const { left, top, texelsPerEm, range } = field
      const quad = [left, top, width, height].map((texels) => texels / texelsPerEm)
      data.set([...quad, x, y, width, height, range, texelsPerEm], 4 * GLYPH_TEXELS * id)
      this.texture?.writeRect(field.data, x, y, width, height)
    }
    this.table.commit(GLYPH_TEXELS * this.idCount)
  }

  /** Makes a new atlas for this frame's glyphs, and returns those that it has room for. */
  private startAgain(): Cell[] {
    const { device, frame, problems } = this.context
    const all = this.cells.flatMap((cells) => [...cells.values()])
    const used = all.filter(({ usedAt }) => usedAt === frame.number)
    const maxSide = Math.min(GREATEST_SIDE, device.capabilities.maxSize)
    // It grows to 2048 before it settles for dropping glyphs, which a game may well show again.
    const side = Math.min(2 * (this.shelves?.side ?? LEAST_SIDE / 2), 2048)
    const kept = side > (this.shelves?.side ?? 0) && all.length < 4 * used.length + 256 ? all : used
    const { shelves, left } = repack(kept, side, maxSide, () => ALIGNMENT)
    const placed = new Set(kept)
    for (const cell of left) placed.delete(cell)
    for (const { id, glyph, grade } of all.filter((cell) => !placed.has(cell))) {
      this.cells[grade].delete(glyph)
      this.freeIds.push(id)
      this.table.data.fill(0, 4 * GLYPH_TEXELS * id, 4 * GLYPH_TEXELS * (id + 1))
    }
    if (left.length > 0 && frame.number < this.crowdedUntil) {
      problems.error('Text: more different glyphs are in view than the atlas holds, so some are left out.')
    } else if (left.length > 0) {
      this.crowdedUntil = frame.number + CROWDED_FRAMES
      this.context.unfinished()
    }
    this.shelves = shelves
    this.texture?.dispose()
    const size = { width: shelves.side, height: shelves.side }
    this.texture = device.texture({ memory: 'textures', format: 'r8', filter: 'linear', ...size })
    return [...placed]
  }
}
