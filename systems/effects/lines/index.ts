import { grown } from '../../../src/base/grow.ts'
import type { Vec3 } from '../../../src/base/vectors.ts'
import { debugSegments, MAX_DEBUG_SEGMENTS, SEGMENT, type DebugSegments } from '../../../src/components/debug-lines.ts'
import { MAX_ORDER } from '../../../src/components/effect-fields.ts'
import type { StrokeFields } from '../../../src/components/line.ts'
import type { Store } from '../../../src/components/store.ts'
import { ITEM, ON_TOP_ORDER } from '../items.ts'
import { colorAt, colorCount, usable } from '../records.ts'
import type { Feature } from '../shared.ts'
import { STYLE } from '../style.ts'
import { Path } from './path.ts'
import { Smoother } from './smooth.ts'
import { Strokes } from './strokes.ts'

const createPaths = (): Map<number, Path> => new Map()

/** Turns each Line, each Trail and the debug lines into strokes. */
export default class Lines extends Strokes implements Feature {
  private readonly paths = this.context.retained(createPaths)
  private readonly smoother = new Smoother()
  private trailRevision = -1
  /** For each point of the line in hand: its place in the world, and the distance to it along the line. */
  private placed = new Float64Array(0)
  /** From 0 to 1: where the point in hand is on its curves. */
  private share = 0

  advance(): void {
    const { tables, frame } = this.context
    const { Trail } = tables
    if (Trail.revision !== this.trailRevision) {
      this.trailRevision = Trail.revision
      for (const [e, { addedAt }] of this.paths) if (Trail.addedAt[e] !== addedAt) this.paths.delete(e)
      for (const e of Trail.entities) if (!this.paths.has(e)) this.paths.set(e, new Path(Trail.addedAt[e]))
    }
    for (let i = 0; i < Trail.entities.length; i++) {
      const e = Trail.entities[i]
      const path = this.paths.get(e) as Path
      path.lifetime = Trail.store.lifetime[e]
      if (usable(this.context, Trail, e)) path.advance(frame, frame.transforms.matrices, e)
      else path.count = 0
    }
  }

  write(): void {
    const { tables, world } = this.context
    const { Line, Trail } = tables
    const debug = debugSegments.get(world)
    let item = 0
    this.reset(Line.entities.length + Trail.entities.length + (debug ? 2 : 0))
    for (let i = 0; i < Line.entities.length; i++, item++) {
      const e = Line.entities[i]
      if (usable(this.context, Line, e) && Line.store.visible[e]) this.writeLine(item, e)
    }
    for (let onTop = 0; debug && onTop < 2; onTop++) this.writeDebug(item++, debug, onTop)
    if (debug) this.expire(debug)
    // Trails change length in most frames, so they go last, where that moves no other record.
    for (let i = 0; i < Trail.entities.length; i++, item++) {
      if (Trail.store.visible[Trail.entities[i]]) this.writeTrail(item, Trail.entities[i])
    }
  }

  private writeLine(item: number, e: number): void {
    const { store } = this.context.tables.Line
    const count = this.placePoints(e)
    const { placed, point } = this
    this.beginItem(item, styleOf(store, e))
    // A point is added at each key of the curves too, so that a line of two points can be thick in the middle.
    const widths = store.width[e]
    const steps = Math.max(typeof widths === 'number' ? 1 : widths.length, colorCount(store.color[e])) - 1
    const total = placed[4 * count - 1] || 1
    for (let p = 0, key = 1; p < count;) {
      const keyed = p > 0 && key < steps && (key * total) / steps < placed[4 * p + 3]
      const distance = keyed ? (key++ * total) / steps : placed[4 * p + 3]
      const back = keyed ? (placed[4 * p + 3] - distance) / (placed[4 * p + 3] - placed[4 * p - 1]) : 0
      for (let i = 0; i < 3; i++) {
        point[i] = placed[4 * p + i] + (keyed ? back * (placed[4 * p - 4 + i] - placed[4 * p + i]) : 0)
      }
      this.share = distance / total
      this.paint(store, e)
      this.addPoint()
      if (!keyed) p++
    }
    if (count > 0) this.joinPoints(store.closed[e])
    if (this.endItem(item)) this.items.show(item, this.context.tables.Line, e, this.traits)
  }

  /** Fills `placed`, and returns how many points it holds. */
  private placePoints(e: number): number {
    const { store } = this.context.tables.Line
    const m = this.context.frame.transforms.matrices
    const points = store.points[e]
    const flat = typeof points[0] === 'number'
    const given = flat ? points.length / 3 : points.length
    const count = given + (store.closed[e] && given > 2 ? 1 : 0)
    const placed = (this.placed = grown(this.placed, 4 * count))
    for (let p = 0; p < count; p++) {
      const from = (flat ? points : points[p % given]) as Vec3
      const at = flat ? 3 * (p % given) : 0
      let squared = 0
      for (let i = 0, row = 12 * e; i < 3; i++, row += 4) {
        placed[4 * p + i] = m[row] * from[at] + m[row + 1] * from[at + 1] + m[row + 2] * from[at + 2] + m[row + 3]
        if (p > 0) squared += (placed[4 * p + i] - placed[4 * p - 4 + i]) ** 2
      }
      placed[4 * p + 3] = p > 0 ? placed[4 * p - 1] + Math.sqrt(squared) : 0
    }
    return count
  }

  private writeTrail(item: number, e: number): void {
    const { store } = this.context.tables.Trail
    const path = this.paths.get(e) as Path
    if (path.count < 2) return
    this.smoother.smooth(path.points, path.count)
    const { time, lifetime } = path
    const { points, count } = this.smoother
    this.beginItem(item, styleOf(store, e))
    for (let p = 0; p < count; p++) {
      for (let i = 0; i < 3; i++) this.point[i] = points[4 * p + i]
      this.share = lifetime > 0 ? Math.min(Math.max(time - points[4 * p + 3], 0) / lifetime, 1) : 1
      this.paint(store, e)
      if (store.fade[e]) this.point[7] *= 1 - this.share
      this.addPoint()
    }
    this.joinPoints(false)
    if (this.endItem(item)) this.items.show(item, this.context.tables.Trail, e, this.traits)
  }

  /** Gives the point in hand its width and its colour. */
  private paint(store: Store<StrokeFields>, e: number): void {
    const { point, share } = this
    const widths = store.width[e]
    if (typeof widths === 'number') point[3] = widths
    else {
      const at = share * (widths.length - 1)
      point[3] = widths[Math.floor(at)] + (at % 1) * (widths[Math.ceil(at)] - widths[Math.floor(at)])
    }
    const at = share * (colorCount(store.color[e]) - 1)
    const before: readonly number[] = colorAt(store.color[e], Math.floor(at))
    const after: readonly number[] = colorAt(store.color[e], Math.ceil(at))
    for (let i = 0; i < 4; i++) {
      const from = i < before.length ? before[i] : 1
      point[4 + i] = from + (at % 1) * ((i < after.length ? after[i] : 1) - from)
    }
  }

  private writeDebug(item: number, { data, count }: DebugSegments, onTop: number): void {
    const { point, items } = this
    this.beginItem(item, STYLE.PIXELS)
    for (let at = 0; at < SEGMENT.LENGTH * count; at += SEGMENT.LENGTH) {
      if (data[at + SEGMENT.ON_TOP] !== onTop) continue
      point[3] = data[at + SEGMENT.WIDTH]
      for (let end = at; end <= at + SEGMENT.END; end += SEGMENT.END) {
        for (let i = 0; i < SEGMENT.END; i++) point[i < SEGMENT.COLOR ? i : i + 1] = data[end + i]
        this.addPoint()
      }
      this.joinPoints(false)
    }
    if (!this.endItem(item)) return
    items.kinds |= items.traits[item] = this.traits | (onTop ? ITEM.ON_TOP : 0)
    items.layers[item] = -1
    items.orders[item] = MAX_ORDER + onTop * ON_TOP_ORDER
  }

  /** Drops the debug lines whose time is up. The frames that `ready` draws do not use them up. */
  private expire(debug: DebugSegments): void {
    const { frame, problems } = this.context
    const { data, count } = debug
    if (count === MAX_DEBUG_SEGMENTS) problems.warning(`Only the first ${count} debug lines of a frame are drawn.`)
    if (frame.blocking) return
    debug.count = 0
    for (let at = 0; at < SEGMENT.LENGTH * count; at += SEGMENT.LENGTH) {
      data[at + SEGMENT.SECONDS] -= Math.max(frame.dt, 0)
      if (data[at + SEGMENT.SECONDS] > 0) data.copyWithin(SEGMENT.LENGTH * debug.count++, at, at + SEGMENT.LENGTH)
    }
  }
}

function styleOf(store: Store<StrokeFields>, e: number): number {
  return (store.blend[e] === 'add' ? STYLE.ADD : 0) | (store.widthUnit[e] === 'pixels' ? STYLE.PIXELS : 0)
}
