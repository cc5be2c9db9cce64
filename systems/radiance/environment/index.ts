import type { System } from '../../../src/frame/system.ts'

export const environment: System = {
  name: 'environment',
  stage: 'frame',
  reads: ['world'],
  writes: ['environment'],
  setup: () => () => {},
}
