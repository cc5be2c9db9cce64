import { addComponent, set } from 'bitecs'
import { componentsOf, createRenderer, type Pixels } from 'relievo'
import {
  canvasPixels,
  formatTiming,
  psnr,
  race,
  sideBySide,
  type Bench,
  type Contender,
  type Row,
} from '../harness/index.ts'
import { workloadOf } from '../harness/workload.ts'
import type { Peer } from '../peers/peer.ts'
import type { BenchScene } from '../scenes/scene.ts'
import { addSky } from '../scenes/sky.ts'
import { profile } from './profile.ts'

/** Poses the scene as it is at `seconds`, and returns the entities that moved. */
export type Motion = (seconds: number) => readonly number[]

type Size = readonly [number, number]

/** Seconds of the scene's motion from one frame to the next. */
const DT = 1 / 30

const PEERS: Record<string, { name: string; create(scene: BenchScene, size: Size): Promise<Peer> }> = {
  three: {
    name: 'three.js with N8AO',
    create: async (scene, size) => (await import('../peers/three.ts')).threePeer(scene, { size }),
  },
  playcanvas: {
    name: 'PlayCanvas',
    create: async (scene, size) => (await import('../peers/playcanvas.ts')).playCanvasPeer(scene, size),
  },
  babylon: {
    name: 'Babylon.js',
    create: async (scene, size) => (await import('../peers/babylon.ts')).babylonPeer(scene, size),
  },
}

/** Races every engine on one scene, with a sun's shadow map, sky light and occlusion, in each of the motions. */
export async function contest(
  bench: Bench,
  name: string,
  scene: BenchScene,
  motions: Record<string, Motion>,
): Promise<void> {
  const { Shadow, AmbientOcclusion } = componentsOf(scene.world)
  addSky(scene)
  addComponent(scene.world, scene.camera, AmbientOcclusion)
  addComponent(scene.world, scene.sun, set(Shadow, { cascades: 1, resolution: 1024 }))
  for (const mode of bench.option('antialias', 'on').split(',')) await heat(bench, name, scene, motions, mode === 'on')
}

async function heat(
  bench: Bench,
  name: string,
  scene: BenchScene,
  motions: Record<string, Motion>,
  antialias: boolean,
): Promise<void> {
  const size = [bench.option('width', 640), bench.option('height', 360)] as const
  const { world, camera } = scene
  addComponent(world, camera, set(componentsOf(world).Camera, { antialias }))

  const canvas = document.createElement('canvas')
  const renderer = createRenderer({ world, canvas, size })
  await renderer.ready()
  const engines: Record<string, Peer> = {
    Relievo: { canvas, sync: () => {}, render: () => renderer.render(DT), dispose: renderer.dispose },
  }
  for (const key of bench
    .option('peers', Object.keys(PEERS).join())
    .split(',')
    .filter((key) => key in PEERS)) {
    engines[PEERS[key].name] = await PEERS[key].create(scene, size)
  }

  const pictures: Record<string, Pixels> = {}
  const profiles: Row[] = []
  for (const [motion, move] of Object.entries(motions)) {
    const contenders = Object.entries(engines).map(([engine, { canvas, sync, render }]): [string, Contender] => [
      engine,
      { canvas, render: (frame) => (sync(move(frame * DT)), render()) },
    ])
    // The warm-up is long enough for anything that has stopped moving to count as still.
    const [warmUp, rounds] = [bench.option('warmUp', 10), bench.option('rounds', 15)]
    const timings = await race(Object.fromEntries(contenders), { rounds, warmUp })
    const rows = contenders.map(([engine, contender]): Row => {
      const work = workloadOf(contender, warmUp + rounds)
      pictures[engine] = canvasPixels(contender.canvas)
      return {
        engine,
        'frame, ms': formatTiming(timings[engine]),
        'Relievo against it': timings.Relievo.median / timings[engine].median,
        'draw calls': work.drawCalls,
        triangles: work.triangles,
        'target switches': work.targetSwitches,
        'bytes uploaded': work.uploadedBytes,
        'likeness, dB': engine === 'Relievo' ? '' : psnr(pictures.Relievo, pictures[engine]),
      }
    })
    bench.table(`${name}, ${motion}, ${size.join(' × ')}, ${antialias ? '4× MSAA' : 'no anti-aliasing'}`, rows)
    const draw = (frame: number): void => contenders[0][1].render(warmUp + rounds + 1 + frame)
    profiles.push({ motion, ...profile(renderer, draw, 5) })
    for (const { sync } of Object.values(engines)) sync(move(0))
  }
  bench.table(
    "Relievo's passes, in ms, with a wait after each. A driver that defers drawing charges it to a later pass",
    profiles,
  )
  const megabytes = Object.entries(renderer.stats.memory).map(
    ([kind, bytes]) => `${kind} ${(bytes / 2 ** 20).toFixed(1)}`,
  )
  bench.note(`Relievo's GPU memory, in MB: ${megabytes.join(', ')}.`)
  await bench.picture(antialias ? `${name} MSAA` : name, sideBySide(pictures, 2))
  for (const engine of Object.values(engines)) engine.dispose()
}
