import { addComponent, addEntity, createWorld, set, type World } from 'bitecs'
import { componentsOf, type MeshFields, type TransformFields, type Vec3 } from 'relievo'

/** A world with meshes, a camera and a shadowed sun. A suite adds the environment and the effects that it measures. */
export interface BenchScene {
  readonly world: World
  readonly camera: number
  readonly sun: number
  /** The point that the camera looks at. */
  readonly focus: Vec3
  /** A place in the open, above the focus, for a spot or point light. */
  readonly lamp: Vec3
}

/** A scene that has no meshes yet. */
export function emptyScene(view: { eye: Vec3; focus: Vec3; lamp: Vec3 }): BenchScene {
  const world = createWorld()
  const { Transform, Camera, DirectionalLight, Shadow } = componentsOf(world)
  const [camera, sun] = [addEntity(world), addEntity(world)]
  addComponent(world, camera, set(Transform, { position: view.eye, lookAt: view.focus }))
  addComponent(world, camera, set(Camera, { near: 0.1, far: 100 }))
  addComponent(world, sun, set(DirectionalLight, { intensity: 3 }))
  addComponent(world, sun, Shadow)
  const scene = { world, camera, sun, focus: view.focus, lamp: view.lamp }
  aimSun(scene, 40)
  return scene
}

/** Puts the sun at an angle above the horizon, and at an azimuth from +Z towards +X. */
export function aimSun({ world, sun }: BenchScene, elevationDegrees: number, azimuthDegrees = 65): void {
  const [up, around] = [(elevationDegrees * Math.PI) / 180, (azimuthDegrees * Math.PI) / 180]
  const position = [Math.cos(up) * Math.sin(around), Math.sin(up), Math.cos(up) * Math.cos(around)]
  addComponent(world, sun, set(componentsOf(world).Transform, { position, lookAt: [0, 0, 0] }))
}

export function addMesh(world: World, mesh: Partial<MeshFields>, transform: Partial<TransformFields> = {}): number {
  const { Transform, Mesh } = componentsOf(world)
  const entity = addEntity(world)
  addComponent(world, entity, set(Transform, transform))
  addComponent(world, entity, set(Mesh, mesh))
  return entity
}
