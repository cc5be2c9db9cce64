import { runParts, type Suite } from '../harness/index.ts'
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
  run: (bench) => runParts(bench, PARTS),
} satisfies Suite
