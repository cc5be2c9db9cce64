import type { ParticlesFields } from '../../../src/components/particles.ts'
import type { Store } from '../../../src/components/store.ts'

const random = new Float64Array(7)

/** Draws a particle's first state. It depends on the seed and the particle's serial number, and on nothing else. */
export class Birth {
  /** In the emitter's own space. */
  readonly position = new Float64Array(3)
  readonly velocity = new Float64Array(3)
  lifetime = 0

  private shape: ParticlesFields['shape'] = 'point'
  private seed = 0
  private leastCosine = 1
  private outwards = false
  private readonly radii = new Float64Array(3)
  private readonly direction = new Float64Array(3)
  /** Of the lifetime, then of the speed. */
  readonly ranges = new Float64Array(4)

  /** Takes an emitter's settings. */
  configure(store: Store<ParticlesFields>, entity: number, seed: number): void {
    const radius = store.radius[entity]
    const direction = store.direction[entity]
    this.shape = store.shape[entity]
    this.seed = seed
    this.leastCosine = Math.cos(store.spread[entity])
    this.outwards = direction[0] === 0 && direction[1] === 0 && direction[2] === 0
    for (let i = 0; i < 3; i++) {
      this.radii[i] = typeof radius === 'number' ? radius : radius[i]
      this.direction[i] = direction[i]
    }
    for (let i = 0; i < 4; i++) {
      const range = i < 2 ? store.lifetime[entity] : store.speed[entity]
      this.ranges[i] = typeof range === 'number' ? range : range[i & 1]
    }
  }

  draw(serial: number): void {
    let state = scramble(scramble(this.seed) ^ serial)
    for (let i = 0; i < random.length; i++) random[i] = (state = scramble(state + i + 1)) / 2 ** 30
    this.lifetime = this.ranges[0] + random[0] * (this.ranges[1] - this.ranges[0])
    this.place()
    this.aim()
  }

  /** Evenly over the shape. It leaves the way outwards in `velocity`. */
  private place(): void {
    const { shape, position, velocity: away } = this
    const flat = shape === 'disc' || shape === 'ring'
    const height = flat ? 0 : 2 * random[1] - 1
    const around = Math.sqrt(1 - height * height)
    away[0] = shape === 'box' ? 2 * random[2] - 1 : around * Math.cos(2 * Math.PI * random[2])
    away[1] = height
    away[2] = shape === 'box' ? 2 * random[3] - 1 : around * Math.sin(2 * Math.PI * random[2])
    const reach = shape === 'sphere' ? Math.cbrt(random[3]) : shape === 'disc' ? Math.sqrt(random[3]) : 1
    for (let i = 0; i < 3; i++) position[i] = shape === 'point' ? 0 : away[i] * reach * this.radii[i]
  }

  /** Evenly over the cone. */
  private aim(): void {
    const { velocity, ranges } = this
    const axis = this.outwards ? velocity : this.direction
    const length = Math.sqrt(axis[0] * axis[0] + axis[1] * axis[1] + axis[2] * axis[2]) || 1
    const x = axis[0] / length
    const y = axis[1] / length
    const z = axis[2] / length
    const speed = ranges[2] + random[4] * (ranges[3] - ranges[2])
    const along = 1 - random[5] * (1 - this.leastCosine)
    const sine = Math.sqrt(1 - along * along)
    const u = sine * Math.cos(2 * Math.PI * random[6])
    const v = sine * Math.sin(2 * Math.PI * random[6])
    // Two directions at right angles to the axis, by the construction of Duff and others (2017).
    const sign = z < 0 ? -1 : 1
    const a = -1 / (sign + z)
    velocity[0] = speed * (along * x + u * (1 + sign * x * x * a) + v * x * y * a)
    velocity[1] = speed * (along * y + u * sign * x * y * a + v * (sign + y * y * a))
    velocity[2] = speed * (along * z - u * sign * x - v * y)
  }
}

/** An integer hash. It gives 30 bits, which the engine passes without boxing them. */
export function scramble(value: number): number {
  let x = Math.imul(value ^ (value >>> 16) ^ 0x2545f491, 0x7feb352d)
  x = Math.imul(x ^ (x >>> 15), 0x846ca68b)
  return (x ^ (x >>> 16)) >>> 2
}
