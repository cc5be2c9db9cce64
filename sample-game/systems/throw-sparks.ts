import { addComponent, addEntity, set, type World } from 'bitecs'
import { componentsOf, emitParticles, particlePresets, type Color, type ParticlePreset } from 'relievo'
import { PALETTE } from '../art/palette.ts'
import type { Game, GameEvent } from '../game.ts'
import { add, times } from '../maths.ts'
import type { Stage } from '../stage.ts'
import { drawnPosition } from './place-ball.ts'

const glitter = (color: Color): ParticlePreset => ({
  ...particlePresets.sparks,
  lifetime: [0.5, 1.2],
  speed: [3, 8],
  spread: 1.5,
  gravity: [0, -6, 0],
  drag: 1.8,
  size: [0.26, 0.18, 0.04],
  blend: 'alpha',
  color: [
    [...times(color, 4), 1],
    [...times(color, 2), 1],
    [...color, 0],
  ],
})

const LOOKS = {
  cool: glitter(PALETTE.gem),
  white: glitter(PALETTE.plaster),
  ember: { ...glitter(PALETTE.ember), speed: [1.5, 5], spread: 0.9 },
  spray: { ...glitter(times(PALETTE.plaster, 0.3)), speed: [5, 11], spread: 0.35, gravity: [0, -14, 0], drag: 0.5 },
} satisfies Record<string, ParticlePreset>

/** An emitter for each look. It is moved to wherever it is wanted. */
export type Emitters = Record<keyof typeof LOOKS, number>

const BURSTS: Partial<Record<GameEvent['kind'], [keyof Emitters, count: number]>> = {
  gem: ['cool', 40],
  finish: ['white', 45],
  splash: ['spray', 90],
  gateOpen: ['cool', 120],
  won: ['cool', 300],
  burnt: ['ember', 220],
}

export function createEmitters(world: World): Emitters {
  const { Particles } = componentsOf(world)
  const entries = Object.entries(LOOKS).map(([name, look]) => [
    name,
    addEntity(world, set(Particles, { ...look, rate: 0 })),
  ])
  return Object.fromEntries(entries) as Emitters
}

/** A burst for each event, and embers from a ball that is hot. */
export function throwSparks({ world, run }: Game, { emitters }: Stage): void {
  const { Transform, Particles } = componentsOf(world)
  for (const { kind, at } of run.events) {
    const burst = BURSTS[kind]
    if (!burst) continue
    addComponent(world, emitters[burst[0]], set(Transform, { position: at }))
    emitParticles(world, emitters[burst[0]], burst[1])
  }
  addComponent(world, emitters.ember, set(Transform, { position: add(drawnPosition(run), [0, 0.3, 0]) }))
  Particles.rate[emitters.ember] = run.outcome === 'rolling' ? 70 * run.exposure * run.heat ** 2 : 0
}
