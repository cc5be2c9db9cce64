import type { System } from '../../src/frame/system.ts'

export const rig: System = {
  name: 'camera',
  stage: 'camera',
  reads: ['camera'],
  writes: ['camera'],
  setup: () => () => {},
}

export const chooseReferences: System = {
  name: 'culling',
  stage: 'camera',
  reads: ['camera', 'opaque'],
  writes: ['camera'],
  setup: () => () => {},
}

export const keepReference: System = {
  name: 'references',
  stage: 'reference',
  reads: ['color', 'depth'],
  writes: ['references'],
  setup: () => () => {},
}

export const synthesis: System = {
  name: 'synthesis',
  stage: 'view',
  reads: ['references'],
  writes: ['color', 'depth'],
  setup: () => () => {},
}
