import { addComponent, set } from 'bitecs'
import { componentsOf, playClip, sphere, standardMaterial } from 'relievo'
import { loadGltf, spawnGltf } from 'relievo/gltf'
import { addMesh, emptyScene, type BenchScene } from './scene.ts'

const PIECES: readonly (readonly [name: string, x: number, z: number, degrees?: number])[] = [
  ['floor_tile_large', -2, -2],
  ['floor_wood_large', 2, -2],
  ['floor_tile_large', -2, 2],
  ['floor_tile_large', 2, 2],
  ['wall_archedwindow_gated', -2, -4],
  ['wall_shelves', 2, -4],
  ['wall_broken', -4, -2, 90],
  ['pillar', -4, -4],
  ['barrel_small_stack', 2.6, -2.4],
  ['table_medium_broken', -2.4, 1.8, 30],
  ['trunk_large_A', 2.4, 2.2, -20],
  ['coin_stack_large', -2.2, -2.2],
]

/**
 * What a 3D display is for: one corner of a dungeon through a 14° lens, with a barred window against the background, an
 * animated knight, a glowing orb, bloom and a blended bubble. The models are Kay Lousberg's KayKit (CC0). It needs the real data.
 */
export async function diorama(): Promise<BenchScene> {
  const scene = emptyScene({ eye: [12, 20, 38], focus: [0, 1.2, 0], lamp: [0, 5, 1] })
  const { world, camera } = scene
  const { Transform, Camera, Bloom } = componentsOf(world)
  addComponent(world, camera, set(Camera, { fovY: (14 * Math.PI) / 180, near: 1 }))
  addComponent(world, camera, Bloom)
  for (const [name, x, z, degrees = 0] of PIECES) {
    const half = (degrees * Math.PI) / 360
    const root = spawnGltf(world, await loadGltf(`/data/gltf/game/kaykit-dungeon/${name}.gltf.glb`))
    addComponent(world, root, set(Transform, { position: [x, 0, z], rotation: [0, Math.sin(half), 0, Math.cos(half)] }))
  }
  const knight = spawnGltf(world, await loadGltf('/data/gltf/game/kaykit-adventurers/Knight.glb'))
  playClip(world, knight, 'Walking_A')
  const geometry = sphere({ radius: 0.3 })
  addMesh(world, { geometry, material: standardMaterial({ emissive: [12, 5, 1] }) }, { position: [-2.2, 2.4, -1.5] })
  const bubble = standardMaterial({ baseColor: [0.3, 0.7, 1, 0.4], roughness: 0.1, alphaMode: 'blend' })
  addMesh(world, { geometry, material: bubble }, { position: [2.4, 1.7, 2.2], scale: [2, 2, 2] })
  return scene
}
