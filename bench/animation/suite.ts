import { runParts, type Suite } from '../harness/index.ts'
import { raceLayers } from './layers.ts'
import { timeUnseen } from './unseen.ts'

const PARTS = { layers: raceLayers, unseen: timeUnseen }

export default {
  title: 'Animation layers, and crowds out of sight',
  needsData: true,
  run: (bench) => runParts(bench, PARTS),
} satisfies Suite
