import type { Pixels, Vec3 } from 'relievo'
import * as THREE from 'three'
import type { ThreeLight } from '../peers/three-lights.ts'
import { threePeer, type ThreePeer } from '../peers/three.ts'
import type { BenchScene } from '../scenes/scene.ts'

/** The biases are in texels, so that one grid suits every scene and light. */
export interface Tuning {
  bothSidesCast: boolean
  depthBias: number
  normalBias: number
}

/** 20 bias pairs, each with three.js's default of back faces casting, and with both sides. */
export const TUNINGS: Tuning[] = [false, true].flatMap((bothSidesCast) =>
  [0, 1, 2, 4, 8].flatMap((depthBias) =>
    [0, 0.4, 0.8, 1.5].map((normalBias) => ({ bothSidesCast, depthBias, normalBias })),
  ),
)

export interface ThreeShadows {
  readonly peer: ThreePeer
  /** Draws the scene matt and white, with three.js's default filter, or for null without shadows. */
  draw(tuning: Tuning | null): Pixels
}

/** three.js with `texels` texels for the light's shadow, and its frustum fitted tightly to all but the ground. */
export function threeShadows(scene: BenchScene, entity: number, size: [number, number], texels: number): ThreeShadows {
  const peer = threePeer(scene, { size, instancing: false })
  const light = peer.lights.get(entity) as ThreeLight
  const meshes = meshesOf(peer)
  const materials = [THREE.FrontSide, THREE.DoubleSide].map((side) => new THREE.MeshLambertMaterial({ side }))
  if ('decay' in light) light.decay = 0
  for (const mesh of meshes)
    mesh.material = materials[Number((mesh.material as THREE.Material).side !== THREE.FrontSide)]
  light.shadow.mapSize.setScalar(Math.round(Math.sqrt(texels / (light instanceof THREE.PointLight ? 6 : 1))))
  const { texel, depthPerMetre } = fit(peer, entity, scene.focus)
  light.shadow.autoUpdate = false
  let drawn: boolean | undefined

  return {
    peer,
    draw(tuning): Pixels {
      const { bothSidesCast, depthBias, normalBias } = tuning ?? TUNINGS[0]
      light.shadow.intensity = tuning ? 1 : 0
      materials[0].shadowSide = bothSidesCast ? THREE.DoubleSide : null
      light.shadow.needsUpdate = drawn !== bothSidesCast
      drawn = bothSidesCast
      light.shadow.bias = -depthBias * texel * depthPerMetre
      light.shadow.normalBias = normalBias * texel
      peer.render()
      return peer.readPixels()
    },
  }
}

function meshesOf({ scene }: ThreePeer): THREE.Mesh[] {
  return scene.children.filter((child): child is THREE.Mesh => child instanceof THREE.Mesh)
}

/** Fits a sun's frustum to the vertices. Returns a texel's size at the focus, and the map's depth per metre there. */
export function fit(peer: ThreePeer, entity: number, focus: Vec3): { texel: number; depthPerMetre: number } {
  const [light, meshes] = [peer.lights.get(entity) as ThreeLight, meshesOf(peer)]
  const { camera, mapSize } = light.shadow
  const { near, far } = camera
  if (camera instanceof THREE.PerspectiveCamera) {
    const distance = light.position.distanceTo(new THREE.Vector3(...focus))
    const width = 2 * distance * (light instanceof THREE.SpotLight ? Math.tan(light.angle) : 1)
    return { texel: width / mapSize.x, depthPerMetre: (near * far) / (far - near) / distance ** 2 }
  }
  const [box, point] = [new THREE.Box3(), new THREE.Vector3()]
  for (const mesh of meshes) {
    const positions = mesh.geometry.getAttribute('position')
    const isGround = positions.count === 4 && mesh === meshes[0]
    for (let i = 0; i < positions.count && !isGround; i++) {
      point.fromBufferAttribute(positions, i).applyMatrix4(mesh.matrix).applyMatrix4(camera.matrixWorldInverse)
      box.expandByPoint(point)
    }
  }
  const { min, max } = box.expandByScalar((box.max.x - box.min.x) / mapSize.x)
  Object.assign(camera, { left: min.x, right: max.x, bottom: min.y, top: max.y }).updateProjectionMatrix()
  return { texel: Math.sqrt((max.x - min.x) * (max.y - min.y)) / mapSize.x, depthPerMetre: 1 / (far - near) }
}
