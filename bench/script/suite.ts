import { addComponent, addEntity, set } from 'bitecs'
import { componentsOf, createGeometry, createRenderer } from 'relievo'
import {
  canvasPixels,
  formatTiming,
  psnr,
  race,
  sideBySide,
  runParts,
  type Bench,
  type Row,
  type Suite,
} from '../harness/index.ts'
import { canMeasureHeap, garbageOf, liveBytes } from '../harness/heap.ts'
import { workloadOf } from '../harness/workload.ts'
import { knotField } from '../scenes/knot-field.ts'
import { addSky } from '../scenes/sky.ts'
import { ourCrowd, threeCrowd } from './crowd.ts'

const PARTS = { against, growth, steady }

export default {
  title: 'Script time, memory and garbage',
  needsData: false,
  run: (bench) => runParts(bench, PARTS),
} satisfies Suite

async function against(bench: Bench): Promise<void> {
  const rows: Row[] = []
  for (const [name, crowd, instanced] of [
    ['10,000 of one kind, against an InstancedMesh', { entities: 10_000, geometries: 1, materials: 1 }, true],
    [
      '2,000 over 200 geometries and 50 materials, against meshes',
      { entities: 2_000, geometries: 200, materials: 50 },
      false,
    ],
  ] as const) {
    const sides = { ours: ourCrowd(crowd), theirs: threeCrowd(crowd, instanced) }
    const { ours, theirs } = await race(sides, { warmUp: 25, rounds: 61 })
    const [ourView, theirView] = Object.values(sides).map((side) => ({
      ...workloadOf(side, 0),
      pixels: canvasPixels(side.canvas),
    }))
    rows.push({
      'moving entities': name,
      'Relievo, ms': formatTiming(ours.script),
      'three.js, ms': formatTiming(theirs.script),
      ratio: ours.script.median / theirs.script.median,
      'draw calls': `${ourView.drawCalls} and ${theirView.drawCalls}`,
      'likeness, dB': psnr(ourView.pixels, theirView.pixels),
    })
    await bench.picture(
      `crowd-${crowd.entities}`,
      sideBySide({ Relievo: ourView.pixels, 'three.js': theirView.pixels }, 2),
    )
    for (const side of Object.values(sides)) side.dispose()
  }
  bench.table("Script time of a frame, the game's own writes included", rows)
}

async function growth(bench: Bench): Promise<void> {
  const build = async (entities: number): Promise<ReturnType<typeof ourCrowd> & { bytes: number }> => {
    const before = await liveBytes()
    const side = ourCrowd({ entities, geometries: 1, materials: 1 })
    side.render(0)
    return { ...side, bytes: (await liveBytes()) - before }
  }
  const sides = { small: await build(10_000), large: await build(100_000) }
  const { small, large } = await race(sides, { warmUp: 4, rounds: 7 })
  const row = (what: string, a: number, b: number): Row => ({ what, '10,000': a, '100,000': b, ratio: b / a })
  const gpu = Object.values(sides).map((side) => side.renderer.stats.memory.instances / 2 ** 20)
  bench.table('Ten times the moving entities', [
    row('script, ms', small.script.median, large.script.median),
    ...(canMeasureHeap
      ? [row("JS memory, bitECS's included, MB", sides.small.bytes / 2 ** 20, sides.large.bytes / 2 ** 20)]
      : []),
    row('GPU memory for instances, MB', gpu[0], gpu[1]),
  ])
  for (const side of Object.values(sides)) side.dispose()
}

/** A small knot field with every default pass, to which ever more moving triangles are added. */
async function steady(bench: Bench): Promise<void> {
  const scene = knotField({ triangles: 1800 })
  const { world, camera } = scene
  const { Transform, Mesh, AmbientOcclusion } = componentsOf(world)
  addSky(scene)
  addComponent(world, camera, AmbientOcclusion)
  addComponent(world, scene.sun, set(componentsOf(world).Shadow, { resolution: 64 }))
  const canvas = document.createElement('canvas')
  const renderer = createRenderer({ world, canvas, size: [32, 18] })
  await renderer.ready()
  const draw = (): void => renderer.render(1 / 60)
  const { uploadedBytes } = workloadOf({ canvas, render: draw }, 0)
  bench.table('A still scene', [
    { 'bytes uploaded': uploadedBytes, 'shadow maps drawn': renderer.stats.shadowMapsDrawn },
  ])

  const geometry = createGeometry({ positions: [0, 0, 0, 0.1, 0, 0, 0, 0.1, 0] })
  const added: number[] = []
  const move = (frame: number): void => {
    scene.animate(frame / 60)
    for (const e of added) Transform.y[e] = 1 + (frame % 7) / 10
  }
  // The engine's compiler needs many frames before it stops boxing numbers. They are run while the scene is smallest.
  const rows = (canMeasureHeap ? [100, 1_000, 10_000] : []).map((entities): Row => {
    while (100 + added.length < entities)
      added.push(addEntity(world, set(Transform, { position: [added.length / 1000, 0, 0] }), set(Mesh, { geometry })))
    return {
      'moving entities': entities,
      'bytes per frame': garbageOf(canvas, move, draw, entities === 100 ? bench.option('steadyFrames', 2000) : 20),
    }
  })
  if (canMeasureHeap) bench.table('Garbage in a steady frame, with shadows, sky light and occlusion', rows)
  renderer.dispose()
}
