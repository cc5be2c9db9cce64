import { query } from 'bitecs'
import { componentsOf, type Material } from 'relievo'
import { Wearing } from '../components.ts'
import { FINISHES, type FinishName } from '../finishes.ts'
import type { Game } from '../game.ts'
import type { Stage } from '../stage.ts'

const wardrobe = new Map<string, Material>()

/** The ball has materials of its own, apart from the pick-ups', since only it glows. */
function materialFor(finish: FinishName, radianceMaps: boolean, isBall: boolean): Material {
  const key = [finish, radianceMaps, isBall].join()
  const material = wardrobe.get(key) ?? FINISHES[finish].material(radianceMaps)
  wardrobe.set(key, material)
  return material
}

/** Gives the ball and the pick-ups their materials, and makes the ball glow as it heats. */
export function dressBall({ world, ball, run: { heat } }: Game, { radianceMaps }: Stage): void {
  const { Mesh } = componentsOf(world)
  for (const entity of query(world, [Wearing])) {
    const material = materialFor(Wearing.finish[entity], radianceMaps, entity === ball)
    Mesh.material[entity] = material
    if (entity === ball) material.emissive = [5 * heat ** 3, 0.9 * heat ** 5, 0]
  }
}
