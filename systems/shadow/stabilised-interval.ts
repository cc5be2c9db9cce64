/** A first fit leaves this much room, so that a small movement needs no new one. */
const FIRST_ROOM = 1.01
/** A span that was outgrown is likely to be so again, and gets more. */
const LATER_ROOM = 1.15
/** A span this many times as long as it should be is fitted afresh. */
const MOST_WASTE = 1.7

/**
 * One axis of a map. It stays as it is for as long as it covers what is needed, and then moves by whole texels,
 * so that edges do not crawl and a cached map stays good. Only a change of length shows.
 */
export class StabilisedInterval {
  start = 0
  length = 0

  /** What `update` must cover. */
  from = 0
  to = 0
  /** A length that would do however the camera turned. */
  stableExtent = 0
  /** Nothing beyond these will be needed, so spare length goes to the other side. */
  least = -Infinity
  most = Infinity

  /** A filter reaches `border` texels past what is needed. */
  update(texels: number, border: number): void {
    const { from, to } = this
    const usable = 1 - (2 * border + 1) / texels
    const wanted = Math.max(to - from, this.stableExtent) / usable
    const edge = (border * this.length) / texels
    const covered = from >= this.start + edge && to <= this.start + this.length - edge
    // A span that only just holds all there is would have to move again and again.
    const cramped = !covered && this.most - this.least <= this.stableExtent && wanted > 0.95 * this.length
    const outgrown = cramped || to - from >= usable * this.length
    const refit = outgrown || this.length > MOST_WASTE * wanted
    if (refit) this.length = wanted * (outgrown && wanted < MOST_WASTE * this.length ? LATER_ROOM : FIRST_ROOM)
    else if (covered) return

    const texel = this.length / texels
    const half = Math.min(usable * this.length, this.most - this.least) / 2
    const start = Math.max(Math.min((from + to) / 2, this.most - half), this.least + half) - this.length / 2
    this.start = refit ? start : this.start + texel * Math.round((start - this.start) / texel)
  }
}
