// Skinning. Joints are entities like any other. A glTF model brings its own, and playClip moves them.

import { addEntity, set } from 'bitecs'
import { componentsOf, createGeometry, sphere, standardMaterial } from 'relievo'
import type { Stage, Update } from '../stage.ts'

export default function ({ world }: Stage): Update {
  const { Transform, Mesh, Skin, ChildOf } = componentsOf(world)
  const joints = [addEntity(world, Transform)]
  for (let i = 1; i < 5; i++)
    joints.push(addEntity(world, set(Transform, { position: [0, 0.5, 0] }), ChildOf(joints[i - 1])))
  const inverseBindMatrices = Float32Array.from(
    joints.flatMap((_, i) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -0.5 * i, 0, 1]),
  )

  // A ball drawn out to 2.5 m. Each vertex follows the two joints that it lies between.
  const { positions, normals, indices } = sphere({ radius: 0.25 })
  const stretched = positions.map((value, i) => (i % 3 === 1 ? 5 * value + 1.25 : value))
  const along = [...stretched].filter((_, i) => i % 3 === 1).map((y) => Math.min(Math.max(2 * y, 0), 3.999))
  const geometry = createGeometry({
    positions: stretched,
    normals,
    indices,
    joints: along.flatMap((at) => [Math.floor(at), Math.floor(at) + 1, 0, 0]),
    weights: along.flatMap((at) => [1 - (at % 1), at % 1, 0, 0]),
  })
  const material = standardMaterial({ baseColor: [0.35, 0.05, 0.45], roughness: 0.3 })
  addEntity(world, set(Mesh, { geometry, material }), set(Skin, { skeleton: { joints, inverseBindMatrices } }))

  return (seconds) => joints.forEach((joint, i) => (Transform.qz[joint] = 0.25 * Math.sin(2 * seconds - i)))
}
