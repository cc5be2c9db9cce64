import type { Suite } from '../harness/index.ts'
import { accuracy } from './accuracy.ts'
import { pictures } from './pictures.ts'
import { speed } from './speed.ts'

export default {
  title: 'Environment light on standard materials, against three.js',
  needsData: true,
  async run(bench): Promise<void> {
    const parts = bench.option('parts', 'accuracy,speed,pictures').split(',')
    for (const [name, run] of Object.entries({ accuracy, speed, pictures })) if (parts.includes(name)) await run(bench)
  },
} satisfies Suite
