import { addEntity, createWorld, set } from 'bitecs'
import { componentsOf, createRenderer, loadEnvironment, sphere, standardMaterial } from 'relievo'

/** A matt ball with no blue in it, under a grey OpenEXR sky. Returns the RGB of a corner, then that of the centre. */
export async function drawSky(canvas: HTMLCanvasElement | OffscreenCanvas): Promise<number[]> {
  const world = createWorld()
  const { Transform, Mesh, Camera, Environment } = componentsOf(world)
  addEntity(world, set(Mesh, { geometry: sphere(), material: standardMaterial({ baseColor: [1, 1, 0], specular: 0 }) }))
  addEntity(world, set(Environment, { map: await loadEnvironment('/grey.exr') }))
  addEntity(world, set(Transform, { position: [0, 0, 3] }), set(Camera, { toneMapping: 'none' }))
  const renderer = createRenderer({ world, canvas, size: [32, 32] })
  await renderer.ready()
  const { data } = renderer.readPixels()
  const centre = (16 * 32 + 16) * 4
  return [...data.subarray(0, 3), ...data.subarray(centre, centre + 3)]
}
