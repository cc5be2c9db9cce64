// Global illumination. One component, and nothing to bake or place: the roof hides the sky, and the sun bounces off
// the floor and walls.

import { addEntity, set, setComponent } from 'bitecs'
import { box, componentsOf, standardMaterial, type Vec3 } from 'relievo'
import type { Stage } from '../stage.ts'

export default function ({ world, sun }: Stage): void {
  const { Transform, Mesh, GlobalIllumination } = componentsOf(world)
  addEntity(world, GlobalIllumination)
  setComponent(world, sun, Transform, { position: [2, 3, 4], lookAt: [0, 0, 0] })

  const geometry = box()
  const slab = (position: Vec3, scale: Vec3, baseColor: Vec3 = [0.85, 0.85, 0.85]): number =>
    addEntity(
      world,
      set(Transform, { position, scale }),
      set(Mesh, { geometry, material: standardMaterial({ baseColor }) }),
    )
  slab([0, 0, 0], [5, 0.2, 4])
  slab([0, 2.7, 0], [5, 0.2, 4])
  slab([0, 1.35, -1.9], [5, 2.5, 0.2])
  slab([-2.4, 1.35, 0], [0.2, 2.5, 4], [0.85, 0.06, 0.04])
  slab([2.4, 1.35, 0], [0.2, 2.5, 4], [0.08, 0.6, 0.12])
  slab([-1, 0.8, -0.5], [0.9, 1.4, 0.9])
}
