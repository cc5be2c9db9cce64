import { grown } from '../../src/base/grow.ts'
import type { DrawList } from '../../src/draw/draw-list.ts'
import type { Frame } from '../../src/frame/frame.ts'
import type { Context } from '../../src/runtime/system.ts'
import { INSTANCE } from '../../src/scene/instances.ts'

const ANY_MESH = INSTANCE.OPAQUE | INSTANCE.BLENDED | INSTANCE.REFRACTS | INSTANCE.FADING

/** The outlined meshes that a camera sees, grouped by the look of their outline. A group has one silhouette. */
export class OutlineGroups {
  readonly list: DrawList
  /** The first `count` are, by group, an entity whose Outline has its look. */
  readonly leaders: number[] = []
  count = 0
  /** Group `g` is the `slots` from `starts[g]` up to `starts[g + 1]`. */
  slots = new Uint32Array(0)
  starts = new Uint32Array(2)
  /** Whether any that is seen can be hidden by a wall. */
  testsDepth = false

  /** By entity: its group, if its mark is the present one. */
  private groupOf = new Uint32Array(0)
  private marks = new Uint32Array(0)
  private mark = 0
  private breaks = new Uint8Array(0)

  constructor(private readonly context: Context) {
    this.list = context.frame.createDrawList()
  }

  collect(frame: Frame): void {
    const { tables, problems } = this.context
    const { Outline } = tables
    const ids = frame.transforms.parents.length
    this.groupOf = grown(this.groupOf, ids)
    this.marks = grown(this.marks, ids)
    this.mark++
    this.count = 0
    for (let i = 0; i < Outline.entities.length; i++) {
      const e = Outline.entities[i]
      const fault = Outline.fault(e)
      if (fault) problems.error(`${fault} It is not drawn.`)
      else if (e < ids && Outline.store.width[e] > 0) this.markTree(frame, e, this.groupFor(e))
    }
    this.list.collect(frame.frustum, ANY_MESH, this.count > 0 ? frame.camera.layers : 0, this.isMarked)
    this.arrange(frame)
  }

  private readonly isMarked = (slot: number): boolean =>
    this.marks[this.context.frame.instances.entities[slot]] === this.mark

  private groupFor(e: number): number {
    const { color, width, throughWalls } = this.context.tables.Outline.store
    for (let group = 0; group < this.count; group++) {
      const leader = this.leaders[group]
      let same = width[e] === width[leader] && !throughWalls[e] === !throughWalls[leader]
      for (let i = 0; same && i < 4; i++) same = (color[e][i] ?? 1) === (color[leader][i] ?? 1)
      if (same) return group
    }
    this.leaders[this.count] = e
    return this.count++
  }

  /** Marks the root and its descendants, down to those with an Outline of their own. */
  private markTree({ transforms: { parents, firstChild, nextSibling } }: Frame, root: number, group: number): void {
    for (let e = root; ;) {
      const inherits = e === root || !this.context.tables.Outline.has(e)
      if (inherits) {
        this.marks[e] = this.mark
        this.groupOf[e] = group
      }
      if (inherits && firstChild[e] !== 0) e = firstChild[e]
      else {
        while (e !== root && nextSibling[e] === 0) e = parents[e]
        if (e === root) return
        e = nextSibling[e]
      }
    }
  }

  /** A counting sort by group, which keeps each batch's instances together. */
  private arrange({ instances: { entities } }: Frame): void {
    const { list, groupOf, count } = this
    const { throughWalls } = this.context.tables.Outline.store
    const slots = (this.slots = grown(this.slots, list.count))
    const breaks = (this.breaks = grown(this.breaks, list.count + 1)).fill(0)
    const starts = (this.starts = grown(this.starts, count + 2)).fill(0)
    for (let i = 0; i < list.count; i++) starts[groupOf[entities[list.slots[i]]] + 2]++
    this.testsDepth = false
    for (let group = 0; group < count; group++) {
      this.testsDepth ||= starts[group + 2] > 0 && !throughWalls[this.leaders[group]]
      starts[group + 2] += starts[group + 1]
      breaks[starts[group + 1]] = 1
    }
    for (let i = 0; i < list.count; i++) slots[starts[groupOf[entities[list.slots[i]]] + 1]++] = list.slots[i]
    list.drawCount = list.triangles = 0
    list.arrange(slots, breaks, list.count)
  }
}
