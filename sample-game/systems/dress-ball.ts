import { addComponent, query, set } from 'bitecs'
import { componentsOf, type Material } from 'relievo'
import { Wearing } from '../components.ts'
import { FINISHES, type FinishName } from '../finishes.ts'
import type { Game } from '../game.ts'
import type { Stage } from '../stage.ts'

const wardrobe = new Map<string, Material>()

function materialFor(finish: FinishName, radianceMaps: boolean): Material {
  const key = [finish, radianceMaps].join()
  const material = wardrobe.get(key) ?? FINISHES[finish].material(radianceMaps)
  wardrobe.set(key, material)
  return material
}

/** Gives the ball and the pick-ups their materials, and makes the ball glow as it heats. */
export function dressBall({ world, ball, level, run: { heat } }: Game, { radianceMaps }: Stage): void {
  const { Mesh, Tint } = componentsOf(world)
  for (const entity of query(world, [Wearing]))
    Mesh.material[entity] = materialFor(Wearing.finish[entity], radianceMaps)
  const { ballBrightness: gain = 1 } = level.mood
  addComponent(world, ball, set(Tint, { color: [gain, gain, gain], emissive: [5 * heat ** 3, 0.9 * heat ** 5, 0] }))
}
