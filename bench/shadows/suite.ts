import type { Bench, Row, Suite } from '../harness/index.ts'
import { measureScene, SCALES, SIZE, VARIANTS, type Outcome } from './accuracy.ts'
import { LIGHTS, SCENES } from './cases.ts'
import { drawPictures } from './pictures.ts'
import { measureSpeed } from './speed.ts'

/** A case with no wrong pixel counts as having one, or it would make the geometric mean 0. */
const ONE_PIXEL = 1 / (SIZE[0] * SIZE[1])

export default {
  title: 'Shadows against ray casts',
  needsData: true,
  async run(bench) {
    const list = (name: string, all: string[]): string[] => bench.option(name, all.join()).split(',')
    const parts = list('parts', ['accuracy', 'speed', 'pictures'])
    const variants = list('variants', Object.keys(VARIANTS))
    if (parts.includes('accuracy')) {
      const lights = list('lights', LIGHTS)
      const outcomes: Outcome[] = []
      for (const scene of list('scenes', Object.keys(SCENES)))
        outcomes.push(...(await measureScene(bench, scene, lights, variants)))
      report(bench, outcomes, variants)
    }
    if (parts.includes('speed')) await measureSpeed(bench, variants)
    if (parts.includes('pictures')) await drawPictures(bench)
  },
} satisfies Suite

function report(bench: Bench, outcomes: Outcome[], variants: string[]): void {
  const perVariant = (cell: (variant: string) => number): Row => Object.fromEntries(variants.map((v) => [v, cell(v)]))
  bench.table(
    'Wrong pixels, in per cent of those that face the light',
    outcomes.map(({ name, texels, three, ours }) => ({
      case: name,
      'texels (1024²)': texels / 2 ** 20,
      'best three.js (sides, bias, normal bias)': `${three.bothSidesCast ? 'both' : 'back'}, ${three.depthBias}, ${three.normalBias}`,
      'three.js': 100 * three.wrong,
      ...perVariant((variant) => 100 * ours[variant].wrong),
    })),
  )
  bench.table(
    'Of those, over 3 pixels from a true edge',
    outcomes.map(({ name, three, ours }) => ({
      case: name,
      'three.js': 100 * three.stray,
      ...perVariant((variant) => 100 * ours[variant].stray),
    })),
  )
  const meanRatio = (variant: string): number =>
    Math.exp(
      outcomes.reduce(
        (sum, { three, ours }) => sum + Math.log(Math.max(ours[variant].wrong, ONE_PIXEL) / three.wrong),
        0,
      ) / outcomes.length,
    )
  const worst = (measure: (ours: Outcome['ours']) => number): number =>
    Math.max(...outcomes.map(({ ours }) => measure(ours)))
  bench.table('Summary', [
    { figure: 'wrong pixels against three.js, geometric mean', ...perVariant(meanRatio) },
    { figure: 'over 3 pixels from an edge, worst case, %', ...perVariant((v) => 100 * worst((ours) => ours[v].stray)) },
    ...SCALES.filter((scale) => scale in outcomes[0].ours && variants.includes('packed32')).map((scale) => ({
      figure: `change in wrong pixels at a scale of ${scale}, worst case, %`,
      packed32: 100 * worst((ours) => Math.abs(ours[scale].wrong / ours.packed32.wrong - 1)),
    })),
  ])
}
