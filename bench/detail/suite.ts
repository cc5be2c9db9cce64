import { addComponent, set } from 'bitecs'
import { componentsOf, createRenderer, type Renderer } from 'relievo'
import { canvasPixels, formatTiming, psnr, race, sideBySide, type Contender, type Suite } from '../harness/index.ts'
import { threePeer } from '../peers/three.ts'
import { knotField } from '../scenes/knot-field.ts'
import { addSky } from '../scenes/sky.ts'

const DT = 1 / 30

/** The knots as the `frame` suite has them. */
function knots(): ReturnType<typeof knotField> {
  const scene = knotField()
  const { Shadow, AmbientOcclusion } = componentsOf(scene.world)
  addSky(scene)
  addComponent(scene.world, scene.camera, AmbientOcclusion)
  addComponent(scene.world, scene.sun, set(Shadow, { cascades: 1, resolution: 1024 }))
  return scene
}

async function ours(size: readonly [number, number], simplify: boolean): Promise<Contender & { renderer: Renderer }> {
  const { world, camera, animate } = knots()
  if (simplify) addComponent(world, camera, componentsOf(world).LevelOfDetail)
  const canvas = document.createElement('canvas')
  const renderer = createRenderer({ world, canvas, size })
  await renderer.ready()
  return { canvas, renderer, render: (frame) => (animate(frame * DT, 'all'), renderer.render(DT)) }
}

export default {
  title: 'The moving knots with LevelOfDetail, beside the whole meshes and three.js',
  needsData: false,
  async run(bench): Promise<void> {
    const size = [bench.option('width', 640), bench.option('height', 360)] as const
    const [whole, simplified, scene] = [await ours(size, false), await ours(size, true), knots()]
    const peer = await threePeer(scene, { size })
    const three: Contender = {
      canvas: peer.canvas,
      render: (frame) => (peer.sync(scene.animate(frame * DT, 'all')), peer.render()),
    }
    const timings = await race({ simplified, three }, { warmUp: 3, rounds: bench.option('rounds', 11) })
    const [full, coarse] = [whole, simplified].map(({ render, canvas }) => (render(20), canvasPixels(canvas)))
    bench.table(`100 knots, everything moving, ${size.join(' × ')}, 4× MSAA`, [
      {
        'Relievo, ms': formatTiming(timings.simplified),
        'three.js with N8AO, ms': formatTiming(timings.three),
        ratio: timings.simplified.median / timings.three.median,
        'dB from the whole meshes': psnr(full, coarse),
        'share of their triangles': simplified.renderer.stats.triangles / whole.renderer.stats.triangles,
      },
    ])
    await bench.picture('knots', sideBySide({ whole: full, LevelOfDetail: coarse }, 2))
    for (const engine of [whole.renderer, simplified.renderer, peer]) engine.dispose()
  },
} satisfies Suite
