import { Ray } from '../../../src/bvh/ray.ts'
import { BINS, binOf, directionAbout, GOLDEN, hash } from '../directions.ts'
import type { Focus } from './focus.ts'
import type { Changes, Scene } from './scene.ts'
import { attributeAt, mapAt } from './surface-color.ts'

/** A link says what a ray met, in 16 bits. Below `BINS` it is the sky in that bin; then come darkness and the surfels. */
export const DARK = BINS
export const FIRST_SURFEL = BINS + 1
export const MAX_LINKS = 0x10000
export const SURFEL_RAYS = 32

/** A surfel keeps a sample in each quarter of its cell. These are the offsets of a sample's numbers. */
export const SAMPLES = 4
export const SAMPLE = { OFFSET: 0, NORMAL: 3, COLOR: 6, EMISSIVE: 9, BODY: 12, MISFIT: 13, SIZE: 14 } as const
/** The misfit of a sample that has not been taken. */
export const EMPTY = 9

export const STATE = { FREE: 0, NEW: 1, TRACED: 2 } as const

/** Rays start this share of a surfel's size above it. */
const LIFT = 0.004
/** A surfel is about as large as its distance from the focus, over this. */
const SIZES_AWAY = 14
/** The most surfels that share a key because they cannot see each other. */
const MAX_TWINS = 6

/**
 * Patches of surface, in which rays' hits are merged by cell, facing and material. Each casts rays of its own at other
 * surfels and the sky, so light can bounce any number of times with no further ray.
 */
export class Surfels {
  /** One more than the highest link in use. */
  end = FIRST_SURFEL
  readonly states = new Uint8Array(MAX_LINKS)
  /** 1 where the samples have changed since the surfel was lit. */
  readonly unlit = new Uint8Array(MAX_LINKS)
  /** The first hit, lifted off its surface. */
  readonly positions = new Float64Array(MAX_LINKS * 3)
  readonly sizes = new Float32Array(MAX_LINKS)
  readonly samples = new Float32Array(MAX_LINKS * SAMPLES * SAMPLE.SIZE)
  readonly links = new Uint16Array(MAX_LINKS * SURFEL_RAYS)

  private readonly normals = new Float32Array(MAX_LINKS * 3)
  /** How far its plane is known to be free of walls. */
  private readonly clearances = new Float32Array(MAX_LINKS)
  private readonly keys = new Int32Array(MAX_LINKS * 4)
  private readonly buckets = new Uint16Array(MAX_LINKS * 2)
  private readonly next = new Uint16Array(MAX_LINKS)
  private free: number[] = []
  private readonly untraced: number[] = []
  private readonly ray = new Ray()
  private readonly sight = new Ray()
  private readonly cell = new Float64Array(3)
  private readonly texel = new Float64Array(4)

  constructor(
    private readonly scene: Scene,
    private readonly focus: Focus,
  ) {}

  /** Casts a ray whose origin and direction are set. Afterwards `ray.far` is Infinity if it reached the sky. */
  linkOf(ray: Ray): number {
    ray.far = Infinity
    return this.scene.bvh.cast(ray) ? this.merge(ray) : binOf(ray.direction)
  }

  /** Whether a ray that once made this link may now meet something else. */
  isStale(link: number, ray: Ray, changes: Changes): boolean {
    ray.far = Infinity
    if (link >= FIRST_SURFEL) {
      let squared = 0
      for (let axis = 0; axis < 3; axis++) squared += (this.positions[link * 3 + axis] - ray.origin[axis]) ** 2
      ray.far = Math.sqrt(squared) + 2 * this.sizes[link]
    }
    return changes.crossedBy(ray)
  }

  isGone(link: number): boolean {
    return link >= FIRST_SURFEL && this.states[link] === STATE.FREE
  }

  /** Removes those that lie in what changed, or whose size no longer suits their distance. Their links dangle until `recycle`. */
  prune(changes: Changes): void {
    const { states, keys, buckets, positions, sizes } = this
    buckets.fill(0)
    for (let id = FIRST_SURFEL; id < this.end; id++) {
      if (states[id] === STATE.FREE) continue
      const ratio = sizes[id] / this.idealSize(positions, id * 3)
      if (ratio < 0.7 || ratio > 2.8 || changes.near(positions, id * 3, sizes[id])) states[id] = STATE.FREE
      else this.file(id, hash(keys[id * 4], keys[id * 4 + 1], keys[id * 4 + 2], keys[id * 4 + 3]))
    }
    this.free = this.free.filter((id) => states[id] === STATE.FREE)
  }

  /** Casts again the rays that dangle or cross what changed. */
  *repair(changes: Changes): Generator<void> {
    const { links, ray } = this
    const changed = changes.boxes.length > 0
    for (let id = FIRST_SURFEL; id < this.end; id++) {
      if (this.states[id] !== STATE.TRACED) continue
      for (let i = 0, at = id * SURFEL_RAYS; i < SURFEL_RAYS; i++, at++) {
        const gone = this.isGone(links[at])
        if (gone || changed) this.aim(id, i)
        if (gone || (changed && this.isStale(links[at], ray, changes))) links[at] = this.linkOf(ray)
      }
      if (id % 64 === 0) yield
    }
  }

  /** Lets pruned surfels' numbers be used again. Call it once nothing links to them. */
  recycle(): void {
    this.free = []
    for (let id = this.end - 1; id >= FIRST_SURFEL; id--) if (this.states[id] === STATE.FREE) this.free.push(id)
  }

  /** Casts the rays of the new surfels, and of those that they find in turn. */
  *traceNew(): Generator<void> {
    for (let done = 0; done < this.untraced.length; done++) {
      const id = this.untraced[done]
      this.states[id] = STATE.TRACED
      for (let i = 0; i < SURFEL_RAYS; i++) this.links[id * SURFEL_RAYS + i] = this.linkOf(this.aim(id, i))
      if (done % 16 === 0) yield
    }
    this.untraced.length = 0
  }

  private aim(id: number, index: number): Ray {
    const { ray } = this
    const bits = hash(id, 0, 0, 0)
    for (let axis = 0; axis < 3; axis++) ray.origin[axis] = this.positions[id * 3 + axis]
    const sine = Math.sqrt((index + (bits & 0xffff) / 0x10000) / SURFEL_RAYS)
    directionAbout(ray.direction, this.normals, id * 3, sine, index * GOLDEN + (bits >>> 16) / 0x10000)
    return ray
  }

  private idealSize(points: Float64Array, at: number): number {
    const { position, spacing } = this.focus
    let distance = 0
    for (let axis = 0; axis < 3; axis++) distance = Math.max(distance, Math.abs(points[at + axis] - position[axis]))
    return Math.max(spacing, distance / SIZES_AWAY)
  }

  /** Finds or makes the surfel for the hit that the scene has just reported. */
  private merge(hit: Ray): number {
    const { point, normal, body } = this.scene.bvh
    const { keys, cell } = this
    // As room runs out, new surfels are made larger.
    const used = (this.end - this.free.length) / MAX_LINKS
    const steps = Math.min(this.idealSize(point, 0) / this.focus.spacing, 1e8) * (used > 0.9 ? 4 : used > 0.7 ? 2 : 1)
    const doublings = 32 - Math.clz32(Math.ceil(steps) - 1)
    const size = this.focus.spacing * (1 << doublings)
    const ax = Math.abs(normal[0])
    const ay = Math.abs(normal[1])
    const az = Math.abs(normal[2])
    // The factors keep a wall at 45° from falling to either axis by rounding.
    const main = ay * 1.02 > ax && ay * 1.01 > az ? 1 : az * 1.01 > ax ? 2 : 0
    for (let axis = 0; axis < 3; axis++) cell[axis] = point[axis] / size + (axis === main ? 0.37 : 0)
    const x = Math.floor(cell[0]) | 0
    const y = Math.floor(cell[1]) | 0
    const z = Math.floor(cell[2]) | 0
    const kind =
      (body.body.paint << 9) | (((this.focus.power + doublings) & 63) << 3) | (main << 1) | +(normal[main] < 0)
    const bits = hash(x, y, z, kind)

    let twins = 0
    let id = this.buckets[bits & (this.buckets.length - 1)]
    for (; id !== 0; id = this.next[id]) {
      if (keys[id * 4] !== x || keys[id * 4 + 1] !== y || keys[id * 4 + 2] !== z || keys[id * 4 + 3] !== kind) continue
      if (this.seesHit(id)) break
      twins++
    }
    if (id === 0) {
      if (twins >= MAX_TWINS || used === 1) return DARK
      id = this.create(size)
      keys[id * 4] = x
      keys[id * 4 + 1] = y
      keys[id * 4 + 2] = z
      keys[id * 4 + 3] = kind
      this.file(id, bits)
    }
    this.sample(id, main, hit)
    return id
  }

  private file(id: number, bits: number): void {
    const bucket = bits & (this.buckets.length - 1)
    this.next[id] = this.buckets[bucket]
    this.buckets[bucket] = id
  }

  /** Without this test, a floor that runs under a wall would carry light from one room to the next. */
  private seesHit(id: number): boolean {
    const { bvh } = this.scene
    const { origin, direction } = this.sight
    const lift = this.sizes[id] * LIFT
    let squared = 0
    let height = 0
    for (let axis = 0; axis < 3; axis++) {
      origin[axis] = this.positions[id * 3 + axis]
      direction[axis] = bvh.point[axis] + bvh.normal[axis] * lift - origin[axis]
      squared += direction[axis] ** 2
      height += direction[axis] * this.normals[id * 3 + axis]
    }
    if (Math.abs(height) < lift && squared < this.clearances[id] ** 2) return true
    // On a curved or bumpy surface the straight way is blocked, so go by a point above the middle.
    this.sight.far = 1
    if (Math.abs(height) < lift) return !bvh.blocks(this.sight)
    const rise = 0.25 * Math.sqrt(squared)
    for (let axis = 0; axis < 3; axis++) {
      direction[axis] = direction[axis] / 2 + (bvh.normal[axis] + this.normals[id * 3 + axis]) * rise
    }
    if (bvh.blocks(this.sight)) return false
    for (let axis = 0; axis < 3; axis++) {
      origin[axis] += direction[axis]
      direction[axis] = bvh.point[axis] + bvh.normal[axis] * lift - origin[axis]
    }
    return !bvh.blocks(this.sight)
  }

  private create(size: number): number {
    const { bvh } = this.scene
    const { sight } = this
    const id = this.free.pop() ?? this.end++
    this.states[id] = STATE.NEW
    this.sizes[id] = size
    this.untraced.push(id)
    for (let axis = 0; axis < 3; axis++) {
      sight.origin[axis] = this.positions[id * 3 + axis] = bvh.point[axis] + bvh.normal[axis] * size * LIFT
      this.normals[id * 3 + axis] = bvh.normal[axis]
    }
    for (let i = 0; i < SAMPLES; i++) this.samples[(id * SAMPLES + i) * SAMPLE.SIZE + SAMPLE.MISFIT] = EMPTY
    sight.far = 2 * size
    for (let i = 0; i < 12; i++) {
      directionAbout(sight.direction, bvh.normal, 0, 1, i / 12)
      // Each hit shortens the ray, until nothing nearer is left.
      for (let tries = 0; tries < 4 && bvh.blocks(sight); tries++) sight.far *= tries < 3 ? 0.99 : 0
    }
    // A square corner can come this much nearer between two rays.
    this.clearances[id] = 0.68 * sight.far
    return id
  }

  /** Keeps the hit if it is much nearer the middle of its quarter than the sample that is there. */
  private sample(id: number, main: number, hit: Ray): void {
    const { samples, cell, texel } = this
    const u = 2 * (cell[(main + 1) % 3] - Math.floor(cell[(main + 1) % 3]))
    const v = 2 * (cell[(main + 2) % 3] - Math.floor(cell[(main + 2) % 3]))
    const at = (id * SAMPLES + (u < 1 ? 0 : 1) + (v < 1 ? 0 : 2)) * SAMPLE.SIZE
    const misfit = (u - Math.floor(u) - 0.5) ** 2 + (v - Math.floor(v) - 0.5) ** 2
    if (misfit + 0.03 > samples[at + SAMPLE.MISFIT]) return
    const { point, normal, body, swatches } = this.scene.bvh
    const { shape, paint } = body
    const { colors } = shape.data
    samples[at + SAMPLE.MISFIT] = misfit
    samples[at + SAMPLE.BODY] = body.id
    mapAt(texel, paint.colorMap, swatches, shape, hit)
    for (let c = 0; c < 3; c++) {
      samples[at + SAMPLE.OFFSET + c] = point[c] + normal[c] * this.sizes[id] * LIFT - this.positions[id * 3 + c]
      samples[at + SAMPLE.NORMAL + c] = normal[c]
      samples[at + SAMPLE.COLOR + c] = texel[c] * (colors ? attributeAt(shape, hit, colors, 4, c) : 1)
    }
    mapAt(texel, paint.emissiveMap, swatches, shape, hit)
    for (let c = 0; c < 3; c++) samples[at + SAMPLE.EMISSIVE + c] = hit.front ? texel[c] : 0
    this.unlit[id] = 1
  }
}
