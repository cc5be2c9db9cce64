import { addComponent, set } from 'bitecs'
import { componentsOf, updateSky } from 'relievo'
import { shaftShader } from '../art/materials.ts'
import type { Game } from '../game.ts'
import { times } from '../maths.ts'
import type { Stage } from '../stage.ts'

/** Moves the sky, and the light and its shafts with it. By night the light is the moon's, from the opposite side. */
export function moveSun({ world, level }: Game, stage: Stage, seconds: number): void {
  const [x, y, z] = level.sun(seconds)
  const { haze, clouds, sunHeight } = level.mood
  updateSky(stage.sky, { sunDirection: [x, y * sunHeight, z], haze, clouds, cloudDrift: 0.012 * stage.seconds })
  shaftShader.uniforms.lean = [x / y, z / y]
  const position = times([x, y, z], Math.sign(y))
  addComponent(world, stage.sun, set(componentsOf(world).Transform, { position, lookAt: [0, 0, 0] }))
}
