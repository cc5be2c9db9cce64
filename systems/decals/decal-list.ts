import { grown } from '../../src/base/grow.ts'
import type { Context } from '../../src/runtime/system.ts'
import { invertAxes } from '../../src/scene/transforms.ts'
import { DecalAtlas, type DecalImage } from './atlas.ts'
import { RECORD } from './layout.ts'

const HALF_MAX = 60_000
/** The share of `maxAngle` at which the fade begins. */
const FADE_START = 0.75

/** The world's decals in this frame, lowest first, with all of their records that no camera changes. */
export class DecalList {
  readonly atlas: DecalAtlas
  /** The first `count` are shown. */
  entities = new Uint32Array(0)
  count = 0
  records = new Float32Array(0)

  private sorted: number[] = []
  private orders = new Float64Array(0)
  private revision = -1
  private readonly images: (DecalImage | null)[] = []
  private readonly axes = new Float64Array(9)

  constructor(private readonly context: Context) {
    this.atlas = new DecalAtlas(context)
  }

  update(): void {
    const { tables, frame, problems } = this.context
    const { texture, visible } = tables.Decal.store
    this.sort()
    this.entities = grown(this.entities, this.sorted.length)
    this.records = grown(this.records, RECORD.FLOATS * this.sorted.length)
    this.count = 0
    for (let i = 0; i < this.sorted.length; i++) {
      const e = this.sorted[i]
      const fault = tables.Decal.fault(e)
      if (fault) problems.error(`${fault} It is not drawn.`)
      // A hidden decal keeps its image, so that blinking uploads nothing.
      this.images[this.count] = !fault && texture[e] ? this.atlas.request(texture[e]) : null
      if (!fault && visible[e] && frame.transforms.valid[e] === 1) this.entities[this.count++] = e
    }
    this.atlas.commit()
    for (let i = 0; i < this.count; i++) this.write(i)
    this.images.fill(null)
  }

  private sort(): void {
    const { revision, entities, addedAt, store } = this.context.tables.Decal
    const { order } = store
    let same = revision === this.revision
    for (let i = 0; same && i < this.sorted.length; i++) same = this.orders[i] === order[this.sorted[i]]
    if (same) return
    this.revision = revision
    this.sorted = entities.slice().sort((a, b) => order[a] - order[b] || addedAt[a] - addedAt[b])
    this.orders = Float64Array.from(this.sorted, (e) => order[e])
  }

  private write(index: number): void {
    const { records, axes } = this
    const { store } = this.context.tables.Decal
    const e = this.entities[index]
    const at = RECORD.FLOATS * index
    const color = store.color[e]
    const roughness = store.roughness[e]
    invertAxes(this.context.frame.transforms.matrices, 12 * e, axes)
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++)
        records[at + RECORD.AXES + 4 * i + j] = Math.min(Math.max(axes[3 * i + j], -HALF_MAX), HALF_MAX)
      records[at + RECORD.AXES + 4 * i + 3] = (store.layers[e] >>> (11 * i)) & 0x7ff
      records[at + RECORD.COLOR + i] = Math.min(color[i], HALF_MAX)
      records[at + RECORD.EMISSIVE + i] = Math.min(store.emissive[e][i], HALF_MAX)
    }
    records[at + RECORD.HIGH + 3] = Math.cos(store.maxAngle[e])
    records[at + RECORD.LOW + 3] = Math.cos(FADE_START * store.maxAngle[e])
    records[at + RECORD.COLOR + 3] = color.length === 4 ? Math.min(color[3], 1) : 1
    records[at + RECORD.EMISSIVE + 3] = roughness === 'auto' ? -1 : roughness

    const image = this.images[index]
    const texture = store.texture[e]
    records.fill(0, at + RECORD.IMAGE, at + RECORD.FLOATS)
    if (!image || !texture) return
    records[at + RECORD.IMAGE] = image.block.x
    records[at + RECORD.IMAGE + 1] = image.block.y
    records[at + RECORD.IMAGE + 2] = image.width
    records[at + RECORD.IMAGE + 3] = image.height
    for (let i = 0; i < 2; i++) {
      records[at + RECORD.REGION + i] = texture.offset[i] - Math.floor(texture.offset[i])
      records[at + RECORD.REGION + 2 + i] = texture.scale[i]
    }
    records[at + RECORD.SAMPLING] = image.block.width
    records[at + RECORD.SAMPLING + 1] = texture.filter === 'nearest' ? 1 : 0
  }
}
