import type { Suite } from '../harness/index.ts'
import { accuracy } from './accuracy.ts'
import { speed } from './speed.ts'

export default {
  title: 'Environment light on standard materials, against three.js',
  needsData: true,
  async run(bench): Promise<void> {
    const part = bench.option('part', 'all')
    if (part !== 'speed') await accuracy(bench)
    if (part !== 'accuracy') await speed(bench)
  },
} satisfies Suite
