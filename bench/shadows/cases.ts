import { addComponent, addEntity, query, removeEntity, set } from 'bitecs'
import { componentsOf, materialShader, standardMaterial } from 'relievo'
import { apartment } from '../scenes/apartment.ts'
import { dungeon } from '../scenes/dungeon.ts'
import { aimSun, type BenchScene } from '../scenes/scene.ts'
import { shapes } from '../scenes/shapes.ts'

export const SCENES: Record<string, () => BenchScene | Promise<BenchScene>> = { shapes, dungeon, apartment }

/** The suns are named by their elevation in degrees. */
export const LIGHTS = ['sun60', 'sun25', 'sun8', 'spot', 'point']

/** The lux that every light gives. A white surface that faces it is just below the display's white. */
export const ILLUMINANCE = 3

/** Undoes a lamp's inverse square, so that 8 bits can hold its light near and far. `lamp.w` is 0 for a sun. */
export const evenLight = materialShader({
  surface: `void describe(inout Surface s) {
    vec3 offset = s.worldPosition - lamp.xyz;
    if (lamp.w > 0.0) s.baseColor *= lamp.w * dot(offset, offset);
  }`,
  uniforms: { lamp: [0, 0, 0, 0] },
})

/** Leaves only what decides a shadow, so that both engines and the ray caster see the same matt, white triangles. */
export function prepare({ world, camera, sun }: BenchScene, antialias: boolean): void {
  const { Mesh, Camera } = componentsOf(world)
  const plain = [false, true].map((doubleSided) =>
    standardMaterial({ doubleSided, specular: 0, roughness: 1, shader: evenLight }),
  )
  for (const entity of query(world, [Mesh])) {
    const material = Mesh.material[entity]
    Mesh.visible[entity] &&= material?.alphaMode !== 'blend'
    Mesh.material[entity] = plain[Number(material?.doubleSided ?? false)]
  }
  addComponent(world, camera, set(Camera, { antialias, toneMapping: 'none', clearColor: [0, 0, 0] }))
  removeEntity(world, sun)
}

/** Adds one of `LIGHTS`, with a `Shadow` at its defaults. */
export function addLight(scene: BenchScene, name: string): number {
  const { world, lamp, focus } = scene
  const { Transform, DirectionalLight, SpotLight, PointLight, Shadow } = componentsOf(world)
  const light = addEntity(world)
  addComponent(world, light, Shadow)
  evenLight.uniforms.lamp = [...lamp, name.startsWith('sun') ? 0 : 1]
  if (name.startsWith('sun')) {
    addComponent(world, light, set(DirectionalLight, { intensity: ILLUMINANCE }))
    aimSun({ ...scene, sun: light }, Number(name.slice(3)))
  } else {
    addComponent(world, light, set(Transform, { position: lamp, lookAt: focus }))
    addComponent(world, light, set(name === 'spot' ? SpotLight : PointLight, { intensity: ILLUMINANCE }))
    if (name === 'spot') SpotLight.innerAngle[light] = 0.99 * SpotLight.outerAngle[light]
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
  const [x, y, z, w] = evenLight.uniforms.lamp as number[]
  evenLight.uniforms.lamp = [x * factor, y * factor, z * factor, w / factor ** 2]
  for (const Lamp of [SpotLight, PointLight])
    for (const lamp of query(world, [Lamp])) Lamp.intensity[lamp] *= factor ** 2
}
