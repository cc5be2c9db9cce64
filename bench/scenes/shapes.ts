import { quat } from 'gl-matrix'
import { box, createGeometry, cylinder, plane, sphere, standardMaterial, torus, torusKnot } from 'relievo'
import type { Color, Geometry, Vec3, Vec4 } from 'relievo'
import { addMesh, emptyScene, type BenchScene } from './scene.ts'

/** Curved, thin and open shapes on a 16 m floor: what shadow maps and screen-space methods find hard. */
export function shapes(): BenchScene {
  const scene = emptyScene({ eye: [1.2, 5.2, 7.6], focus: [0, 0.1, 0], lamp: [1.5, 5, 2] })
  const put = (geometry: Geometry, baseColor: Color, position: Vec3, degrees: Vec3 = [0, 0, 0], open = false): void => {
    const material = standardMaterial({ baseColor, roughness: 0.7, doubleSided: open })
    const rotation = quat.fromEuler([0, 0, 0, 1], ...degrees) as unknown as Vec4
    addMesh(scene.world, { geometry, material }, { position, rotation })
  }
  const [grey, red, blue, sand]: Color[] = [
    [0.6, 0.6, 0.6],
    [0.75, 0.2, 0.12],
    [0.15, 0.35, 0.7],
    [0.8, 0.65, 0.35],
  ]
  put(plane({ width: 16, depth: 16 }), grey, [0, 0, 0])

  put(sphere({ radius: 0.9 }), red, [-0.3, 0.9, 0.4])
  put(torusKnot({ radius: 0.65, tube: 0.17, segments: 128, sides: 14 }), blue, [2.3, 1.1, -0.4], [0, -20, 0])
  put(torus({ radius: 0.55, tube: 0.2 }), sand, [1.4, 0.2, 2.6])
  put(cylinder({ radius: 0.5, topRadius: 0, height: 1.6 }), sand, [4.2, 0.8, -2])
  put(box({ width: 1.4, height: 1.8, depth: 1.4 }), grey, [-0.6, 0.9, -2.8], [0, 25, 0])
  put(box({ width: 0.9, height: 0.7, depth: 0.9 }), red, [0.8, 0.35, -2.6], [0, -10, 0])

  put(box({ width: 1.8, height: 1.5, depth: 0.02 }), sand, [-3.4, 0.75, -2], [0, 40, 0])
  put(box({ width: 1.5, height: 0.02, depth: 1.1 }), blue, [3.7, 0.8, 2])
  const leg = cylinder({ radius: 0.03, height: 0.8, segments: 12 })
  for (const x of [3.05, 4.35]) for (const z of [1.55, 2.45]) put(leg, grey, [x, 0.4, z])
  const pole = cylinder({ radius: 0.04, height: 2, segments: 12 })
  for (let i = 0; i < 6; i++) put(pole, grey, [1.8 + 0.35 * i, 1, -3.8])

  put(plane({ width: 1.4, depth: 1 }), blue, [-0.9, 0.55, 3.1], [35, 20, 0], true)
  put(heightField(), sand, [-3.3, 0.4, 1.5], [0, 0, 0], true)
  return scene
}

/** A wavy sheet, 3 m square. */
function heightField(): Geometry {
  const flat = plane({ width: 3, depth: 3, segments: 40 })
  const [positions, normals]: number[][] = [[], []]
  for (let i = 0; i < flat.positions.length; i += 3) {
    const [x, z] = [flat.positions[i], flat.positions[i + 2]]
    const [slopeX, slopeZ] = [0.75 * Math.cos(3 * x) * Math.cos(2 * z), -0.5 * Math.sin(3 * x) * Math.sin(2 * z)]
    const length = Math.hypot(slopeX, 1, slopeZ)
    positions.push(x, 0.25 * Math.sin(3 * x) * Math.cos(2 * z), z)
    normals.push(-slopeX / length, 1 / length, -slopeZ / length)
  }
  return createGeometry({ positions, normals, uvs: flat.uvs, indices: flat.indices })
}
