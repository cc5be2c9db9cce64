import { addComponent, addEntity, set } from 'bitecs'
import { componentsOf, playClip } from 'relievo'
import { loadGltf, spawnGltf, type Gltf } from 'relievo/gltf'
import { DT } from '../gltf/crowd.ts'
import { createStage, KNIGHT, type Stage } from '../gltf/stage.ts'
import { finishFrame, formatTiming, race, type Bench } from '../harness/index.ts'

const CHARACTERS = 2000
const IN_VIEW = 20
const COLUMNS = 50

/** A field of running knights. The first `inView` stand before the camera, and the others behind it. */
function createCrowd(model: Gltf, inView: number): Stage & { roots: number[] } {
  const stage = createStage([320, 180])
  const { world } = stage
  addComponent(world, addEntity(world), componentsOf(world).DirectionalLight)
  stage.aim({ position: [0, 90, 200], lookAt: [0, 0, -40], near: 1, far: 500 })
  const roots = Array.from({ length: CHARACTERS }, (_, i) => {
    const root = spawnGltf(world, model)
    const position = [2 * ((i % COLUMNS) - COLUMNS / 2), 0, (i < inView ? 0 : 400) - 2 * Math.floor(i / COLUMNS)]
    addComponent(world, root, set(componentsOf(world).Transform, { position }))
    playClip(world, root, 'Running_A', { time: (i * 0.618034) % 0.8 })
    return root
  })
  return { ...stage, roots }
}

/** What a crowd costs when few of it are seen. */
export async function timeUnseen(bench: Bench): Promise<void> {
  const model = await loadGltf(KNIGHT)
  const crowds = {
    'all in view': createCrowd(model, CHARACTERS),
    [`${IN_VIEW} in view`]: createCrowd(model, IN_VIEW),
    [`${IN_VIEW} in view, and every root moves`]: createCrowd(model, IN_VIEW),
  }
  const contenders = Object.entries(crowds).map(([name, { world, canvas, renderer, roots }], index) => {
    const { z } = componentsOf(world).Transform
    function render(): void {
      if (index === 2) for (const root of roots) z[root] += DT
      renderer.render(DT)
    }
    return [name, { canvas, render }] as const
  })
  for (const { renderer } of Object.values(crowds)) await renderer.ready()
  // A frame of the whole crowd takes a software rasteriser seconds. The others can afford a longer warm-up.
  for (const [, { render }] of contenders.slice(1)) for (let frame = 0; frame < 30; frame++) render()
  for (const { canvas } of Object.values(crowds)) finishFrame(canvas)
  const timings = await race(Object.fromEntries(contenders), {
    warmUp: bench.option('warmUp', 2),
    rounds: bench.option('rounds', 7),
  })
  bench.table(
    `${CHARACTERS} running knights`,
    Object.entries(crowds).map(([name, { renderer }]) => ({
      crowd: name,
      'meshes drawn': renderer.stats.entitiesDrawn,
      'script, ms': formatTiming(timings[name].script),
      'against all in view': `${(timings[name].script.median / timings['all in view'].script.median).toFixed(2)}×`,
      'last frame, ms': renderer.stats.passes
        .slice(0, 4)
        .map((pass) => `${pass.name} ${pass.cpuMs.toFixed(1)}`)
        .join(', '),
    })),
  )
  for (const { renderer } of Object.values(crowds)) renderer.dispose()
}
