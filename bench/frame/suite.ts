import { addComponent, set } from 'bitecs'
import { componentsOf, createRenderer, type Pixels } from 'relievo'
import { formatTiming, psnr, race, sideBySide, type Row, type Suite } from '../harness/index.ts'
import { threePeer } from '../peers/three.ts'
import { knotField } from '../scenes/knot-field.ts'
import { addSky } from '../scenes/sky.ts'

/** Seconds of the scene's motion from one frame to the next. */
const DT = 1 / 30

export default {
  title: 'A whole frame beside three.js with N8AO',
  needsData: false,
  async run(bench): Promise<void> {
    const size = [bench.option('width', 640), bench.option('height', 360)] as const
    const rounds = bench.option('rounds', 9)
    const rows: Row[] = []
    const pictures: Record<string, Pixels> = {}

    for (const antialias of [true, false]) {
      const scene = knotField()
      const { world, camera, sun } = scene
      const { Camera, Shadow, AmbientOcclusion } = componentsOf(world)
      addSky(scene)
      addComponent(world, camera, set(Camera, { antialias }))
      addComponent(world, camera, AmbientOcclusion)
      addComponent(world, sun, set(Shadow, { cascades: 1, resolution: 1024 }))

      const canvas = document.createElement('canvas')
      const renderer = createRenderer({ world, canvas, size })
      await renderer.ready()
      const three = threePeer(scene, { size })
      const edges = antialias ? '4× MSAA' : 'none'

      for (const share of ['all', 'tenth'] as const) {
        const drawOurs = (frame: number): void => {
          scene.animate(frame * DT, share)
          renderer.render(DT)
        }
        const drawTheirs = (frame: number): void => {
          three.sync(scene.animate(frame * DT, share))
          three.render()
        }
        const { ours, theirs } = await race(
          { ours: { canvas, render: drawOurs }, theirs: { canvas: three.canvas, render: drawTheirs } },
          { rounds, warmUp: 2 },
        )
        drawOurs(0)
        const ourPicture = (pictures[`Relievo, anti-aliasing: ${edges}`] = renderer.readPixels())
        drawTheirs(0)
        const theirPicture = (pictures[`three.js with N8AO, anti-aliasing: ${edges}`] = three.readPixels())
        rows.push({
          moving: share === 'all' ? 'everything' : 'the camera and a tenth',
          'anti-aliasing': edges,
          'Relievo, ms': formatTiming(ours),
          'three.js, ms': formatTiming(theirs),
          ratio: ours.median / theirs.median,
          'likeness, dB': psnr(ourPicture, theirPicture),
        })
      }
      renderer.dispose()
      three.dispose()
    }

    bench.table(`100 torus knots, 200,000 triangles, ${size.join(' × ')}`, rows)
    bench.note(
      'Both sides draw one 1024² sun shadow map, light from the same sky, and occlusion at their default quality.',
    )
    await bench.picture('knots', sideBySide(pictures, 2))
  },
} satisfies Suite
