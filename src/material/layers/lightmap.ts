import { materialLayer } from './layer.ts'

/** Light that was baked into a texture on the second uv set. */
export const lightmap = materialLayer({
  define: 'LIGHTMAP',
  members: { lightmapIntensity: 'float' },
  maps: [{ field: 'lightmapTexture', define: 'LIGHTMAP_MAP', srgb: true, uvSet: 1 }],
  chunk: () => import('./chunks/lightmap.ts'),
  read(material, out): boolean {
    out.lightmapIntensity[0] = material.lightmapIntensity
    return !!material.lightmapTexture
  },
})
