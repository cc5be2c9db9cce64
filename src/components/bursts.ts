import type { World } from 'bitecs'
import { complaint, number } from '../base/fields.ts'
import { tablesOf } from './tables.ts'
import { worldMatrix } from './world-matrix.ts'

/** The most particles that are alive in one world. */
export const MAX_PARTICLES = 2 ** 20

/** A world that no renderer draws, as on a server, keeps no more bursts than this. */
const MAX_WAITING = 4096

export interface Burst {
  readonly entity: number
  /** The `addedAt` of its Particles, which tells it from a later owner of the id. */
  readonly addedAt: number
  readonly count: number
  /** Column by column. */
  readonly worldFromLocal: readonly number[]
}

/** The bursts that the next frame starts. */
export const waitingBursts = /* @__PURE__ */ new WeakMap<World, Burst[]>()

/** Emits `count` particles at once, from where the entity is now. So one emitter can serve many places in one frame. */
export function emitParticles(world: World, entity: number, count: number): void {
  const { Particles } = tablesOf(world)
  if (!Particles.has(entity)) throw new Error(`emitParticles: entity ${entity} has no Particles. Add that first.`)
  const counts = number(0, { min: 0, max: MAX_PARTICLES, whole: true })
  if (!counts.accepts(count)) throw new Error(`emitParticles on entity ${entity}: ${complaint('count', counts, count)}`)
  const bursts = waitingBursts.get(world) ?? []
  waitingBursts.set(world, bursts)
  if (bursts.length === MAX_WAITING) bursts.shift()
  bursts.push({ entity, addedAt: Particles.addedAt[entity], count, worldFromLocal: worldMatrix(world, entity) })
}
