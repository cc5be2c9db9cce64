import { addComponent, set } from 'bitecs'
import { vec3 } from 'gl-matrix'
import { componentsOf, createRenderer, type Renderer, type Vec2 } from 'relievo'
import { canMeasureHeap, liveBytes } from '../harness/heap.ts'
import { formatTiming, race, type Bench, type Contender, type Row } from '../harness/index.ts'
import { levelsApart, stageScene, type Staged } from './stage.ts'
import { threeWithGrid } from './three-grid.ts'

async function start(name: string, size: Vec2, copies = 1): Promise<[Staged, Renderer]> {
  const staged = await stageScene(name, undefined, copies)
  await staged.aim(staged.spec.views[0])
  return [staged, createRenderer({ world: staged.world, canvas: document.createElement('canvas'), size })]
}

/** The same frame without the component, with it, and with `Reflections` too. */
export async function measureFrames(bench: Bench, name: string): Promise<Row[]> {
  const renderers: Renderer[] = []
  const contender = async (...effects: ('GlobalIllumination' | 'Reflections')[]): Promise<Contender> => {
    const [{ world, camera }, renderer] = await start(name, [640, 360])
    renderers.push(renderer)
    for (const effect of effects) addComponent(world, camera, componentsOf(world)[effect])
    return { canvas: renderer.canvas as HTMLCanvasElement, render: () => renderer.render(1 / 60) }
  }
  const contenders = {
    without: await contender(),
    lit: await contender('GlobalIllumination'),
    reflecting: await contender('GlobalIllumination', 'Reflections'),
  }
  await Promise.all(renderers.map((renderer) => renderer.ready()))
  const { without, lit, reflecting } = await race(contenders, { warmUp: 2, rounds: bench.option('rounds', 9) })
  for (const renderer of renderers) renderer.dispose()
  const ratios = { 'with it': lit.median / without.median, 'with Reflections too': reflecting.median / without.median }
  return [{ scene: name, 'without, ms': formatTiming(without), ...ratios }]
}

/** Draws frames in real time until the picture has kept still for 5 s. It gives when that began, and when it came within 3 levels. */
async function settle(renderer: Renderer): Promise<{ nearMs: number; settledMs: number; frames: number }> {
  const begun = performance.now()
  const seen = [{ ms: 0, frames: 0, pixels: renderer.readPixels() }]
  for (let frames = 1, last = begun; last - begun < seen[seen.length - 1].ms + 5000; frames++) {
    await new Promise((resolve) => setTimeout(resolve, 33))
    const now = performance.now()
    renderer.render((now - last) / 1000)
    last = now
    const pixels = renderer.readPixels()
    if (levelsApart(pixels, seen[seen.length - 1].pixels) > 0.05)
      seen.push({ ms: performance.now() - begun, frames, pixels })
  }
  const final = seen[seen.length - 1]
  const near = seen[seen.findLastIndex(({ pixels }) => levelsApart(pixels, final.pixels) > 3) + 1]
  return { nearMs: near.ms, settledMs: final.ms, frames: final.frames }
}

export async function measureSettling(bench: Bench, name: string): Promise<Row[]> {
  const [staged, renderer] = await start(name, [160, 90])
  const { world, camera, sun, spec } = staged
  const { GlobalIllumination, Transform } = componentsOf(world)
  await renderer.ready()
  const bake = bench.option('three', true) ? threeWithGrid(staged, spec.size) : null
  bake?.[0].dispose()
  addComponent(world, camera, GlobalIllumination)
  const first = await settle(renderer)
  const towards = vec3.normalize([], spec.sun.towards)
  const side = vec3.normalize([], vec3.cross([], towards, [0, 1, 0]))
  addComponent(
    world,
    sun,
    set(Transform, { position: vec3.scaleAndAdd([], towards, side, Math.tan(Math.PI / 6)), lookAt: [0, 0, 0] }),
  )
  const jump = await settle(renderer)
  renderer.dispose()
  return [
    {
      scene: name,
      'within 3 levels, ms': first.nearMs,
      'settled, ms': first.settledMs,
      'frames meanwhile': first.frames,
      ...(bake && { "three.js's bake, ms": bake[1], 'settled, against that': first.settledMs / bake[1] }),
      'within 3 levels after the sun jumps, ms': jump.nearMs,
      'against settling': jump.nearMs / first.settledMs,
    },
  ]
}

/** The arcade, repeated `copies` times in each direction. The solver runs on this thread, where its arrays can be counted. */
export async function measureMemory(copies: number): Promise<Row[]> {
  const [{ world, camera }, renderer] = await start('arcade', [64, 36], copies)
  const gpuBytes = (): number => Object.values(renderer.stats.memory).reduce((sum, bytes) => sum + bytes)
  await renderer.ready()
  const [gpu, script] = [gpuBytes(), canMeasureHeap ? await liveBytes() : NaN]
  const { Worker } = globalThis
  Object.assign(globalThis, { Worker: undefined })
  addComponent(world, camera, componentsOf(world).GlobalIllumination)
  await renderer.ready()
  Object.assign(globalThis, { Worker })
  const row = {
    arcades: `${copies} × ${copies}`,
    GPU: (gpuBytes() - gpu) / 1e6,
    script: canMeasureHeap ? ((await liveBytes()) - script) / 1e6 : 'not measured',
  }
  renderer.dispose()
  return [row]
}
