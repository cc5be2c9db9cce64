import { loadGltf, spawnGltf } from 'relievo/gltf'
import { emptyScene, type BenchScene } from './scene.ts'

/**
 * "Apartment layout of a dream house" by Maxim Lukyanov (CC BY 4.0), seen from above its walls: 178,000 triangles,
 * 12 × 11 m. It needs the real data.
 */
export async function apartment(): Promise<BenchScene> {
  const scene = emptyScene({ eye: [8.5, 10, 1.5], focus: [6.6, 0, -5.2], lamp: [6.6, 5.5, -5] })
  spawnGltf(scene.world, await loadGltf('/data/gltf/scenes/dream-apartment/dream-apartment.glb'))
  return scene
}
