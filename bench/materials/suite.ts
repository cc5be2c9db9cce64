import type { Suite } from '../harness/index.ts'
import { measureAccuracy } from './accuracy.ts'
import { measureMemory, measureTime } from './cost.ts'

// Options: --part=accuracy|time|memory, --only=<material pattern>, --sky=<file pattern>, --sources=12|42|162.
export default {
  title: 'Radiance maps against the integral and three.js',
  needsData: true,
  async run(bench): Promise<void> {
    const part = bench.option('part', 'all')
    if (part === 'all' || part === 'accuracy') await measureAccuracy(bench)
    if (part === 'all' || part === 'time') await measureTime(bench)
    if (part === 'all' || part === 'memory') await measureMemory(bench)
  },
} satisfies Suite
