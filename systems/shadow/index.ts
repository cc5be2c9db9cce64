import type { System } from '../../src/frame/system.ts'

export const shadows: System = {
  name: 'shadows',
  stage: 'camera',
  reads: ['camera', 'lights', 'instances'],
  writes: ['shadows'],
  setup: () => () => {},
}
