import { grown } from '../../../src/base/grow.ts'
import { MAX_PARTICLES } from '../../../src/components/bursts.ts'

export const PAGE_PARTICLES = 32
/** Metres. An emitter's pages that start within this of each other are sorted as one thing. */
export const NEARBY = 0.5
/** A particle's position and time of birth, then its velocity and its lifetime. */
export const PARTICLE_FLOATS = 8
export const PAGE_FLOATS = PAGE_PARTICLES * PARTICLE_FLOATS

/**
 * Particles that one emitter bore one after another. Their places and times of birth are stored relative to the
 * page's own, so that 32-bit floats hold them anywhere in the world and after any time.
 */
export class Page {
  count = 0
  /** How many particles the emitter had borne before this page's first. */
  firstSerial = 0
  readonly origin = new Float64Array(3)
  /** On the emitter's clock. */
  bornAt = 0
  diesAt = 0
  longestLife = 0
  /** The least and then the greatest of the three coordinates of a birth, and then the same of its velocity. */
  readonly extremes = new Float64Array(12)
  /** Rises with each particle that is written to it. */
  revision = 0

  constructor(readonly slot: number) {}
}

/** The pages of all of a world's emitters. */
export class Pages {
  data = new Float32Array(0)
  /** By slot. */
  readonly all: Page[] = []
  /** Set when a particle found no room. */
  overflowed = false

  private readonly free: Page[] = []
  private freeCount = 0

  /** An empty page, or null if the world has all the particles that it may. */
  take(): Page | null {
    if (this.freeCount > 0) return this.free[--this.freeCount]
    const slot = this.all.length
    if (slot * PAGE_PARTICLES >= MAX_PARTICLES) {
      this.overflowed = true
      return null
    }
    this.data = grown(this.data, (slot + 1) * PAGE_FLOATS)
    return (this.all[slot] = new Page(slot))
  }

  release(page: Page): void {
    page.count = 0
    this.free[this.freeCount++] = page
  }
}
