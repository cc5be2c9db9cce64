import type { System } from '../../src/frame/system.ts'

export const animation: System = {
  name: 'animation',
  stage: 'frame',
  reads: ['world'],
  writes: ['world'],
  setup: () => () => {},
}

export const poses: System = {
  name: 'poses',
  stage: 'frame',
  reads: ['transforms'],
  writes: ['poses'],
  setup: () => () => {},
}
