import { addComponent, addEntity, set } from 'bitecs'
import {
  carPaintBrdf,
  componentsOf,
  ggxBrdf,
  loadEnvironment,
  plane,
  radianceMaterial,
  standardMaterial,
  velvetBrdf,
} from 'relievo'
import { uniformEnvironment, type RadianceMaterial } from 'relievo'
import { ballView } from '../../test/reference/ball-view.ts'
import { formatTiming, race, type Bench, type Row } from '../harness/index.ts'
import { addMesh } from '../scenes/scene.ts'
import { Stage } from './stage.ts'
import { subjects } from './subjects.ts'

const SIZE = [640, 360] as const
const PLACES = Array.from({ length: 16 }, (_, i) => [0.26 * ((i % 4) - 1.5), 0.18 * ((i >> 2) - 1.5)])

/** Metals and plastics of roughness 0.2 to 0.7, two paints and two velvets. */
function sixteenMaterials(): RadianceMaterial[] {
  const ggx = [0.2, 0.3, 0.4, 0.5, 0.6, 0.7].flatMap((roughness) =>
    [0, 1].map((metallic) => ggxBrdf({ baseColor: [0.8, 0.5, 0.3], metallic, roughness })),
  )
  const others = [
    carPaintBrdf(),
    carPaintBrdf({ baseColor: [0, 0.1, 0.5] }),
    velvetBrdf(),
    velvetBrdf({ roughness: 0.4 }),
  ]
  return [...ggx, ...others].map((brdf) => radianceMaterial({ brdf }))
}

/**
 * Times frames that differ only in the radiance pass. Turning the environment to and fro by 3° changes every material's
 * view and needs no new source. A new BRDF for every material keeps the baker at its budget.
 */
export async function measureTime(bench: Bench): Promise<void> {
  const stage = new Stage(SIZE, 16, 48)
  const { world, renderer, canvas, camera, sky } = stage
  const { Transform, DirectionalLight, Shadow, AmbientOcclusion, Environment } = componentsOf(world)
  const materials = sixteenMaterials()
  stage.light(await loadEnvironment('/data/env/venice_sunset_1k.hdr'), true)
  stage.arrange(ballView(0, 0.2, SIZE, PLACES, 0.42), ...materials)
  addMesh(world, { geometry: plane({ width: 12, depth: 12 }), material: standardMaterial() }, { position: [0, -2, 0] })
  const turn = (): void => void (Environment.rotation[sky] = 0.05 - Environment.rotation[sky])
  const rows: Row[] = []

  for (const scene of ['sky light only', 'with sun shadows and occlusion']) {
    if (rows.length > 0) {
      const sun = addEntity(world)
      addComponent(world, sun, set(Transform, { position: [2, 4, 3], lookAt: [0, 0, 0] }))
      addComponent(world, sun, DirectionalLight)
      addComponent(world, sun, Shadow)
      addComponent(world, camera, AmbientOcclusion)
    }
    for (let i = 0; i < 2; i++) {
      turn()
      await renderer.ready()
    }
    let updated = 0
    const updating = (): void => {
      turn()
      renderer.render(0)
      updated = renderer.stats.radianceMapsUpdated
    }
    const times = await race(
      { still: { canvas, render: () => renderer.render(0) }, updating: { canvas, render: updating } },
      { rounds: 21 },
    )
    const share = (100 * (times.updating.median - times.still.median)) / times.updating.median
    rows.push({
      scene,
      'maps updated': updated,
      'still, ms': formatTiming(times.still),
      'updating, ms': formatTiming(times.updating),
      'update, %': share,
    })
  }
  await bench.picture('sixteen', await stage.shoot())
  bench.table('The update pass with 16 materials in view, 640 × 360', rows)

  for (const material of materials) material.brdf = { ...material.brdf }
  const { baking } = await race({ baking: { canvas, render: () => renderer.render(0) } })
  bench.note(`While the baker spends its whole budget, the second scene takes ${formatTiming(baking)} ms.`)
  renderer.dispose()
}

/** The GPU memory that each material holds after an orbit has filled its cache. */
export async function measureMemory(bench: Bench): Promise<void> {
  const size = [32, 32] as const
  const stage = new Stage(size, 1, 8)
  const { stats } = stage.renderer
  stage.light(uniformEnvironment([1, 1, 1]))
  stage.arrange(ballView(0, 0, size), standardMaterial())
  await stage.shoot()
  const before = stats.memory.radiance
  const rows: Row[] = []
  for (const { name, brdf } of (await subjects()).filter(({ name }) =>
    /plastic 0.[25]|paint|velvet|golden/.test(name),
  )) {
    const material = radianceMaterial({ brdf })
    for (let i = 0; i < 5; i++) {
      stage.arrange(ballView(1.2 * i, 0.3, size), material)
      await stage.shoot()
    }
    rows.push({ material: name, MB: (stats.memory.radiance - before) / 1e6 })
  }
  bench.table('GPU memory of one material', rows)
  stage.renderer.dispose()
}
