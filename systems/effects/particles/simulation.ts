import type { World } from 'bitecs'
import { MAX_PARTICLES, waitingBursts } from '../../../src/components/bursts.ts'
import type { Context } from '../../../src/runtime/system.ts'
import { usable } from '../records.ts'
import { Emitter } from './emitter.ts'
import { Pages } from './pages.ts'

const simulations = new WeakMap<World, Simulation>()

/** A world's particles. They belong to no GPU, so they outlast a lost context. */
export class Simulation {
  pages = new Pages()
  /** The first `count` can be drawn in this frame. */
  readonly running: Emitter[] = []
  count = 0

  private readonly emitters = new Map<number, Emitter>()
  private revision = 0

  static of(world: World): Simulation {
    const simulation = simulations.get(world) ?? new Simulation()
    simulations.set(world, simulation)
    return simulation
  }

  advance(context: Context): void {
    const { world, tables, frame, problems } = context
    const { Particles } = tables
    if (Particles.revision !== this.revision) this.follow(context)
    this.count = 0
    for (let i = 0; i < Particles.entities.length; i++) {
      const emitter = this.emitters.get(Particles.entities[i]) as Emitter
      emitter.running = usable(context, Particles, emitter.entity)
      if (!emitter.running) continue
      emitter.moveTo(frame.transforms.matrices)
      this.running[this.count++] = emitter
    }
    const bursts = waitingBursts.get(world)
    if (bursts && bursts.length > 0) {
      for (const burst of bursts.splice(0)) {
        const emitter = this.emitters.get(burst.entity)
        if (emitter?.running && emitter.addedAt === burst.addedAt) emitter.burst(burst)
      }
    }
    for (let i = 0; i < this.count; i++) this.running[i].advance(frame)
    if (!this.pages.overflowed) return
    this.pages.overflowed = false
    problems.warning(
      `Particles: a world holds at most ${MAX_PARTICLES}, so some are not born. Lower a rate or a lifetime.`,
    )
  }

  private follow({ tables: { Particles } }: Context): void {
    this.revision = Particles.revision
    for (const [entity, emitter] of this.emitters) {
      if (Particles.addedAt[entity] === emitter.addedAt) continue
      emitter.clear()
      this.emitters.delete(entity)
    }
    this.running.length = 0
    if (this.emitters.size === 0) this.pages = new Pages()
    for (const entity of Particles.entities) {
      if (this.emitters.has(entity)) continue
      this.emitters.set(entity, new Emitter(entity, Particles.addedAt[entity], Particles.store, this.pages))
    }
  }
}
