import { query, type World } from 'bitecs'
import { componentsOf } from 'relievo'
import * as THREE from 'three'
import { panoramaOf } from './panorama.ts'

/** Gives the scene the world's environment. three.js prefilters it by itself, on first use. */
export function addEnvironment(world: World, scene: THREE.Scene): void {
  const { Environment } = componentsOf(world)
  const entity = query(world, [Environment]).at(0)
  const map = entity === undefined ? null : Environment.map[entity]
  if (entity === undefined || !map) return
  const { width, height, data } = panoramaOf(map)
  const halves = new Uint16Array(width * height * 4).map((_, i) => {
    const [x, y] = [(i >> 2) % width, height - 1 - Math.floor(i / 4 / width)]
    return THREE.DataUtils.toHalfFloat(i % 4 === 3 ? 1 : Math.min(65504, data[(y * width + x) * 3 + (i % 4)]))
  })
  const texture = new THREE.DataTexture(halves, width, height, THREE.RGBAFormat, THREE.HalfFloatType)
  texture.mapping = THREE.EquirectangularReflectionMapping
  texture.minFilter = texture.magFilter = THREE.LinearFilter
  texture.needsUpdate = true
  scene.environment = texture
  scene.background = Environment.background[entity] ? texture : null
  scene.environmentIntensity = scene.backgroundIntensity = Environment.intensity[entity]
  scene.environmentRotation.y = scene.backgroundRotation.y = Environment.rotation[entity]
}
