import type { Suite } from '../harness/index.ts'
import { raceCrowd, timeSpawning } from './crowd.ts'
import { raceGlass } from './glass.ts'
import { compareModels } from './likeness.ts'
import { timeLoading } from './loading.ts'

const PARTS = {
  spawning: timeSpawning,
  crowd: raceCrowd,
  loading: timeLoading,
  glass: raceGlass,
  likeness: compareModels,
}

export default {
  title: 'glTF models and animation',
  needsData: true,
  async run(bench): Promise<void> {
    const wanted = bench.option('parts', Object.keys(PARTS).join()).split(',')
    for (const [name, run] of Object.entries(PARTS)) if (wanted.includes(name)) await run(bench)
  },
} satisfies Suite
