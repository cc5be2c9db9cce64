import { addComponent, set } from 'bitecs'
import { componentsOf, createRenderer } from 'relievo'
import { finishFrame, formatTiming, summarise, type Suite } from '../harness/index.ts'
import { threePeer } from '../peers/three.ts'
import { knotField, type KnotField } from '../scenes/knot-field.ts'
import { addSky } from '../scenes/sky.ts'

const SIZE = [640, 360] as const

/** Each takes a scene whose assets are in memory, draws its first complete frame, and returns how to clean up. */
const ENGINES = {
  async Relievo({ world }: KnotField): Promise<() => void> {
    const canvas = document.createElement('canvas')
    const renderer = createRenderer({ world, canvas, size: SIZE })
    await renderer.ready()
    finishFrame(canvas)
    return () => {
      renderer.dispose()
      canvas.getContext('webgl2')?.getExtension('WEBGL_lose_context')?.loseContext()
    }
  },
  async 'three.js with N8AO'(scene: KnotField): Promise<() => void> {
    const peer = threePeer(scene, { size: SIZE })
    peer.render()
    finishFrame(peer.canvas)
    return peer.dispose
  },
}

export default {
  title: 'From loaded assets to the first complete frame',
  needsData: false,
  async run(bench): Promise<void> {
    const engines = Object.entries(ENGINES).map(([name, start]) => ({ name, start, times: [] as number[] }))
    for (let round = 0; round <= bench.option('rounds', 3); round++) {
      for (const { start, times } of round % 2 ? engines : engines.toReversed()) {
        const scene = knotField()
        const { AmbientOcclusion, Shadow } = componentsOf(scene.world)
        addSky(scene)
        addComponent(scene.world, scene.camera, AmbientOcclusion)
        addComponent(scene.world, scene.sun, set(Shadow, { cascades: 1, resolution: 1024 }))
        const begun = performance.now()
        const dispose = await start(scene)
        times.push(performance.now() - begun)
        dispose()
      }
    }
    const again = engines.map(({ times }) => summarise(times.slice(1)))
    bench.table(
      'The knot field with shadows, sky light and occlusion, on a new context each time',
      engines.map(({ name, times }, i) => ({
        engine: name,
        'first start, ms': times[0],
        'Relievo against it, first': engines[0].times[0] / times[0],
        'later starts, ms': formatTiming(again[i]),
        'Relievo against it, later': again[0].median / again[i].median,
      })),
    )
    bench.note("The first start compiles every shader. Later ones find them in the browser's cache.")
  },
} satisfies Suite
