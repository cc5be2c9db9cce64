import type { Pixels, ReferenceLayout } from 'relievo'
import { difference, formatTiming, race, sideBySide, type Bench, type Contender } from '../harness/index.ts'
import type { BenchScene } from '../scenes/scene.ts'
import { quiltRenderer, scoreViews, type Row } from './quilts.ts'
import { threeViews } from './three-views.ts'

/** Races layouts against `'all'`, and scores the very frames that were timed last. `'three'` stands for three.js. */
export async function compareLayouts(
  bench: Bench,
  name: string,
  scene: BenchScene,
  row: Row,
  layouts: string[],
): Promise<void> {
  const rounds = bench.option('rounds', row.views > 8 ? 1 : 3)
  const ours = ['all', ...layouts.filter((layout) => layout !== 'three')]
  const lanes = Object.fromEntries(ours.map((layout) => [layout, quiltRenderer(scene, row, parseLayout(layout))]))
  for (const lane of Object.values(lanes)) await lane.ready()
  const three = layouts.includes('three') ? threeViews(scene, row) : null
  three?.peer.render()
  three?.peer.readPixels()

  // A canvas is cleared once its task ends, unless it is in no page, as these are not.
  const contenders: Record<string, Contender> = three ? { ...lanes, three } : lanes
  const timings = await race(contenders, { warmUp: 0, rounds })
  const truth = lanes.all.readViews()
  const table = []
  for (const [layout, timing] of Object.entries(timings)) {
    const drawn = layout === 'three' ? row.views : lanes[layout].renderer.stats.referenceViews
    const times = { ms: formatTiming(timing), "against 'all'": timing.median / timings.all.median }
    const quality =
      drawn < row.views ? await judge(`${name}-${row.views}-${layout}`, lanes[layout].readViews(), drawn) : {}
    table.push({ references: layout, drawn, ...times, ...NO_SCORES, ...quality })
  }
  const { triangles } = lanes.all.renderer.stats.passes.find((pass) => pass.name === 'shading') ?? { triangles: 0 }
  const title = `${name}: ${row.views} views of ${row.size.join(' × ')} over ${row.coneDegrees}°`
  bench.table(`${title}, ${Math.round(triangles / row.views)} triangles each`, table)
  if (three)
    await bench.picture(
      `${name}-${row.views}-three`,
      sideBySide({ 'three.js': three.peer.readPixels(), Relievo: truth[row.views - 1] }),
    )
  for (const lane of Object.values(lanes)) lane.renderer.dispose()
  three?.peer.dispose()

  async function judge(label: string, made: Pixels[], drawn: number): Promise<Record<keyof typeof NO_SCORES, number>> {
    const scores = scoreViews(made, truth, drawn)
    const mean = (key: 'psnr' | 'ssim'): number => scores.reduce((sum, score) => sum + score[key], 0) / scores.length
    const { view } = scores[0]
    const sheet = {
      [`view ${view}, drawn`]: truth[view],
      synthesised: made[view],
      'difference × 4': difference(made[view], truth[view]),
    }
    await bench.picture(label, sideBySide(sheet, 2))
    if (bench.option('each', false))
      bench.table(
        label,
        scores.toSorted((a, b) => a.view - b.view).map((score) => ({ ...score })),
      )
    return {
      'mean dB': mean('psnr'),
      'worst dB': scores[0].psnr,
      'mean SSIM': mean('ssim'),
      'worst SSIM': Math.min(...scores.map((score) => score.ssim)),
    }
  }
}

const NO_SCORES = { 'mean dB': '', 'worst dB': '', 'mean SSIM': '', 'worst SSIM': '' }

/** A name, or indices such as `0+4+7`. */
function parseLayout(layout: string): ReferenceLayout {
  return /^\d/.test(layout) ? layout.split('+').map(Number) : (layout as ReferenceLayout)
}
