import type { Suite } from '../harness/index.ts'
import { raceLayers } from './layers.ts'
import { timeUnseen } from './unseen.ts'

const PARTS = { layers: raceLayers, unseen: timeUnseen }

export default {
  title: 'Animation layers, and crowds out of sight',
  needsData: true,
  async run(bench): Promise<void> {
    const wanted = bench.option('parts', Object.keys(PARTS).join()).split(',')
    for (const [name, run] of Object.entries(PARTS)) if (wanted.includes(name)) await run(bench)
  },
} satisfies Suite
