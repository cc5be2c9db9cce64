import { materialLayer } from './layer.ts'

/** KHR_materials_iridescence. */
export const iridescence = materialLayer({
  define: 'IRIDESCENCE',
  members: { iridescenceThickness: 'vec2', iridescence: 'float', iridescenceIor: 'float' },
  maps: [
    { field: 'iridescenceThicknessTexture', define: 'IRIDESCENCE_THICKNESS_MAP' },
    { field: 'iridescenceTexture', define: 'IRIDESCENCE_MAP' },
  ],
  chunk: () => import('./chunks/iridescence.ts'),
  read(material, out): boolean {
    out.iridescence[0] = material.iridescence
    if (!(material.iridescence > 0)) return false
    out.iridescenceIor[0] = material.iridescenceIor
    out.iridescenceThickness[0] = material.iridescenceThicknessMinimum
    out.iridescenceThickness[1] = material.iridescenceThicknessMaximum
    return true
  },
})
