import { addComponent, set } from 'bitecs'
import { componentsOf, createRenderer, preview, type Pixels, type ReferenceLayout } from 'relievo'
import { tablesOf } from '../../src/components/tables.ts'
import { difference, psnr, race, sideBySide, type Bench, type Contender } from '../harness/index.ts'
import type { BenchScene } from '../scenes/scene.ts'
import { quiltRenderer, scoreViews, type QuiltRenderer, type Row } from './quilts.ts'

const STEP = 1 / 60
/** A supersampled view has this many times the pixels along each side. */
const FINE = 4

/** `'auto'` against `'all'` as a game meets them: under a moving camera, under a still one, and with nothing moving. */
export async function measureDisplay(bench: Bench, name: string, scene: BenchScene, row: Row): Promise<void> {
  const { world, camera } = scene
  const { Multiview, Transform } = componentsOf(world)
  const [all, auto] = [quiltRenderer(scene, row), quiltRenderer(scene, row)]
  await all.ready('all', 2)
  await auto.ready('auto')
  const { stats } = auto.renderer
  const draw = (lane: QuiltRenderer, references: ReferenceLayout, dt: number): void => {
    Multiview.references[camera] = references
    lane.renderer.render(dt)
  }
  const table: Record<string, string | number>[] = []

  /** Times the two in turn, and then scores one more frame. Time passes only in the frames of `'auto'`. */
  async function compare(what: string, move: () => void): Promise<{ made: Pixels[]; truth: Pixels[] }> {
    const lanes: Record<'all' | 'auto', Contender> = {
      all: { canvas: all.canvas, render: () => draw(all, 'all', 0) },
      auto: { canvas: auto.canvas, render: () => (move(), draw(auto, 'auto', STEP)) },
    }
    const rounds = bench.option('rounds', 3)
    const times = rounds > 0 ? await race(lanes, { warmUp: 0, rounds }) : null
    lanes.auto.render(0)
    const [drawn, made] = [stats.referenceViews, auto.readViews()]
    lanes.all.render(0)
    const truth = all.readViews()
    const scores = drawn < row.views ? scoreViews(made, truth, drawn) : []
    const view = scores[0]?.view ?? 0
    const sheet = { drawn: truth[view], [what]: made[view], 'difference × 4': difference(made[view], truth[view]) }
    await bench.picture(`${name}-${what.replace(/\W+/g, '-')}`, sideBySide(sheet, 3))
    table.push({
      'what moves': what,
      drawn,
      "'all', ms": times?.all.median ?? '',
      "time against 'all'": times ? times.auto.median / times.all.median : '',
      'mean dB': scores.length ? scores.reduce((sum, score) => sum + score.psnr, 0) / scores.length : '',
      'worst dB': scores[0]?.psnr ?? '',
    })
    return { made, truth }
  }

  const { made, truth } = await compare('the camera', () => void (Transform.y[camera] += 0.002))
  const finely = bench.option('supersample', true) ? await againstSupersampled(scene, row, made, truth) : []
  if (tablesOf(world).Playback.entities.length > 0) {
    for (let frame = 0; frame < bench.option('frames', 60); frame++) draw(auto, 'auto', STEP)
    await compare('a character', () => {})
  }
  let frames = 0
  do draw(auto, 'auto', 0)
  while (stats.referenceViews + stats.synthesisedViews > 0 && ++frames < 100)
  table.push({ 'what moves': `nothing, after ${frames} frames`, drawn: stats.referenceViews + stats.synthesisedViews })

  bench.table(`${name}: ${row.views} views of ${row.size.join(' × ')} over ${row.coneDegrees}°`, table)
  if (finely.length) bench.table(`${name}, under a moving camera: dB against ${FINE} × ${FINE} supersampling`, finely)
  for (const { renderer } of [all, auto]) renderer.dispose()
}

async function againstSupersampled(
  { world, camera }: BenchScene,
  { views, size }: Row,
  made: Pixels[],
  truth: Pixels[],
): Promise<Record<string, number>[]> {
  const { Multiview } = componentsOf(world)
  const display = Multiview.display[camera]
  const renderer = createRenderer({
    world,
    canvas: document.createElement('canvas'),
    size: [FINE * size[0], FINE * size[1]],
  })
  const rows = []
  for (const view of [0.06, 0.43].map((place) => Math.round(place * views))) {
    addComponent(world, camera, set(Multiview, { references: 'all', display: preview({ view }) }))
    await renderer.ready()
    const fine = shrunk(renderer.readPixels())
    rows.push({ view, "'all'": psnr(truth[view], fine), "'auto'": psnr(made[view], fine) })
  }
  Multiview.display[camera] = display
  renderer.dispose()
  return rows
}

/** The means of blocks of pixels, in roughly linear light. */
function shrunk(picture: Pixels): Pixels {
  const [width, height] = [picture.width / FINE, picture.height / FINE]
  const data = new Uint8Array(4 * width * height).map((_, i) => {
    const [x, y] = [FINE * ((i >> 2) % width), FINE * Math.floor((i >> 2) / width)]
    let sum = 0
    for (let k = 0; k < FINE * FINE; k++)
      sum += picture.data[4 * ((y + Math.floor(k / FINE)) * picture.width + x + (k % FINE)) + (i & 3)] ** 2.2
    return Math.round((sum / FINE ** 2) ** (1 / 2.2))
  })
  return { width, height, data }
}
