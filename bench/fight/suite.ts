import { createRenderer } from 'relievo'
import { profile } from '../frame/profile.ts'
import { canvasPixels, formatTiming, race, type Suite } from '../harness/index.ts'
import { workloadOf } from '../harness/workload.ts'
import { dungeonFight } from '../scenes/dungeon-fight.ts'

const DT = 1 / 30

export default {
  title: 'A whole fight: 30 knights, torches, trails, sparks, names and a HUD',
  needsData: true,
  async run(bench): Promise<void> {
    const { world, step } = await dungeonFight()
    const canvas = document.createElement('canvas')
    const renderer = createRenderer({ world, canvas, size: [bench.option('width', 640), bench.option('height', 360)] })
    await renderer.ready()
    const fight = { canvas, render: (): void => (step(DT), renderer.render(DT)) }
    const { ours } = await race({ ours: fight }, { warmUp: 10, rounds: bench.option('rounds', 11) })
    const work = workloadOf(fight, 0)
    await bench.picture('fight', canvasPixels(canvas))
    bench.table('At default settings', [
      {
        'frame, ms': formatTiming(ours),
        "script with the game's part, ms": formatTiming(ours.script),
        'draw calls': work.drawCalls,
        triangles: work.triangles,
        'bytes uploaded': work.uploadedBytes,
      },
    ])
    bench.table('The passes, in ms, with a wait after each', [profile(renderer, fight.render, 3)])
    renderer.dispose()
  },
} satisfies Suite
