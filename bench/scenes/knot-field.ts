import { addComponent, set } from 'bitecs'
import { quat } from 'gl-matrix'
import { componentsOf, plane, standardMaterial, torusKnot, type StandardFields } from 'relievo'
import { addMesh, emptyScene, type BenchScene } from './scene.ts'

export interface KnotField extends BenchScene {
  /**
   * Poses the scene as it is at `seconds`: the camera circles, and all the knots or a tenth of them turn and bob.
   * Returns the entities that moved.
   */
  animate(seconds: number, share?: 'all' | 'tenth'): readonly number[]
}

const FINISHES: Partial<StandardFields>[] = [
  { baseColor: [0.8, 0.16, 0.1], roughness: 0.5 },
  { baseColor: [0.1, 0.35, 0.7], roughness: 0.3 },
  { baseColor: [0.8, 0.8, 0.75], roughness: 0.8 },
  { baseColor: [1, 0.77, 0.34], roughness: 0.35, metallic: 1 },
]

/** 100 torus knots in four materials on a floor, all in view. `triangles` is their total, met as nearly as whole steps allow. */
export function knotField({ triangles = 200_000 } = {}): KnotField {
  const scene = emptyScene({ eye: [0, 10, 15], focus: [0, -1, 0], lamp: [0, 6, 0] })
  const { world, camera, focus } = scene
  const { Transform } = componentsOf(world)
  const floor = standardMaterial({ baseColor: [0.5, 0.5, 0.48], roughness: 0.9 })
  addMesh(world, { geometry: plane({ width: 24, depth: 24 }), material: floor })

  const sides = Math.max(3, Math.round(Math.sqrt(triangles / 2000)))
  const geometry = torusKnot({
    radius: 0.36,
    tube: 0.12,
    sides,
    segments: Math.max(3, Math.round(triangles / 200 / sides)),
  })
  const materials = FINISHES.map((fields) => standardMaterial(fields))
  const knots = Array.from({ length: 100 }, (_, i) => {
    const [column, row] = [i % 10, Math.floor(i / 10)]
    const material = materials[(column + row) % materials.length]
    return addMesh(world, { geometry, material }, { position: [1.4 * (column - 4.5), 0, 1.4 * (row - 4.5)] })
  })
  const tenth = knots.filter((_, i) => i % 10 === (3 * Math.floor(i / 10)) % 10)
  const moved = { all: [...knots, camera], tenth: [...tenth, camera] }
  const turn = quat.create()

  function animate(seconds: number, share: 'all' | 'tenth' = 'all'): readonly number[] {
    for (const knot of share === 'all' ? knots : tenth) {
      quat.fromEuler(turn, 37 * knot + 20 * seconds, 61 * knot + 45 * seconds, 0)
      Transform.y[knot] = 0.7 + 0.08 * Math.sin(2 * seconds + knot)
      Transform.qx[knot] = turn[0]
      Transform.qy[knot] = turn[1]
      Transform.qz[knot] = turn[2]
      Transform.qw[knot] = turn[3]
    }
    const angle = 0.15 * Math.sin(seconds)
    addComponent(
      world,
      camera,
      set(Transform, { position: [15 * Math.sin(angle), 10, 15 * Math.cos(angle)], lookAt: focus }),
    )
    return moved[share]
  }

  animate(0)
  return { ...scene, animate }
}
