import { Ray } from '../../../src/bvh/ray.ts'
import type { Emitter, Lights } from '../messages.ts'
import type { Scene } from './scene.ts'
import { EMPTY, FIRST_SURFEL, MAX_LINKS, SAMPLE, SAMPLES, STATE, SURFEL_RAYS, type Surfels } from './surfels.ts'

/** A closed room of perfect white would grow brighter without end. */
const MAX_ALBEDO = 0.95
const MAX_SWEEPS = 48
/** Sweeps end when hardly any surfel changes by more than this share. */
const TOLERANCE = 0.004

/** The light that leaves each surfel, after any number of bounces. */
export class Radiosity {
  /** RGB for each link. */
  readonly radiance = new Float32Array(MAX_LINKS * 3)
  /** What it emits, and reflects straight from the lights. */
  private readonly direct = new Float32Array(MAX_LINKS * 3)
  private readonly albedo = new Float32Array(MAX_LINKS * 3)
  private readonly ray = new Ray()
  private readonly irradiance = new Float64Array(3)
  private readonly nearby: Emitter[] = []

  constructor(
    private readonly scene: Scene,
    private readonly surfels: Surfels,
  ) {}

  /** Lights the surfels whose samples are new, or `all` of them, and bounces the light. */
  *solve(lights: Lights, all: boolean): Generator<void> {
    const { states, unlit, end } = this.surfels
    const emitters = lights.disc ? [...lights.emitters, lights.disc] : lights.emitters
    this.radiance.set(lights.sky)
    for (let id = FIRST_SURFEL; id < end; id++) {
      if (states[id] !== STATE.FREE && (all || unlit[id])) this.light(id, emitters)
      unlit[id] = 0
      if (id % 128 === 0) yield
    }
    for (let sweep = 0, moved = end; sweep < MAX_SWEEPS && moved > end / 500; sweep++) {
      moved = 0
      for (let first = FIRST_SURFEL; first < end; first += 4096) {
        moved += this.bounce(first, Math.min(first + 4096, end))
        yield
      }
    }
  }

  private light(id: number, emitters: readonly Emitter[]): void {
    const { samples, positions, sizes } = this.surfels
    const { direct, albedo, irradiance, nearby } = this
    nearby.length = 0
    for (const emitter of emitters) {
      const { position, range } = emitter
      let squared = 0
      for (let axis = 0; position && axis < 3; axis++) squared += (position[axis] - positions[id * 3 + axis]) ** 2
      if (squared < (range + 2 * sizes[id]) ** 2) nearby.push(emitter)
    }
    let count = 0
    for (let c = id * 3; c < id * 3 + 3; c++) direct[c] = albedo[c] = 0
    for (let i = 0; i < SAMPLES; i++) {
      const at = (id * SAMPLES + i) * SAMPLE.SIZE
      const placed = samples[at + SAMPLE.MISFIT] < EMPTY && this.scene.bodies.get(samples[at + SAMPLE.BODY])
      if (!placed) continue
      const { paint, body } = placed
      count++
      irradiance[0] = irradiance[1] = irradiance[2] = 0
      for (let k = 0; k < nearby.length && !paint.unlit; k++) this.addLight(nearby[k], id, at)
      for (let c = 0; c < 3; c++) {
        const color = samples[at + SAMPLE.COLOR + c] * paint.color[c] * body.tint[c]
        const reflected = paint.unlit ? 0 : Math.max(Math.min(color, MAX_ALBEDO), 0)
        const emitted = samples[at + SAMPLE.EMISSIVE + c] * paint.emissive[c] + body.tint[3 + c]
        albedo[id * 3 + c] += reflected
        direct[id * 3 + c] += emitted + (paint.unlit ? color : (reflected * irradiance[c]) / Math.PI)
      }
    }
    for (let c = id * 3; c < id * 3 + 3; c++) {
      direct[c] /= count || 1
      albedo[c] /= count || 1
    }
  }

  /** Adds one light at one sample, with the falloff that shading gives it. */
  private addLight({ position, direction, color, range, cone, shadowed }: Emitter, id: number, at: number): void {
    const { samples, positions, sizes } = this.surfels
    const { ray } = this
    let squared = 0
    let facing = 0
    let along = 0
    for (let axis = 0; axis < 3; axis++) {
      ray.origin[axis] = positions[id * 3 + axis] + samples[at + SAMPLE.OFFSET + axis]
      const toLight = (ray.direction[axis] = position ? position[axis] - ray.origin[axis] : -direction[axis])
      squared += toLight * toLight
      facing += toLight * samples[at + SAMPLE.NORMAL + axis]
      along -= toLight * direction[axis]
    }
    if (facing <= 0) return
    const distance = Math.sqrt(squared)
    let share = facing / distance
    if (position) {
      const window = Math.max(1 - (squared / range ** 2) ** 2, 0)
      const reach = window * Math.max(Math.min((along / distance) * cone[0] + cone[1], 1), 0)
      // A sample stands for an area, so a light that almost touches it must not count without bound.
      share *= reach ** 2 / Math.max(squared, sizes[id] ** 2 / 25)
    }
    ray.far = position ? 1 : Infinity
    if (share <= 0 || (shadowed && this.scene.bvh.blocks(ray, true))) return
    for (let c = 0; c < 3; c++) this.irradiance[c] += color[c] * share
  }

  /** One Gauss-Seidel pass over some surfels. It returns how many changed noticeably. */
  private bounce(first: number, end: number): number {
    const { links, states } = this.surfels
    const { radiance, direct, albedo } = this
    let moved = 0
    for (let id = first; id < end; id++) {
      if (states[id] === STATE.FREE) continue
      let r = 0
      let g = 0
      let b = 0
      for (let i = id * SURFEL_RAYS, last = i + SURFEL_RAYS; i < last; i++) {
        const from = links[i] * 3
        r += radiance[from]
        g += radiance[from + 1]
        b += radiance[from + 2]
      }
      const at = id * 3
      const before = radiance[at] + radiance[at + 1] + radiance[at + 2]
      radiance[at] = direct[at] + (albedo[at] * r) / SURFEL_RAYS
      radiance[at + 1] = direct[at + 1] + (albedo[at + 1] * g) / SURFEL_RAYS
      radiance[at + 2] = direct[at + 2] + (albedo[at + 2] * b) / SURFEL_RAYS
      const after = radiance[at] + radiance[at + 1] + radiance[at + 2]
      if (Math.abs(after - before) > TOLERANCE * after + 1e-7) moved++
    }
    return moved
  }
}
