import type { RigidBody, World as Physics } from '@dimforge/rapier3d-compat'
import type { World } from 'bitecs'
import type { Vec2, Vec3 } from 'relievo'
import type { Level } from './level.ts'

/** Seconds of one step of the simulation. */
export const STEP = 1 / 60
export const BALL_RADIUS = 0.45

/** A level that has been built, and the attempt at it. The rules need no browser, so tests play it in Node. */
export interface Game {
  readonly world: World
  readonly physics: Physics
  readonly level: Level
  readonly ball: number
  readonly body: RigidBody
  /** The entity that glows in the gate once it is open. */
  readonly veil: number
  readonly start: Vec3
  readonly gate: Vec3
  /** Where the player wants to roll, as `[x, z]`, at most 1 long. */
  steering: Vec2
  run: Run
}

/** One attempt at a level. */
export interface Run {
  outcome: 'rolling' | 'won' | 'burnt'
  seconds: number
  /** Real time that has passed but is less than a step. */
  leftover: number
  /** The ball's centre after the last step, and after the one before. */
  position: Vec3
  previous: Vec3
  /** The share of the ball that harmful light reaches. */
  exposure: number
  /** At 1 the ball is lost. */
  heat: number
  gemsLeft: number
  /** Where the ball returns to if it falls into the sea. */
  refuge: Vec3
  /** Seconds that it has been below the floors. */
  overboard: number
  /** What has happened since the last frame, for sounds, sparks and messages. */
  events: GameEvent[]
}

export interface GameEvent {
  kind: 'gem' | 'finish' | 'bump' | 'splash' | 'gateOpen' | 'gateShut' | 'won' | 'burnt'
  at: Vec3
}

export function newRun(level: Level, start: Vec3): Run {
  return {
    outcome: 'rolling',
    seconds: 0,
    leftover: 0,
    position: start,
    previous: start,
    exposure: 0,
    heat: 0,
    gemsLeft: level.gems.length,
    refuge: start,
    overboard: 0,
    events: [],
  }
}

export function announce({ run }: Game, kind: GameEvent['kind'], at = run.position): void {
  run.events.push({ kind, at })
}
