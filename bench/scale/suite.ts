import type { Suite } from '../harness/index.ts'
import { lamps } from './lamps.ts'
import { openWorld } from './open-world.ts'

const PARTS = { world: openWorld, lamps }

export default {
  title: 'Script time when little of a large world changes',
  needsData: false,
  async run(bench): Promise<void> {
    const chosen = bench.option('parts', Object.keys(PARTS).join()).split(',')
    for (const [name, part] of Object.entries(PARTS)) if (chosen.includes(name)) await part(bench)
  },
} satisfies Suite
