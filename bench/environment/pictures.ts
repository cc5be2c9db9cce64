import { addComponent, addEntity, set } from 'bitecs'
import * as relievo from 'relievo'
import type { EnvironmentMap, Pixels, SkyOptions } from 'relievo'
import { sideBySide, type Bench } from '../harness/index.ts'
import { addMesh } from '../scenes/scene.ts'
import { bytesOf, litScene } from './scene.ts'

const SKIES: Record<string, Partial<SkyOptions>> = {
  midday: { sunDirection: [0.3, 1, -0.4] },
  afternoon: { sunDirection: [0.5, 0.35, -1] },
  sunset: { sunDirection: [0.35, 0.04, -1] },
  dusk: { sunDirection: [0.35, -0.05, -1] },
  night: { sunDirection: [-0.35, -0.35, 1] },
  overcast: { sunDirection: [0.3, 1, -0.4], clouds: 0.95 },
}

/** The pictures of docs/environment.md. */
export async function pictures(bench: Bench): Promise<void> {
  const { world, camera, environment } = litScene(null, { antialias: true, toneMapping: 'neutral' })
  const { Transform, Environment, DirectionalLight, Shadow, AmbientOcclusion } = relievo.componentsOf(world)
  addComponent(world, camera, set(Transform, { position: [0, 1.3, 5.5], lookAt: [0, 1.5, 0] }))
  addComponent(world, camera, AmbientOcclusion)
  const floor = relievo.standardMaterial({ baseColor: [0.35, 0.33, 0.3], roughness: 0.9 })
  addMesh(world, { geometry: relievo.plane({ width: 8, depth: 6 }), material: floor })
  const geometry = relievo.sphere({ radius: 0.5, segments: 48 })
  for (let i = 0; i < 5; i++) {
    const finish =
      i < 3
        ? { metallic: 1, roughness: 0.25 * i }
        : ({ baseColor: [0.7, 0.12, 0.08], roughness: 0.2 * (i - 2) ** 2 } as const)
    addMesh(world, { geometry, material: relievo.standardMaterial(finish) }, { position: [1.25 * (i - 2), 0.5, 0] })
  }
  const sun = addEntity(world, DirectionalLight, Shadow)
  const renderer = relievo.createRenderer({ world, canvas: document.createElement('canvas'), size: [340, 200] })

  async function shoot(map: EnvironmentMap, lifted: boolean): Promise<Pixels> {
    addComponent(world, environment, set(Environment, { map, background: true }))
    if (lifted) relievo.placeSun(world, sun, environment)
    else DirectionalLight.intensity[sun] = 0
    await renderer.ready()
    renderer.render(0)
    return renderer.readPixels()
  }

  const skies: Record<string, Pixels> = {}
  for (const [name, options] of Object.entries(SKIES)) skies[name] = await shoot(relievo.proceduralSky(options), true)
  await bench.picture('environment-sky', sideBySide(skies, 3))

  renderer.setSize([510, 300])
  addComponent(world, camera, set(Transform, { position: [0, 2.2, 5.5], lookAt: [0, 0.6, 0] }))
  Environment.intensity[environment] = 0.4
  const bytes = await bytesOf('spruit_sunrise_1k_HDR')
  const inMap = await shoot(await relievo.loadEnvironment(bytes), false)
  const lifted = await shoot(await relievo.loadEnvironment(bytes, { liftSun: true }), true)
  await bench.picture('environment-sun', sideBySide({ 'the sun in the map': inMap, liftSun: lifted }))
  renderer.dispose()
}
