import { Ball, QueryFilterFlags } from '@dimforge/rapier3d-compat'
import { addComponent, set } from 'bitecs'
import { componentsOf, type Vec3 } from 'relievo'
import type { Game } from '../game.ts'
import { add, around, clamp, DEGREE, distance, easing, lerp, mix, turn, xyz, xyzw } from '../maths.ts'
import type { Stage } from '../stage.ts'
import { drawnPosition } from './place-ball.ts'

/** From the ball to the camera. It never turns, so up on the controls is always up on the screen. */
const BOOM: Vec3 = [0, 9.2, 11]
export const BOOM_LENGTH = Math.hypot(...BOOM)

/** Metres that the camera keeps from anything solid. It is more than its near plane reaches. */
export const CLEARANCE = 0.6
const bubble = new Ball(CLEARANCE)

/** Trails the ball from behind and above, looking past it at what comes next. */
export function followBall(game: Game, stage: Stage, aspect: number, dt: number): void {
  const ball = drawnPosition(game.run)
  const { x, z } = game.body.linvel()
  const lead = add(ball, [x, 0, z], game.run.outcome === 'rolling' ? 0.3 : 0)
  // An upright screen is narrow, so the camera stands higher and further back.
  const upright = clamp((1.3 - aspect) / 0.8)
  const boom = add(BOOM, [0, 3.4, 1.4], upright)
  stage.eye = keepClear(game, mix(stage.eye, add(lead, boom), easing(dt, 0.3)), ball)
  stage.focus = mix(stage.focus, add(lead, [0, 0, -lerp(6, 5, upright)]), easing(dt, 0.3))
  aim(stage, aspect)
}

/** The title screen's view, which sways a little. */
export function showPostcard({ level: { postcard } }: Game, stage: Stage, aspect: number): void {
  stage.eye = add(postcard.from, around(0.12 * stage.seconds, 1.5))
  stage.focus = postcard.to
  aim(stage, aspect)
}

function aim({ world, camera, eye, focus }: Stage, aspect: number): void {
  const { Transform, Camera } = componentsOf(world)
  addComponent(world, camera, set(Transform, { position: eye, lookAt: focus }))
  Camera.fovY[camera] = lerp(54, 74, clamp((1.3 - aspect) / 0.8)) * DEGREE
}

/** The first place on the way from `eye` to the ball that is clear of all scenery. */
export function keepClear({ physics }: Game, eye: Vec3, ball: Vec3): Vec3 {
  const steps = Math.ceil(distance(eye, ball) / 0.05)
  for (let step = 0; step < steps; step++) {
    const place = mix(eye, ball, step / steps)
    if (!physics.intersectionWithShape(xyz(place), xyzw(turn(0)), bubble, QueryFilterFlags.EXCLUDE_DYNAMIC))
      return place
  }
  return eye
}
