export { loadGltf, type GltfOptions, type GltfSource } from './load.ts'
export type { Gltf, GltfLight, GltfNode, GltfScene, GltfSkin } from './model.ts'
export { findNode, nodesOf } from './parts.ts'
export { spawnGltf, type SpawnOptions } from './spawn.ts'
