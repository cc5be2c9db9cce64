import { materialLayer } from './layer.ts'

/** The one part of KHR_materials_pbrSpecularGlossiness that the other fields cannot express. */
export const glossiness = materialLayer({
  define: 'GLOSSINESS',
  members: {},
  maps: [{ field: 'glossinessTexture', define: 'GLOSSINESS_MAP' }],
  chunk: () => import('./chunks/glossiness.ts'),
  read: (material) => !!material.glossinessTexture,
})
