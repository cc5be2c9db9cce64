import type { Suite } from '../harness/index.ts'
import { knotField } from '../scenes/knot-field.ts'
import { contest } from './contest.ts'

export default {
  title: 'A whole frame of 200,000 triangles beside three.js, PlayCanvas and Babylon.js',
  needsData: false,
  async run(bench): Promise<void> {
    const scene = knotField()
    await contest(bench, '100 knots', scene, {
      'everything moving': (seconds) => scene.animate(seconds, 'all'),
      'the camera and a tenth moving': (seconds) => scene.animate(seconds, 'tenth'),
    })
  },
} satisfies Suite
