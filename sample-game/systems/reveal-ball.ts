import { addComponent, hasComponent, query, removeComponent, set, type World } from 'bitecs'
import { componentsOf, raycast, type Vec3 } from 'relievo'
import { Piece, PIECE_LAYER } from '../components.ts'
import { BALL_RADIUS, type Game } from '../game.ts'
import { add, clamp, distance, unit } from '../maths.ts'
import { drawnPosition } from './place-ball.ts'

/** How much is left of what hides the ball. */
const GHOST = 0.22
const SECONDS_TO_FADE = 0.2
/** A piece stays faded for this long after the ball has left it, so that it does not flicker. */
const SECONDS_HELD = 0.25

/** Points of the ball that should be seen, in radii. None is low, where grass would hide it. */
const TARGETS: Vec3[] = [
  [0, 0, 0],
  [0, 0.7, -0.5],
  [-0.8, 0.1, 0],
  [0.8, 0.1, 0],
  [0, -0.3, 0.6],
]
/** The most faces that one ray is followed through. */
const MOST_FACES = 24

/** Fades the pieces of scenery that hide the ball from `eye`, and brings back the others. With no eye, none fades. */
export function revealBall({ world, run }: Game, eye: Vec3 | null, dt: number): void {
  const { Tint } = componentsOf(world)
  const hiding = eye ? piecesHiding(world, drawnPosition(run), eye) : []
  for (const entity of query(world, [Piece])) {
    Piece.secondsHeld[entity] = hiding.includes(Piece.id[entity]) ? SECONDS_HELD : Piece.secondsHeld[entity] - dt
    const change = ((Piece.secondsHeld[entity] > 0 ? -1 : 1) * dt) / SECONDS_TO_FADE
    const isFaded = hasComponent(world, entity, Tint)
    const opacity = clamp((isFaded ? Tint.opacity[entity] : 1) + change, GHOST, 1)
    // The shadow is the rule of the game, so it stays whole.
    if (opacity < 1) addComponent(world, entity, set(Tint, { opacity, keepShadow: true }))
    else if (isFaded) removeComponent(world, entity, Tint)
  }
}

/** The ids of the pieces that stand before two or more of the targets. A rope or a pole hides too little to count. */
function piecesHiding(world: World, ball: Vec3, eye: Vec3): number[] {
  const crossed = TARGETS.flatMap((offset, i) => [
    ...piecesBetween(world, eye, add(ball, offset, BALL_RADIUS), i === 0),
  ])
  return crossed.filter((id, i) => crossed.indexOf(id) < i)
}

function piecesBetween(world: World, eye: Vec3, target: Vec3, refresh: boolean): Set<number> {
  const direction = unit(add(target, eye, -1))
  const ids = new Set<number>()
  let [from, maxDistance] = [eye, distance(eye, target)]
  for (let faces = 0; faces < MOST_FACES && maxDistance > 0; faces++) {
    const hit = raycast(world, from, direction, { maxDistance, layers: PIECE_LAYER, refresh: refresh && faces === 0 })
    if (!hit) break
    ids.add(Piece.id[hit.entity])
    from = add(hit.position, direction, 0.05)
    maxDistance -= hit.distance + 0.05
  }
  return ids
}
