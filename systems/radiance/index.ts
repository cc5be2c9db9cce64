import type { System } from '../../src/frame/system.ts'

export const radianceMaps: System = {
  name: 'radiance',
  stage: 'camera',
  reads: ['environment', 'opaque', 'blended'],
  writes: ['radiance'],
  setup: () => () => {},
}

export const radianceDebug: System = {
  name: 'output',
  stage: 'display',
  reads: ['radiance', 'picture'],
  writes: ['picture'],
  setup: () => () => {},
}
