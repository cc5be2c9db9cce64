import { materialLayer } from './layer.ts'

/** KHR_materials_unlit. */
export const unlit = materialLayer({
  define: 'UNLIT',
  members: {},
  maps: [],
  chunk: { source: '' },
  read: (material) => material.unlit,
})
