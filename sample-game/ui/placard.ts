import { addComponent, addEntity, removeEntity, set, type World } from 'bitecs'
import { componentsOf } from 'relievo'
import type { Stage } from '../stage.ts'
import { BOOM_LENGTH } from '../systems/follow-ball.ts'
import { screenAsText } from './menus.ts'

// A quilt has a tile for each of its many views, and the page can lie over only all of them at once. So the style
// sheet hides the HUD and the menus, and their words go on a placard in the scene, at the depth of the display's glass.

let placard: number | null = null

/** Call it in each frame, once the camera is aimed. */
export function showToEveryView({ world, camera }: Stage, isQuilt: boolean, isPlaying: boolean, aspect: number): void {
  const { Transform, Text, Camera } = componentsOf(world)
  document.body.classList.toggle('quilt', isQuilt)
  if (!isQuilt) {
    if (placard !== null) removeEntity(world, placard)
    placard = null
    return
  }
  placard ??= addPlacard(world, camera)
  // It spans the view's shorter side, and keeps to the top, clear of the ball.
  const height = 2 * BOOM_LENGTH * Math.tan(Camera.fovY[camera] / 2)
  const position = [0, (isPlaying ? 0.34 : 0.25) * height, -BOOM_LENGTH] as const
  addComponent(world, placard, set(Transform, { position, scale: height * Math.min(aspect, 1) }))
  Text.value[placard] = screenAsText('Enter')
}

function addPlacard(world: World, camera: number): number {
  const { Text, ChildOf } = componentsOf(world)
  const text = { size: 0.07, maxWidth: 0.94, outline: 0.12, onTop: true, order: 3, facing: 'none' } as const
  return addEntity(world, set(Text, text), ChildOf(camera))
}
