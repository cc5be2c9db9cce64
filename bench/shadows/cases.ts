import { addComponent, addEntity, query, removeEntity, set } from 'bitecs'
import { componentsOf, standardMaterial } from 'relievo'
import { apartment } from '../scenes/apartment.ts'
import { dungeon } from '../scenes/dungeon.ts'
import { aimSun, type BenchScene } from '../scenes/scene.ts'
import { shapes } from '../scenes/shapes.ts'

export const SCENES: Record<string, () => BenchScene | Promise<BenchScene>> = { shapes, dungeon, apartment }

/** The suns are named by their elevation in degrees. */
export const LIGHTS = ['sun60', 'sun25', 'sun8', 'spot', 'point']

/** Leaves only what decides a shadow, so that both engines and the ray caster see the same triangles. */
export function prepare({ world, camera, sun }: BenchScene): void {
  const { Mesh, Camera } = componentsOf(world)
  const plain = [false, true].map((doubleSided) => standardMaterial({ doubleSided }))
  for (const entity of query(world, [Mesh])) {
    const material = Mesh.material[entity]
    Mesh.visible[entity] &&= material?.alphaMode !== 'blend'
    Mesh.material[entity] = plain[Number(material?.doubleSided ?? false)]
  }
  addComponent(world, camera, set(Camera, { antialias: false, debugView: 'shadow', clearColor: [1, 1, 1] }))
  removeEntity(world, sun)
}

/** Adds one of `LIGHTS`, with a `Shadow` at its defaults. */
export function addLight(scene: BenchScene, name: string): number {
  const { world, lamp, focus } = scene
  const { Transform, DirectionalLight, SpotLight, PointLight, Shadow } = componentsOf(world)
  const light = addEntity(world)
  addComponent(world, light, Shadow)
  if (name.startsWith('sun')) {
    addComponent(world, light, DirectionalLight)
    aimSun({ ...scene, sun: light }, Number(name.slice(3)))
  } else {
    addComponent(world, light, set(Transform, { position: lamp, lookAt: focus }))
    addComponent(world, light, set(name === 'spot' ? SpotLight : PointLight, { intensity: 100 }))
  }
  return light
}

/** Scales the whole world about its origin, the camera's planes and the lamps' strength with it. */
export function scaleWorld({ world, camera }: BenchScene, roots: readonly number[], factor: number): void {
  const { Transform: t, Camera, SpotLight, PointLight } = componentsOf(world)
  for (const entity of roots) for (const column of [t.x, t.y, t.z, t.sx, t.sy, t.sz]) column[entity] *= factor
  t.sx[camera] = t.sy[camera] = t.sz[camera] = 1
  Camera.near[camera] *= factor
  Camera.far[camera] *= factor
  for (const Lamp of [SpotLight, PointLight])
    for (const lamp of query(world, [Lamp])) Lamp.intensity[lamp] *= factor ** 2
}
