import type { EnvironmentMap } from 'relievo'
import type { MapContent } from '../../src/assets/environment/environment-map.ts'
import { unpacked } from '../../src/assets/environment/packed-image.ts'
import { floatsOf } from '../../src/assets/environment/rows.ts'

/** A map's radiance for another engine: RGB, top row first. */
export function panoramaOf(map: EnvironmentMap): { width: number; height: number; data: Float32Array } {
  const content = map as MapContent
  if (content.layout !== 'panorama') throw new Error('A peer takes a panorama, such as the one from addSky.')
  const rows = unpacked(content.sun ? content.rest : content.picture)
  return { width: rows.width, height: rows.height, data: floatsOf(rows) }
}
