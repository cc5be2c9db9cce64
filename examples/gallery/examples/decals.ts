// Decals. Each paints whatever lies inside its box, and is lit and shadowed with it.

import { addEntity, set, setComponent } from 'bitecs'
import { box, componentsOf, createTexture, sphere } from 'relievo'
import type { Stage, Update } from '../stage.ts'

export default function ({ world }: Stage): Update {
  const { Transform, Mesh, Decal } = componentsOf(world)
  addEntity(world, set(Transform, { position: [-0.8, 0.2, 0] }), set(Mesh, { geometry: sphere({ radius: 0.9 }) }))
  addEntity(world, set(Transform, { position: [1, 0.3, 0], scale: [1, 0.6, 1] }), set(Mesh, { geometry: box() }))

  const pen = new OffscreenCanvas(256, 256).getContext('2d') as OffscreenCanvasRenderingContext2D
  Object.assign(pen, { lineWidth: 22, strokeStyle: '#d21' })
  for (const radius of [20, 65, 110]) pen.stroke(new Path2D(`M128 ${128 - radius} a${radius} ${radius} 0 1 0 1 0`))
  const target = addEntity(world, set(Decal, { texture: createTexture(pen.getImageData(0, 0, 256, 256)) }))

  return (seconds) =>
    setComponent(world, target, Transform, {
      position: [Math.sin(seconds), 0.5, 0.3],
      rotation: [-1, 0, 0, 1],
      scale: 3,
    })
}
