import { addComponent, addEntity, set } from 'bitecs'
import {
  componentsOf,
  createRenderer,
  loadEnvironment,
  proceduralSky,
  sphere,
  standardMaterial,
  updateSky,
} from 'relievo'
import type { EnvironmentMap, Renderer } from 'relievo'
import { HDRLoader } from 'three/examples/jsm/loaders/HDRLoader.js'
import {
  finishFrame,
  formatTiming,
  race,
  summarise,
  type Bench,
  type Contender,
  type Row,
  type Summary,
} from '../harness/index.ts'
import { threePeer } from '../peers/three.ts'
import { addMesh } from '../scenes/scene.ts'
import { bytesOf, HDR_FILES, litScene, type LitScene } from './scene.ts'

const SIZE = [640, 360] as const

export async function speed(bench: Bench): Promise<void> {
  const bytes = await bytesOf(HDR_FILES[0])
  const map = await loadEnvironment(bytes)
  bench.table('Milliseconds at 640 × 360, with a 1k panorama', [
    ...(await steadyFrames(map)),
    await firstFrame(map),
    await decoding(bytes),
  ])
  bench.table('The procedural sky at 640 × 360', await movingSky())
}

/** A ball that fills the screen. Without a map it has a sun of no intensity, so that it is lit by the same shader otherwise. */
function ballScene(map: EnvironmentMap | null, background = false): LitScene {
  const scene = litScene(map, { fovY: 0.55 })
  const { world, environment } = scene
  const { DirectionalLight, Environment } = componentsOf(world)
  Environment.background[environment] = background
  addComponent(world, addEntity(world), set(DirectionalLight, { intensity: 0 }))
  const material = standardMaterial({ baseColor: [0.6, 0.3, 0.2], roughness: 0.4 })
  addMesh(world, { geometry: sphere({ radius: background ? 0.1 : 1.6, segments: 24 }), material })
  return scene
}

function ourSide({ world }: LitScene): Contender & Renderer {
  const canvas = document.createElement('canvas')
  const renderer = createRenderer({ world, canvas, size: SIZE })
  return { ...renderer, canvas, render: () => renderer.render(1 / 60) }
}

function rowOf(work: string, ours: Summary, theirs: Summary): Row {
  return { work, Relievo: formatTiming(ours), 'three.js': formatTiming(theirs), ratio: ours.median / theirs.median }
}

async function steadyFrames(map: EnvironmentMap): Promise<Row[]> {
  const [lit, unlit, shown] = [ballScene(map), ballScene(null), ballScene(map, true)]
  const hidden = ballScene(map, true)
  componentsOf(hidden.world).Environment.background[hidden.environment] = false
  const rows: Row[] = []
  for (const [work, withIt, without] of [
    ["the environment's light on every pixel", lit, unlit],
    ['the background on every pixel', shown, hidden],
  ] as const) {
    const sides = {
      a: ourSide(withIt),
      b: ourSide(without),
      c: threePeer(withIt, { size: SIZE }),
      d: threePeer(without, { size: SIZE }),
    }
    const { a, b, c, d } = await race(sides, { rounds: 21 })
    const less = (first: Summary, second: Summary): Summary => ({
      median: first.median - second.median,
      spread: Math.hypot(first.spread, second.spread),
    })
    rows.push(rowOf(work, less(a, b), less(c, d)))
    for (const side of Object.values(sides)) side.dispose()
  }
  return rows
}

/** Each round has new contexts, so it compiles, uploads and bakes again. */
async function firstFrame(map: EnvironmentMap): Promise<Row> {
  const scene = ballScene(map, true)
  const times: number[][] = [[], []]
  for (let round = 0; round < 6; round++) {
    const side = round % 2 ? threePeer(scene, { size: SIZE }) : ourSide(scene)
    finishFrame(side.canvas)
    const start = performance.now()
    side.render(0)
    finishFrame(side.canvas)
    times[round % 2].push(performance.now() - start)
    side.dispose()
  }
  return rowOf('from the loaded map to the first whole frame', summarise(times[0]), summarise(times[1]))
}

async function decoding(bytes: Uint8Array<ArrayBuffer>): Promise<Row> {
  const times: number[][] = [[], []]
  for (let round = 0; round < 10; round++) {
    const start = performance.now()
    await (round % 2 ? new HDRLoader().parse(bytes.buffer) : loadEnvironment(bytes))
    times[round % 2].push(performance.now() - start)
  }
  return rowOf("from the file's bytes to the loaded map", summarise(times[0]), summarise(times[1]))
}

async function movingSky(): Promise<Row[]> {
  const [still, moving] = [proceduralSky(), proceduralSky()]
  const sides = { still: ourSide(ballScene(still, true)), moving: ourSide(ballScene(moving, true)) }
  const render = (frame: number): void => {
    updateSky(moving, { sunDirection: [1, 0.3 + frame / 1000, 0] })
    sides.moving.render(frame)
  }
  const timings = await race({ still: sides.still, moving: { ...sides.moving, render } }, { rounds: 27 })
  sides.still.dispose()
  sides.moving.dispose()
  return Object.entries(timings).map(([sun, timing]) => ({
    sun,
    'frame, ms': formatTiming(timing),
    'script, ms': formatTiming(timing.script),
  }))
}
