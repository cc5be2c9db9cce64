import { runParts, type Suite } from '../harness/index.ts'
import { lamps } from './lamps.ts'
import { openWorld } from './open-world.ts'

const PARTS = { world: openWorld, lamps }

export default {
  title: 'Script time when little of a large world changes',
  needsData: false,
  run: (bench) => runParts(bench, PARTS),
} satisfies Suite
