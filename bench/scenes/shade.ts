import { init } from '@dimforge/rapier3d-compat'
import { createWorld } from 'bitecs'
import { noon } from '../../sample-game/levels/noon.ts'
import { loadLevel } from '../../sample-game/load-level.ts'
import { present } from '../../sample-game/present.ts'
import { applySettings, DEFAULT_SETTINGS } from '../../sample-game/settings.ts'
import { createStage, setMood } from '../../sample-game/stage.ts'
import { followBall } from '../../sample-game/systems/follow-ball.ts'
import type { BenchScene } from './scene.ts'

/** The start of the sample game's first level, at the game's default settings. It has a sky, occlusion and bloom of its own. */
export async function shade(): Promise<BenchScene> {
  await init()
  const world = createWorld()
  const stage = createStage(world)
  const game = loadLevel(world, noon)
  setMood(stage, noon.mood)
  applySettings(stage, DEFAULT_SETTINGS, noon)
  present(game, stage, 0)
  followBall(game, stage, 3 / 4, Infinity)
  return { world, camera: stage.camera, sun: stage.sun, focus: game.start, lamp: stage.eye }
}
