import { materialLayer } from './layer.ts'

/** KHR_materials_anisotropy. */
export const anisotropy = materialLayer({
  define: 'ANISOTROPY',
  /** The cosine and sine of the rotation, and the strength. */
  members: { anisotropy: 'vec3' },
  maps: [{ field: 'anisotropyTexture', define: 'ANISOTROPY_MAP' }],
  chunk: () => import('./chunks/anisotropy.ts'),
  tangentSpace: true,
  read(material, out): boolean {
    out.anisotropy[2] = material.anisotropy
    if (!(material.anisotropy > 0)) return false
    out.anisotropy[0] = Math.cos(material.anisotropyRotation)
    out.anisotropy[1] = Math.sin(material.anisotropyRotation)
    return true
  },
})
