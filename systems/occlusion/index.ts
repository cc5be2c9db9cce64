import type { System } from '../../src/frame/system.ts'

export const indirectSplit: System = {
  name: 'lights',
  stage: 'camera',
  reads: ['camera'],
  writes: ['indirect'],
  setup: () => () => {},
}

export const occlusion: System = {
  name: 'occlusion',
  stage: 'reference',
  reads: ['color', 'depth', 'indirect'],
  writes: ['color'],
  setup: () => () => {},
}
