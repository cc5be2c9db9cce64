import type { System } from '../../src/frame/system.ts'

export const tiling: System = {
  name: 'camera',
  stage: 'camera',
  reads: ['camera'],
  writes: ['camera'],
  setup: () => () => {},
}

export const display: System = {
  name: 'display',
  stage: 'display',
  reads: ['picture'],
  writes: ['picture'],
  setup: () => () => {},
}
