import type { Pixels, ReferenceLayout } from 'relievo'
import { difference, finishFrame, formatTiming, sideBySide, summarise, type Bench } from '../harness/index.ts'
import type { BenchScene } from '../scenes/scene.ts'
import { quiltRenderer, scoreViews, type Row } from './quilts.ts'
import { threeViews } from './three-views.ts'

type Scores = Record<'mean dB' | 'worst dB' | 'mean SSIM' | 'worst SSIM', number | string>

const NO_SCORES: Scores = { 'mean dB': '', 'worst dB': '', 'mean SSIM': '', 'worst SSIM': '' }

/** Times layouts in turn with `'all'`, and scores the very frames that were timed last. `'three'` is three.js. */
export async function compareLayouts(
  bench: Bench,
  name: string,
  scene: BenchScene,
  row: Row,
  layouts: string[],
): Promise<void> {
  // 'auto' has a renderer of its own, because it remembers what it has measured.
  const [fixed, auto] = [quiltRenderer(scene, row), quiltRenderer(scene, row)]
  await fixed.ready('center', 2)
  await fixed.ready('all', 2)
  if (layouts.includes('auto')) await auto.ready('auto')
  const three = layouts.includes('three') ? threeViews(scene, row) : null
  three?.peer.render()
  three?.peer.readPixels()

  const lanes = ['all', ...layouts].map((layout) => ({
    layout,
    samples: [] as number[],
    drawn: row.views,
    scores: NO_SCORES,
  }))
  let truth: Pixels[] = []
  let triangles = 0
  const rounds = bench.option('rounds', row.views > 8 ? 1 : 3)
  for (let round = 0; round < rounds; round++) {
    for (const lane of lanes) {
      const ours = lane.layout === 'auto' ? auto : fixed
      const peer = lane.layout === 'three' ? three : null
      await new Promise((resolve) => setTimeout(resolve))
      const start = performance.now()
      if (peer) peer.render(round)
      else ours.render(lane.layout as ReferenceLayout, round)
      finishFrame((peer ?? ours).canvas)
      lane.samples.push(performance.now() - start)
      if (round < rounds - 1) continue

      const label = `${name}-${row.views}-${lane.layout}`
      const { passes, referenceViews } = ours.renderer.stats
      if (peer) {
        await bench.picture(label, sideBySide({ 'three.js': peer.peer.readPixels(), Relievo: truth[row.views - 1] }))
      } else if (lane.layout === 'all') {
        truth = ours.readViews()
        triangles = Math.round((passes.find((pass) => pass.name === 'shading')?.triangles ?? 0) / row.views)
      } else if (referenceViews < row.views) {
        lane.drawn = referenceViews
        lane.scores = await judge(bench, label, ours.readViews(), truth, referenceViews)
      }
    }
  }

  const table = lanes.map(({ layout, samples, drawn, scores }) => ({
    references: layout,
    drawn,
    ms: formatTiming(summarise(samples)),
    "against 'all'": summarise(samples).median / summarise(lanes[0].samples).median,
    ...scores,
  }))
  bench.table(
    `${name}: ${row.views} views of ${row.size.join(' × ')} over ${row.coneDegrees}°, ${triangles} triangles`,
    table,
  )
  for (const { renderer } of [fixed, auto]) renderer.dispose()
  three?.peer.dispose()
}

async function judge(bench: Bench, label: string, made: Pixels[], truth: Pixels[], drawn: number): Promise<Scores> {
  const scores = scoreViews(made, truth, drawn)
  const mean = (key: 'psnr' | 'ssim'): number => scores.reduce((sum, score) => sum + score[key], 0) / scores.length
  const { view } = scores[0]
  const sheet = {
    [`view ${view}, drawn`]: truth[view],
    synthesised: made[view],
    'difference × 4': difference(made[view], truth[view]),
  }
  await bench.picture(label, sideBySide(sheet, 2))
  if (bench.option('each', false)) {
    bench.table(
      label,
      scores.toSorted((a, b) => a.view - b.view).map((score) => ({ ...score })),
    )
  }
  return {
    'mean dB': mean('psnr'),
    'worst dB': scores[0].psnr,
    'mean SSIM': mean('ssim'),
    'worst SSIM': Math.min(...scores.map((score) => score.ssim)),
  }
}
