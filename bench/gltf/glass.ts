import { addComponent, set } from 'bitecs'
import { componentsOf, createRenderer, sphere, standardMaterial, type Vec3 } from 'relievo'
import { canvasPixels, formatTiming, race, sideBySide, type Bench, type Row } from '../harness/index.ts'
import { threePeer } from '../peers/three.ts'
import { dungeon } from '../scenes/dungeon.ts'
import { addMesh, type BenchScene } from '../scenes/scene.ts'
import { shapes } from '../scenes/shapes.ts'
import { addSky } from '../scenes/sky.ts'

/** Races three.js on scenes with a row of glass balls across them: clear, coloured and frosted. */
export async function raceGlass(bench: Bench): Promise<void> {
  const size = [bench.option('width', 640), bench.option('height', 360)] as const
  const rows: Row[] = []
  for (const [name, scene] of Object.entries({ dungeon: await dungeon(), shapes: shapes() })) {
    addSky(scene)
    addGlass(scene)
    addComponent(scene.world, scene.sun, set(componentsOf(scene.world).Shadow, { cascades: 1, resolution: 1024 }))
    const canvas = document.createElement('canvas')
    const renderer = createRenderer({ world: scene.world, canvas, size })
    await renderer.ready()
    const three = threePeer(scene, { size })
    // Nothing moves, so Relievo keeps its shadow map. three.js is told to keep its own.
    Object.assign(three.renderer.shadowMap, { autoUpdate: false, needsUpdate: true })
    const engines = { Relievo: { canvas, render: (): void => renderer.render(1 / 30) }, 'three.js': three }
    const timings = await race(engines, { rounds: bench.option('rounds', 15), warmUp: bench.option('warmUp', 3) })
    rows.push({
      scene: name,
      'Relievo, ms': formatTiming(timings.Relievo),
      'three.js, ms': formatTiming(timings['three.js']),
      ratio: timings.Relievo.median / timings['three.js'].median,
    })
    const pictures = Object.entries(engines).map(
      ([key, each]) => [key, (each.render(), canvasPixels(each.canvas))] as const,
    )
    await bench.picture(`glass-${name}`, sideBySide(Object.fromEntries(pictures), 2))
    renderer.dispose()
    three.dispose()
  }
  bench.table(`Glass, ${size.join(' × ')}, 4× MSAA, a sun's shadow and sky light`, rows)
}

function addGlass({ world, camera, focus }: BenchScene): void {
  const { x, y, z } = componentsOf(world).Transform
  const toEye = [x[camera] - focus[0], y[camera] - focus[1], z[camera] - focus[2]]
  const radius = 0.05 * Math.hypot(...toEye)
  const right = [toEye[2], 0, -toEye[0]].map((part) => part / Math.hypot(toEye[0], toEye[2]))
  const geometry = sphere({ radius })
  const solid = { transmission: 1, roughness: 0, thickness: radius }
  const materials = [
    standardMaterial(solid),
    standardMaterial({ ...solid, attenuationColor: [0.9, 0.05, 0.05], attenuationDistance: radius }),
    standardMaterial({ ...solid, roughness: 0.3 }),
  ]
  for (let i = 0; i < 6; i++) {
    const along = (axis: number): number => focus[axis] + 0.4 * toEye[axis] + 2.8 * radius * (i - 2.5) * right[axis]
    const position: Vec3 = [along(0), along(1), along(2)]
    addMesh(world, { geometry, material: materials[i % 3] }, { position })
  }
}
