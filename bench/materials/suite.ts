import type { Suite } from '../harness/index.ts'
import { measureAccuracy } from './accuracy.ts'
import { measureMemory, measureTime } from './cost.ts'
import { takePictures } from './pictures.ts'

// Options: --parts=accuracy,time,memory,pictures, --only=<material pattern>, --sky=<file pattern>, --sources=12|42|162.
// --resume=<name> keeps Relievo's scores under that name, so that a long run can be done in parts.
export default {
  title: 'Radiance maps against the integral and three.js',
  needsData: true,
  async run(bench): Promise<void> {
    const part = bench.option('parts', 'accuracy,time,memory')
    if (part.includes('accuracy')) await measureAccuracy(bench)
    if (part.includes('time')) await measureTime(bench)
    if (part.includes('memory')) await measureMemory(bench)
    if (part.includes('pictures')) await takePictures(bench)
  },
} satisfies Suite
