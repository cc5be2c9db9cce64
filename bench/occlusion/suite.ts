import { addComponent, set } from 'bitecs'
import { componentsOf } from 'relievo'
import type { Row, Suite } from '../harness/index.ts'
import { apartment } from '../scenes/apartment.ts'
import { dungeon } from '../scenes/dungeon.ts'
import type { BenchScene } from '../scenes/scene.ts'
import { shapes } from '../scenes/shapes.ts'
import { litPicture } from './pictures.ts'
import { measureQuality } from './quality.ts'
import { measureSpeed } from './speed.ts'

const SCENES: Record<string, () => Promise<BenchScene>> = {
  shapes: () => Promise.resolve(shapes()),
  dungeon: () => dungeon({ lights: 0 }),
  apartment,
  'close-up': () => Promise.resolve(closeUp()),
}

/** The camera is 25 cm from the foot of a box, so that every ray crosses the whole screen. */
function closeUp(): BenchScene {
  const scene = shapes()
  const view = { position: [-0.2, 0.15, -1.93], lookAt: [-0.3, 0, -2.17] }
  addComponent(scene.world, scene.camera, set(componentsOf(scene.world).Transform, view))
  return scene
}

export default {
  title: 'Ambient occlusion',
  needsData: true,
  async run(bench) {
    const named = (option: string, fallback: string): string[] => {
      const names = bench.option(option, fallback).split(',')
      const unknown = names.find((name) => name !== 'none' && !(name in SCENES))
      if (unknown)
        throw new Error(`--${option}: there is no scene '${unknown}'. Use ${Object.keys(SCENES).join(', ')}.`)
      return names.filter((name) => name !== 'none')
    }

    const errors: [Row, Row][] = []
    for (const name of named('quality', 'shapes,dungeon,apartment')) {
      errors.push(await measureQuality(bench, name, await SCENES[name]()))
    }
    if (errors.length > 0) {
      const [own, plain] = [0, 1].map((table) => errors.map((rows) => rows[table]))
      bench.table('RMSE against the ray-traced formula. The peers are fitted to each scene, and Relievo is not', own)
      bench.table('RMSE against ray-traced hit or miss within 1 m. All are fitted', plain)
    }

    if (bench.option('pictures', false)) await bench.picture('lit', await litPicture(await dungeon()))

    const times: Row[] = []
    for (const name of named('speed', 'shapes,close-up')) times.push(...(await measureSpeed(bench, name, SCENES[name])))
    if (times.length > 0) bench.table('Time that occlusion adds to a 640 × 360 frame', times)
  },
} satisfies Suite
