import { vec3 } from 'gl-matrix'
import type { Vec3 } from '../../src/base/vectors.ts'
import { offset, type Hit, type RayCaster } from './ray-caster.ts'

export interface Openness {
  /** The renderer's formula: a hit at distance Δ takes away 1 − √(Δ / radius). */
  weighted: number
  /** Plain hit or miss: the share of rays that meet nothing within the radius. */
  plain: number
}

const GOLDEN_TURN = (Math.sqrt(5) - 1) / 2
const LIFT = 1e-4

/** How open a point is, from cosine-weighted rays on the real triangles. `turn`, in turns, spins the set of rays. */
export function tracedOpenness(caster: RayCaster, point: Hit, { radius = 1, rays = 128, turn = 0 } = {}): Openness {
  const { normal } = point
  const tangent = vec3.normalize([], vec3.cross([], normal, Math.abs(normal[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0]))
  const bitangent = vec3.cross([], normal, tangent)
  const origin = offset(point.position, normal, LIFT)
  const openness = { weighted: 1, plain: 1 }
  for (let i = 0; i < rays; i++) {
    const spread = Math.sqrt((i + 0.5) / rays)
    const angle = 2 * Math.PI * (i * GOLDEN_TURN + turn)
    const direction = vec3.scale([], normal, Math.sqrt(1 - spread * spread))
    vec3.scaleAndAdd(direction, direction, tangent, spread * Math.cos(angle))
    vec3.scaleAndAdd(direction, direction, bitangent, spread * Math.sin(angle))
    const hit = caster.cast(origin, direction as unknown as Vec3, { far: radius })
    if (!hit) continue
    openness.weighted -= (1 - Math.sqrt(hit.distance / radius)) / rays
    openness.plain -= 1 / rays
  }
  return openness
}

export interface TruthSample extends Openness {
  /** The pixel's index, top row first. */
  pixel: number
  entity: number
}

/** The truth at about `count` evenly scattered pixels. `surfaceAt` gives what a pixel shows; the sky is left out. */
export function sampleOpenness(
  caster: RayCaster,
  surfaceAt: (x: number, y: number) => Hit | null,
  { width, height, count, radius = 1, rays = 128 }: SampleOptions,
): TruthSample[] {
  const samples: TruthSample[] = []
  for (let i = 0; i < count; i++) {
    const x = Math.floor(((i * GOLDEN_TURN) % 1) * width)
    const y = Math.floor(((i + 0.5) / count) * height)
    const hit = surfaceAt(x + 0.5, y + 0.5)
    if (!hit) continue
    const openness = tracedOpenness(caster, hit, { radius, rays, turn: (i * Math.SQRT2) % 1 })
    samples.push({ pixel: y * width + x, entity: hit.entity, ...openness })
  }
  return samples
}

interface SampleOptions {
  width: number
  height: number
  count: number
  radius?: number
  rays?: number
}
