import type { Frame } from '../../src/frame/frame.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { Problems } from '../../src/runtime/problems.ts'
import type { DecalList } from './decal-list.ts'
import { DecalGrid } from './grid.ts'
import { MOST_DECALS, RECORD, TABLE } from './layout.ts'

const SIDE = TABLE.DECAL_TABLE_SIDE
const ROW_FLOATS = 4 * SIDE
const RECORDS_AT = 4 * TABLE.DECAL_FIRST_RECORD
/** Metres from the camera. A half float holds no more. */
const FARTHEST = 60_000
/** Veltkamp's factor, which rounds a double to a half float's 11 bits. */
const SPLITTER = 2 ** 42 + 1

/** The decals that one camera can see, binned, and uploaded to the corner of the atlas. */
export class DecalTable {
  readonly grid = new DecalGrid()
  /** The uniforms of decals/paint.glsl. */
  readonly viewFromWorld = new Float32Array(16)
  readonly lens = new Float32Array(4)
  readonly depths = new Float32Array(3)

  private readonly data = new Float32Array(SIDE * ROW_FLOATS)
  private readonly uploaded = new Float32Array(this.data.length)
  private uploadedTo: GpuTexture | null = null
  private uploadedRows = 0
  private readonly seen = new Uint32Array(MOST_DECALS)
  private readonly box = new Float64Array(6)

  constructor(
    private readonly list: DecalList,
    private readonly problems: Problems,
  ) {}

  update(frame: Frame): void {
    const { camera } = frame
    const { grid, lens, depths } = this
    const count = this.cull(frame)
    for (let i = 0; i < count; i++) this.write(frame, i, this.seen[count - 1 - i])
    if (count > 0) this.upload(grid.build(count, camera, this.data, RECORDS_AT + RECORD.FLOATS * count))
    this.viewFromWorld.set(camera.center.viewFromWorld)
    lens[0] = camera.halfWidth * camera.margin
    lens[1] = camera.halfHeight
    lens[2] = camera.orthographic ? 0 : 1
    lens[3] = camera.spread
    depths[0] = camera.focus
    // With no decal in view, every surface lies before the first slice.
    depths[1] = count > 0 ? grid.span[0] : 1e30
    depths[2] = count > 0 ? grid.span[1] : 1
  }

  /** Fills `seen`, topmost first. */
  private cull({ transforms: { matrices }, frustum, camera }: Frame): number {
    const { list, box, seen } = this
    let count = 0
    for (let index = list.count - 1; index >= 0; index--) {
      let away = 0
      for (let i = 0, row = 12 * list.entities[index]; i < 3; i++, row += 4) {
        box[i] = matrices[row + 3]
        box[3 + i] = (Math.abs(matrices[row]) + Math.abs(matrices[row + 1]) + Math.abs(matrices[row + 2])) / 2
        away = Math.max(away, Math.abs(box[i] - camera.center.origin[i]))
      }
      if (away > FARTHEST || !frustum.touchesBox(box, 0)) continue
      if (count === MOST_DECALS) {
        this.problems.warning(`A camera sees over ${MOST_DECALS} decals. The oldest are left out.`)
        break
      }
      seen[count++] = index
    }
    return count
  }

  private write({ transforms: { matrices }, camera }: Frame, decal: number, index: number): void {
    const { data, list, box } = this
    const { boxes } = this.grid
    const { origin, viewFromWorld: v } = camera.center
    const at = RECORDS_AT + RECORD.FLOATS * decal
    const m = 12 * list.entities[index]
    for (let i = 0; i < RECORD.FLOATS; i++) data[at + i] = list.records[RECORD.FLOATS * index + i]
    for (let i = 0; i < 3; i++) {
      const position = (box[i] = matrices[m + 4 * i + 3] - origin[i])
      const split = position * SPLITTER
      const high = Math.abs(position) < 1e-3 ? 0 : split - (split - position)
      data[at + RECORD.HIGH + i] = high
      data[at + RECORD.LOW + i] = (position - high) * TABLE.DECAL_LOW_SCALE
    }
    for (let i = 0; i < 3; i++) {
      let half = 0
      for (let j = m; j < m + 3; j++)
        half += Math.abs(v[i] * matrices[j] + v[4 + i] * matrices[j + 4] + v[8 + i] * matrices[j + 8]) / 2
      boxes[6 * decal + i] = (v[i] * box[0] + v[4 + i] * box[1] + v[8 + i] * box[2]) * (i === 2 ? -1 : 1)
      boxes[6 * decal + 3 + i] = half
    }
    // A smooth edge reaches a little past the box.
    const depth = camera.orthographic ? 1 : Math.abs(boxes[6 * decal + 2]) + boxes[6 * decal + 5]
    for (let i = 3; i < 6; i++) boxes[6 * decal + i] += (2 * camera.halfHeight * depth) / camera.height
  }

  private upload(floats: number): void {
    const { data, uploaded } = this
    const texture = this.list.atlas.texture as GpuTexture
    const rows = Math.ceil(floats / ROW_FLOATS)
    let changed = texture !== this.uploadedTo || rows > this.uploadedRows
    for (let i = 0; i < floats && !changed; i++) changed = uploaded[i] !== data[i]
    if (!changed) return
    texture.writeRect(data, 0, 0, SIDE, rows)
    for (let i = 0; i < rows * ROW_FLOATS; i++) uploaded[i] = data[i]
    this.uploadedTo = texture
    this.uploadedRows = rows
  }
}
