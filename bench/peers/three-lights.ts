import { hasComponent, query, type World } from 'bitecs'
import { componentsOf, worldMatrix } from 'relievo'
import * as THREE from 'three'

export type ThreeLight = THREE.DirectionalLight | THREE.SpotLight | THREE.PointLight

/** The world's lights by entity, not yet placed. Each shadow is one map of the `Shadow` component's resolution. */
export function threeLights(world: World): Map<number, ThreeLight> {
  const { DirectionalLight, SpotLight, PointLight, Shadow } = componentsOf(world)
  const lights = new Map<number, ThreeLight>()
  const reach = (range: number): number => (Number.isFinite(range) ? range : 0)
  for (const e of query(world, [DirectionalLight])) {
    lights.set(
      e,
      new THREE.DirectionalLight(new THREE.Color(...DirectionalLight.color[e]), DirectionalLight.intensity[e]),
    )
  }
  for (const e of query(world, [PointLight])) {
    const { color, intensity, range } = PointLight
    lights.set(e, new THREE.PointLight(new THREE.Color(...color[e]), intensity[e], reach(range[e])))
  }
  for (const e of query(world, [SpotLight])) {
    const { color, intensity, range, innerAngle, outerAngle } = SpotLight
    const penumbra = 1 - innerAngle[e] / outerAngle[e]
    lights.set(
      e,
      new THREE.SpotLight(new THREE.Color(...color[e]), intensity[e], reach(range[e]), outerAngle[e], penumbra),
    )
  }
  for (const [entity, light] of lights) {
    if (!hasComponent(world, entity, Shadow)) continue
    light.castShadow = true
    light.shadow.mapSize.setScalar(Shadow.resolution[entity])
    light.shadow.bias = -0.0005
    light.shadow.normalBias = 0.02
  }
  return lights
}

/** Puts a light where its entity is, with its shadow's frustum fitted tightly around `bounds`. */
export function placeLight(world: World, entity: number, light: ThreeLight, bounds: THREE.Box3): void {
  const worldFromLight = new THREE.Matrix4().fromArray(worldMatrix(world, entity))
  const ball = bounds.getBoundingSphere(new THREE.Sphere())
  light.position.setFromMatrixPosition(worldFromLight)
  if (!(light instanceof THREE.PointLight)) {
    const forward = new THREE.Vector3(0, 0, -1).transformDirection(worldFromLight)
    if (light instanceof THREE.DirectionalLight) light.position.copy(ball.center).addScaledVector(forward, -ball.radius)
    light.target.position.copy(light.position).add(forward)
    light.target.updateMatrixWorld()
  }
  const { camera } = light.shadow
  if (light instanceof THREE.DirectionalLight) {
    camera.position.copy(light.position)
    camera.lookAt(light.target.position)
    camera.updateMatrixWorld()
    const { min, max } = bounds.clone().applyMatrix4(camera.matrixWorldInverse)
    Object.assign(camera, { left: min.x, right: max.x, bottom: min.y, top: max.y, near: -max.z, far: -min.z })
  } else {
    camera.far = light.position.distanceTo(ball.center) + ball.radius
    camera.near = camera.far / 50
  }
  camera.updateProjectionMatrix()
}
