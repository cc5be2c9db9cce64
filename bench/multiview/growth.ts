import { finishFrame, formatTiming, summarise, type Bench } from '../harness/index.ts'
import type { BenchScene } from '../scenes/scene.ts'
import { quiltRenderer, type Row } from './quilts.ts'

/**
 * Times the synthesis alone, from the last reference being kept to the last view, as the triangles grow tenfold.
 * A system after `'references'` waits for the GPU, so that no drawing is counted.
 */
export async function measureGrowth(bench: Bench, sceneOf: (triangles: number) => BenchScene, row: Row): Promise<void> {
  const lanes = [200_000, 2_000_000].map((triangles) => {
    const lane = { triangles, ...quiltRenderer(sceneOf(triangles), row), start: 0, samples: [] as number[] }
    const wait = (): void => {
      finishFrame(lane.canvas)
      lane.start = performance.now()
    }
    lane.renderer.addSystem({ name: 'wait', setup: () => wait }, { after: 'references' })
    return lane
  })
  for (const lane of lanes) await lane.ready('auto')
  for (let frame = 0; frame < bench.option('rounds', 11); frame++) {
    for (const lane of lanes) {
      await new Promise((resolve) => setTimeout(resolve))
      lane.render('auto', frame)
      finishFrame(lane.canvas)
      lane.samples.push(performance.now() - lane.start)
    }
  }
  const table = lanes.map(({ triangles, renderer, samples }) => ({
    triangles,
    drawn: renderer.stats.referenceViews,
    ms: formatTiming(summarise(samples)),
    ratio: summarise(samples).median / summarise(lanes[0].samples).median,
  }))
  bench.table(`Synthesis and display of ${row.views} views, as the knots' triangles grow`, table)
  for (const { renderer } of lanes) renderer.dispose()
}
