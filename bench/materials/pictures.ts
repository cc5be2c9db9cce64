import { addComponent, addEntity, removeEntity, set } from 'bitecs'
import { componentsOf, ggxBrdf, loadEnvironment, placeSun, radianceMaterial, type Pixels } from 'relievo'
import { populateShowroom } from '../../examples/viewer/showroom/index.ts'
import { ballView } from '../../test/reference/ball-view.ts'
import { sideBySide, type Bench } from '../harness/index.ts'
import { Stage } from './stage.ts'
import { subjects } from './subjects.ts'

/** The pictures of docs/materials.md. */
export async function takePictures(bench: Bench): Promise<void> {
  const stage = new Stage([200, 200], 1, 96)
  const { world, renderer, camera, sky } = stage
  const { Transform, Camera, DirectionalLight, Shadow, AmbientOcclusion, Environment } = componentsOf(world)
  const view = ballView(1.1, 0.2, [200, 200], [[0, 0]], 1.75)

  stage.light(await loadEnvironment('/data/env/st_fagans_interior_1k.hdr'))
  const balls: Record<string, Pixels> = {}
  for (const { name, brdf } of await subjects()) {
    if (/0\.[257]|paper/.test(name)) continue
    stage.arrange(view, radianceMaterial({ brdf }))
    balls[name] = await stage.shoot()
  }
  await bench.picture('materials-balls', sideBySide(balls, 4))

  const venice = '/data/env/venice_sunset_1k.hdr'
  renderer.setSize([840, 600])
  stage.light(await loadEnvironment(venice), true)
  const gold = ggxBrdf({ baseColor: [1, 0.77, 0.34], metallic: 0.8, roughness: 0.2 })
  stage.arrange(ballView(0.35, 0.1, [840, 600], [[0, 0.16]], 1), radianceMaterial({ brdf: gold, sources: 12 }))
  Camera.debugView[camera] = 'radiance'
  await bench.picture('materials-debug', await stage.shoot())

  renderer.setSize([1000, 500])
  removeEntity(world, stage.balls[0])
  populateShowroom(world)
  stage.light(await loadEnvironment(venice, { liftSun: true }), true)
  Environment.rotation[sky] = -0.9
  const sun = addEntity(world)
  addComponent(world, sun, DirectionalLight)
  addComponent(world, sun, Shadow)
  placeSun(world, sun, sky)
  addComponent(world, camera, set(Camera, { debugView: 'none', fovY: 0.42 }))
  addComponent(world, camera, set(Transform, { position: [4.4, 1.7, 6], lookAt: [0.3, 0.35, 0.2] }))
  addComponent(world, camera, AmbientOcclusion)
  await bench.picture('materials-showroom', await stage.shoot())
  renderer.dispose()
}
