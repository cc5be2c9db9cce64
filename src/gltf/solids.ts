import type { Geometry } from '../assets/geometry.ts'
import { markSolid, type StandardMaterial } from '../assets/material.ts'
import type { Texture } from '../assets/texture.ts'
import { backgroundJob } from '../base/worker.ts'
import type { Chart } from './decoders/coverage.ts'
import type { Gltf } from './model.ts'

const solidCharts = backgroundJob<{ image: ImageBitmap; charts: Chart[] }, boolean[]>({
  worker: () => import('./decoders/coverage.worker.ts?worker&inline'),
  local: async () => (await import('./decoders/coverage.ts')).solidCharts,
})

/**
 * Finds the materials that are marked BLEND though nothing shows through them. Exporters mark any material so whose
 * texture has an alpha channel, and sorted as a whole such a mesh would show its own far side.
 */
export async function markSolids({ nodes }: Gltf, hasImages: boolean): Promise<void> {
  const users = new Map<StandardMaterial, Set<Geometry>>()
  for (const { geometry, material, variants } of nodes) {
    for (const each of [material, ...variants]) {
      if (geometry && each?.alphaMode === 'blend') users.set(each, (users.get(each) ?? new Set()).add(geometry))
    }
  }
  const byImage = new Map<ImageBitmap, Map<StandardMaterial, Chart>>()
  for (const [material, geometries] of users) {
    const texture = material.baseColorTexture
    if (!hasImages || [...geometries].some(hasClearVertex)) continue
    if (!texture || ('hasAlpha' in texture.source && !texture.source.hasAlpha)) markSolid(material)
    else if (!('transcode' in texture.source)) {
      const image = texture.source as ImageBitmap
      byImage.set(
        image,
        (byImage.get(image) ?? new Map<StandardMaterial, Chart>()).set(material, chartOf(texture, [...geometries])),
      )
    }
  }
  for (const [image, charts] of byImage) {
    // Without a 2D canvas the materials stay blended, as the file says.
    const solid = await solidCharts({ image, charts: [...charts.values()] }).catch((): boolean[] => [])
    ;[...charts.keys()].filter((_, i) => solid[i]).forEach(markSolid)
  }
}

function hasClearVertex({ colors, positions }: Geometry): boolean {
  if (!colors || colors.length === positions.length) return false
  for (let i = 3; i < colors.length; i += 4) if (colors[i] < 0.98) return true
  return false
}

function chartOf({ offset, rotation, scale, uvSet, wrapU, wrapV }: Texture, geometries: Geometry[]): Chart {
  const lengthOf = ({ indices, positions }: Geometry): number => indices?.length ?? positions.length / 3
  // A point or a line's end counts as a triangle of no size.
  const repeatsOf = ({ mode }: Geometry): number => (mode === 'triangles' ? 1 : 3)
  const corners = new Float32Array(2 * geometries.reduce((sum, each) => sum + lengthOf(each) * repeatsOf(each), 0))
  const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)]
  let at = 0
  for (const geometry of geometries) {
    const [uvs, repeats] = [uvSet ? geometry.uvs1 : geometry.uvs, repeatsOf(geometry)]
    for (let i = 0, end = lengthOf(geometry) * repeats; i < end; i++) {
      const corner = Math.floor(i / repeats)
      const vertex = geometry.indices ? geometry.indices[corner] : corner
      const u = uvs ? uvs[2 * vertex] * scale[0] : 0
      const v = uvs ? uvs[2 * vertex + 1] * scale[1] : 0
      corners[at++] = cos * u + sin * v + offset[0]
      corners[at++] = cos * v - sin * u + offset[1]
    }
  }
  return { corners, wrapU, wrapV }
}
