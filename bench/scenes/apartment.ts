import { loadGltf, spawnGltf } from 'relievo/gltf'
import { emptyScene, type BenchScene } from './scene.ts'

/**
 * "Apartment layout of a dream house" by Maxim Lukyanov (CC BY 4.0), seen from above its walls: 178,000 triangles,
 * It needs the real data.
 */
export async function apartment(): Promise<BenchScene> {
  const scene = emptyScene({ eye: [9, 12.5, -1.8], focus: [8.6, 0.5, -7], lamp: [8.5, 5.5, -6.5] })
  spawnGltf(scene.world, await loadGltf('/data/gltf/scenes/dream-apartment/dream-apartment.glb'))
  return scene
}
