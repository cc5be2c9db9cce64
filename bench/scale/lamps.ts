import { addEntity, createWorld, set } from 'bitecs'
import { box, componentsOf, createRenderer, type Renderer } from 'relievo'
import { canvasPixels, formatTiming, race, type Bench, type Contender } from '../harness/index.ts'
import { addMesh } from '../scenes/scene.ts'

/** 10,000 crates, 32 shadowed lamps among the middle ones, and a crate that no lamp reaches. */
async function yard(moving: boolean): Promise<Contender & { renderer: Renderer }> {
  const world = createWorld()
  const { Transform, Camera, PointLight, Shadow } = componentsOf(world)
  const geometry = box()
  addEntity(world, set(Transform, { position: [0, 40, 40], lookAt: [0, 0, 0] }), set(Camera, { far: 90 }))
  for (let i = 0; i < 10_000; i++)
    addMesh(world, { geometry }, { position: [3 * (i % 100) - 150, 0.5, 3 * Math.floor(i / 100) - 150] })
  for (let i = 0; i < 32; i++) {
    const place = set(Transform, { position: [5 * (i % 8) - 17, 2, 7 * (i >> 3) - 12] })
    addEntity(world, place, set(PointLight, { range: 5 }), Shadow)
  }
  const mover = addMesh(world, { geometry }, { position: [120, 1, 120] })
  const canvas = document.createElement('canvas')
  const renderer = createRenderer({ world, canvas, size: [160, 90] })
  await renderer.ready()
  const render = (frame: number): void => {
    if (moving) Transform.x[mover] = 120 + frame / 100
    renderer.render(1 / 60)
  }
  return { canvas, render, renderer }
}

export async function lamps(bench: Bench): Promise<void> {
  const sides = { still: await yard(false), moving: await yard(true) }
  const { still, moving } = await race(sides, { warmUp: 15, rounds: 31 })
  bench.table('One far mover among 10,000 crates, under 32 shadowed lamps', [
    {
      'script, ms': formatTiming(moving.script),
      'when still': formatTiming(still.script),
      ratio: moving.script.median / still.script.median,
      'whole frame, ratio': moving.median / still.median,
      'shadow maps drawn': sides.moving.renderer.stats.shadowMapsDrawn,
    },
  ])
  await bench.picture('lamps', canvasPixels(sides.moving.canvas))
  for (const { renderer } of Object.values(sides)) renderer.dispose()
}
