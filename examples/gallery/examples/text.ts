// Text, sprites and a HUD. Labels and billboards stand in the world. With ScreenSpace they lie on the screen, in
// pixels.

import { addEntity, set } from 'bitecs'
import { componentsOf, sphere, standardMaterial } from 'relievo'
import type { Stage, Update } from '../stage.ts'

export default function ({ world }: Stage): Update {
  const { Transform, Mesh, Text, Sprite, ScreenSpace } = componentsOf(world)
  const material = standardMaterial({ baseColor: [0.1, 0.4, 0.15] })
  addEntity(
    world,
    set(Transform, { position: [0, 0.7, 0] }),
    set(Mesh, { geometry: sphere({ radius: 0.7 }), material }),
  )
  addEntity(world, set(Transform, { position: [0, 2.1, 0] }), set(Text, { value: 'Slime', size: 0.5, outline: 0.06 }))
  const health = addEntity(
    world,
    set(Transform, { position: [-0.8, 1.7, 0] }),
    set(Sprite, { color: [1, 0.05, 0.05], anchor: [0, 0.5] }),
  )
  const score = addEntity(
    world,
    set(Text, { size: 28, align: 'left', outline: 0.06 }),
    set(ScreenSpace, { anchor: [0, 0], offset: [16, 28] }),
  )

  return (seconds) => {
    Sprite.size[health] = [1.6 * (1 - ((seconds / 5) % 1)), 0.12]
    Text.value[score] = `Score ${Math.floor(10 * seconds)}`
  }
}
