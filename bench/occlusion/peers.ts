import { N8AOPostPass } from 'n8ao'
import { EffectComposer, RenderPass } from 'postprocessing'
import * as THREE from 'three'
import { GTAOPass } from 'three/addons/postprocessing/GTAOPass.js'
import { canvasPixels } from '../harness/index.ts'
import { threeScene } from '../peers/three-scene.ts'
import type { BenchScene } from '../scenes/scene.ts'

export const PEERS = ['N8AO', 'N8AO, half resolution', 'GTAO'] as const
export type PeerName = (typeof PEERS)[number]

/** A peer's openness × 255 at each radius, one byte per pixel, top row first. All else is at the peer's defaults. */
export function peerOpenness(
  name: PeerName,
  from: BenchScene,
  [width, height]: readonly [number, number],
  radii: readonly number[],
): Uint8Array[] {
  const { scene, camera } = threeScene(from.world, from.camera, width / height)
  // Only depth and normals matter, and the truth leaves blended surfaces out.
  scene.traverse((object) => {
    if (!(object instanceof THREE.Mesh)) return
    const { transparent, side, alphaTest, map } = object.material as THREE.MeshStandardMaterial
    object.visible &&= !transparent
    object.material = new THREE.MeshBasicMaterial({ side, alphaTest, map: alphaTest > 0 ? map : null })
  })
  const renderer = new THREE.WebGLRenderer()
  renderer.setSize(width, height, false)
  renderer.outputColorSpace = THREE.LinearSRGBColorSpace
  const draw = (name === 'GTAO' ? gtao : n8ao)(renderer, scene, camera, name)
  const maps = radii.map((radius) => {
    draw(radius)
    return Uint8Array.from(canvasPixels(renderer.domElement).data.filter((_, i) => i % 4 === 0))
  })
  renderer.dispose()
  renderer.forceContextLoss()
  return maps
}

type Method = (
  renderer: THREE.WebGLRenderer,
  scene: THREE.Scene,
  camera: THREE.Camera,
  name: PeerName,
) => (radius: number) => void

const n8ao: Method = (renderer, scene, camera, name) => {
  const pass = new N8AOPostPass(scene, camera, renderer.domElement.width, renderer.domElement.height)
  Object.assign(pass.configuration, { intensity: 1, gammaCorrection: false, halfRes: name !== 'N8AO' })
  pass.setDisplayMode('AO')
  const composer = new EffectComposer(renderer, { frameBufferType: THREE.HalfFloatType })
  composer.addPass(new RenderPass(scene, camera))
  composer.addPass(pass)
  return (radius) => {
    pass.configuration.aoRadius = radius
    composer.render()
  }
}

const gtao: Method = (renderer, scene, camera) => {
  const pass = new GTAOPass(scene, camera, renderer.domElement.width, renderer.domElement.height)
  pass.output = GTAOPass.OUTPUT.Denoise
  pass.renderToScreen = true
  const unused = new THREE.WebGLRenderTarget()
  return (radius) => {
    pass.updateGtaoMaterial({ radius })
    pass.render(renderer, unused, unused, 0, false)
  }
}
