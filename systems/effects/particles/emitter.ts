import { MAX_PARTICLES, type Burst } from '../../../src/components/bursts.ts'
import type { ParticlesFields } from '../../../src/components/particles.ts'
import type { Store } from '../../../src/components/store.ts'
import { Birth } from './birth.ts'
import { NEARBY, PAGE_FLOATS, PAGE_PARTICLES, PARTICLE_FLOATS, type Page, type Pages } from './pages.ts'

/** Of a particle. Sums of different time steps differ in their last bits, and must not differ in who is born. */
const TOLERANCE = 1e-6

/** An emitter that has this many pages fills them, wherever its bursts are. */
const MOST_SPLIT_PAGES = 256

const birth = new Birth()
/** `worldFromLocal` at a birth, in rows. */
const matrix = new Float64Array(12)
const state = new Float64Array(6)

/**
 * One entity's particles. Only births are worked out here, each at its own instant within the frame: the vertex shader
 * gives a particle's state at any age in closed form. So nothing depends on the frame rate.
 */
export class Emitter {
  /** Seconds since it started. */
  time = 0
  /** The first `pageCount` are in use, oldest first. */
  readonly pages: Page[] = []
  pageCount = 0
  seed = 0
  local = false
  /** False while its values or its place are invalid. */
  running = false

  private serial = 0
  /** The particles that the rate has earned, less those that are born. */
  private owed = 0
  private bornAt = 0
  private seconds = 0
  private started = false
  private readonly before = new Float64Array(12)
  private readonly now = new Float64Array(12)

  constructor(
    readonly entity: number,
    readonly addedAt: number,
    private readonly store: Store<ParticlesFields>,
    private readonly pool: Pages,
  ) {}

  /** Takes the entity's place in this frame, from `Transforms.matrices`. */
  moveTo(matrices: Float64Array): void {
    const { before, now, store, entity } = this
    for (let i = 0; i < 12; i++) {
      before[i] = this.started ? now[i] : matrices[12 * entity + i]
      now[i] = matrices[12 * entity + i]
    }
    const local = store.space[entity] === 'local'
    if (local !== this.local) this.clear()
    this.local = local
    this.seed = ((store.seed[entity] < 0 ? entity : store.seed[entity]) % 2 ** 30) | 0
    if (!this.started && store.prewarm[entity]) {
      birth.configure(store, entity, this.seed)
      this.seconds = Math.max(birth.ranges[0], birth.ranges[1])
      this.stream()
    }
    this.started = true
  }

  burst({ count, worldFromLocal }: Burst): void {
    birth.configure(this.store, this.entity, this.seed)
    for (let i = 0; i < 12; i++) matrix[i] = worldFromLocal[4 * (i & 3) + (i >> 2)]
    if (!matrix.every(Number.isFinite)) return
    this.bornAt = this.time
    const last = this.pageCount > 0 && this.pageCount < MOST_SPLIT_PAGES ? this.pages[this.pageCount - 1] : null
    // A burst in a new place starts a page, so that it is sorted and culled on its own.
    if (last && !this.local && last.origin.some((value, i) => Math.abs(value - matrix[4 * i + 3]) > NEARBY)) {
      this.serial++
    }
    for (let i = 0; i < count; i++) this.bear()
  }

  advance(frame: { readonly dt: number }): void {
    const { pages } = this
    this.seconds = Math.max(frame.dt, 0)
    let kept = 0
    for (let i = 0; i < this.pageCount; i++) {
      if (pages[i].diesAt > this.time + this.seconds) pages[kept++] = pages[i]
      else this.pool.release(pages[i])
    }
    this.pageCount = kept
    birth.configure(this.store, this.entity, this.seed)
    this.stream()
  }

  clear(): void {
    while (this.pageCount > 0) this.pool.release(this.pages[--this.pageCount])
  }

  /** Bears the particles that are due in the next `seconds`, along the way from `before` to `now`. */
  private stream(): void {
    const { before, now, seconds, owed } = this
    const rate = this.store.rate[this.entity]
    const due = rate * seconds > 0 ? Math.max(Math.ceil(owed + rate * seconds - TOLERANCE), 0) : 0
    // After a long pause, most of those that are due have died already.
    const alive = Math.min(Math.ceil(rate * Math.max(birth.ranges[0], birth.ranges[1])) + 1, due, MAX_PARTICLES)
    const skipped = due - alive
    this.serial += skipped
    for (let i = 0; i < alive; i++) {
      const share = Math.max(skipped + i - owed, 0) / (rate * seconds)
      for (let k = 0; k < 12; k++) matrix[k] = before[k] + share * (now[k] - before[k])
      this.bornAt = this.time + share * seconds
      this.bear()
    }
    this.owed += rate * seconds - due
    this.time += seconds
  }

  /** Writes the next particle, which is born at `bornAt` and through `matrix`. */
  private bear(): void {
    const page = this.openPage()
    birth.draw(this.serial++ | 0)
    if (!page) return
    const { position: p, velocity: v } = birth
    for (let i = 0, row = 0; i < 3; i++, row += 4) {
      const offset = matrix[row + 3] - page.origin[i]
      state[i] = this.local ? p[i] : matrix[row] * p[0] + matrix[row + 1] * p[1] + matrix[row + 2] * p[2] + offset
      state[3 + i] = this.local ? v[i] : matrix[row] * v[0] + matrix[row + 1] * v[1] + matrix[row + 2] * v[2]
    }
    const { data } = this.pool
    const { extremes } = page
    const at = page.slot * PAGE_FLOATS + page.count++ * PARTICLE_FLOATS
    for (let i = 0; i < 6; i++) {
      const least = i < 3 ? i : i + 3
      data[at + (i < 3 ? i : i + 1)] = state[i]
      extremes[least] = Math.min(extremes[least], state[i])
      extremes[least + 3] = Math.max(extremes[least + 3], state[i])
    }
    data[at + 3] = this.bornAt - page.bornAt
    data[at + 7] = birth.lifetime
    page.diesAt = Math.max(page.diesAt, this.bornAt + birth.lifetime)
    page.longestLife = Math.max(page.longestLife, birth.lifetime)
    page.revision++
  }

  /** The page that the next particle belongs in. */
  private openPage(): Page | null {
    const last = this.pageCount > 0 ? this.pages[this.pageCount - 1] : null
    if (last && last.count < PAGE_PARTICLES && last.firstSerial + last.count === this.serial) return last
    const page = this.pool.take()
    if (!page) return null
    page.firstSerial = this.serial
    page.bornAt = page.diesAt = this.bornAt
    page.longestLife = 0
    for (let i = 0; i < 3; i++) page.origin[i] = this.local ? 0 : matrix[4 * i + 3]
    for (let i = 0; i < 12; i++) page.extremes[i] = i % 6 < 3 ? Infinity : -Infinity
    return (this.pages[this.pageCount++] = page)
  }
}
