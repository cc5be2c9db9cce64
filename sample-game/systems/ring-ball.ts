import { addComponent, addEntity, set, type World } from 'bitecs'
import { componentsOf, type Vec3 } from 'relievo'
import { PALETTE } from '../art/palette.ts'
import { BALL_RADIUS, type Game } from '../game.ts'
import { add, clamp, mix, times, TURN } from '../maths.ts'
import type { Stage } from '../stage.ts'
import { drawnPosition } from './place-ball.ts'

const RADIUS = 1.65 * BALL_RADIUS
const POINTS = 40

/** The ring that shows the ball's heat. It is in the scene, so every view of a 3D display has it at the ball's depth. */
export interface Ring {
  track: number
  fill: number
}

/** Clockwise from the top, as seen along −Z. */
function arc(share: number): Vec3[] {
  return Array.from({ length: POINTS + 1 }, (_, i) => {
    const angle = (TURN * share * i) / POINTS
    return [RADIUS * Math.sin(angle), RADIUS * Math.cos(angle), 0]
  })
}

export function createRing(world: World): Ring {
  const { Line } = componentsOf(world)
  return {
    track: addEntity(world, set(Line, { points: arc(1), width: 0.17, onTop: true, order: 1, visible: false })),
    fill: addEntity(world, set(Line, { width: 0.11, onTop: true, order: 2, visible: false })),
  }
}

export function ringBall({ world, run }: Game, { ring: { track, fill }, focus, eye }: Stage): void {
  const { Transform, Line } = componentsOf(world)
  const position = drawnPosition(run)
  const lookAt = add(position, add(focus, eye, -1))
  const opacity = run.outcome === 'rolling' ? clamp(14 * run.heat) : 0
  for (const line of [track, fill]) {
    addComponent(world, line, set(Transform, { position, lookAt }))
    Line.visible[line] = opacity > 0
  }
  const color = run.exposure > 0.5 ? mix(PALETTE.flame, PALETTE.ember, run.heat) : PALETTE.gem
  Line.color[track] = [0.01, 0.015, 0.04, 0.6 * opacity]
  Line.color[fill] = [...times(color, 1.1), opacity]
  Line.points[fill] = arc(run.heat)
}
