import { hasComponent, type World } from 'bitecs'
import { vec3 } from 'gl-matrix'
import type { Pixels } from '../../src/assets/texture.ts'
import type { Vec3 } from '../../src/base/vectors.ts'
import { componentsOf } from '../../src/components/tables.ts'
import { worldMatrix } from '../../src/components/world-matrix.ts'
import { cameraRays, offset, type Hit, type RayCaster } from './ray-caster.ts'

/** Per pixel, top row first. */
export interface ShadowTruth {
  width: number
  /** 1 where the light reaches the surface, or there is no surface. */
  lit: Uint8Array
  /** 1 where a surface faces the light (n·l ≥ 0.1), within its cone. Only these are scored. */
  facing: Uint8Array
}

/** Shares of the light-facing pixels. */
export interface ShadowScore {
  /** Visibility, cut at a half, differs from the truth. */
  wrong: number
  /** Wrong, and over 3 pixels from a true edge: acne and leaks rather than a misplaced outline. */
  stray: number
}

/** Casts a ray to the light from each of `hits`, which come from `caster.view`. */
export function shadowTruth(
  world: World,
  light: number,
  caster: RayCaster,
  hits: readonly (Hit | null)[],
  width: number,
  leastCosine = 0.1,
): ShadowTruth {
  const { DirectionalLight, SpotLight } = componentsOf(world)
  const matrix = worldMatrix(world, light)
  const [back, place] = [vec3.normalize([], matrix.slice(8, 11)), matrix.slice(12, 15)]
  const parallel = hasComponent(world, light, DirectionalLight)
  const cone = hasComponent(world, light, SpotLight) ? Math.cos(SpotLight.outerAngle[light]) : -2
  const [lit, facing] = [new Uint8Array(hits.length).fill(1), new Uint8Array(hits.length)]
  hits.forEach((hit, i) => {
    if (!hit) return
    const toLight = parallel ? back : vec3.normalize([], vec3.subtract([], place, hit.position))
    const cosine = vec3.dot(toLight, hit.normal)
    if (vec3.dot(toLight, back) < cone) return
    const start = offset(hit.position, hit.normal, 2e-6 * hit.distance)
    const far = parallel ? Infinity : vec3.distance(place, hit.position)
    facing[i] = Number(cosine >= leastCosine)
    lit[i] = Number(cosine > 0 && !caster.blocked(start, toLight as unknown as Vec3, far))
  })
  return { width, lit, facing }
}

/** Where 4× multisampling looks, in pixels from the centre, with y downwards. */
const SAMPLES = [
  [-0.125, 0.375],
  [0.375, 0.125],
  [-0.375, -0.125],
  [0.125, -0.375],
]

/**
 * The truth for an anti-aliased picture. A pixel that shows one surface keeps its centre's verdict. One that mixes a
 * lit and a shaded surface takes the verdict of its samples, and is not scored if they are split evenly.
 */
export function multisampledTruth(
  world: World,
  light: number,
  caster: RayCaster,
  camera: number,
  centres: readonly (Hit | null)[],
  width: number,
): ShadowTruth {
  const truth = shadowTruth(world, light, caster, centres, width)
  const rayAt = cameraRays(world, camera, width, centres.length / width)
  const [lit, facing] = [truth.lit.slice(), truth.facing.slice()]
  centres.forEach((centre, i) => {
    if (!centre || !facing[i]) return
    const onItsPlane = (hit: Hit | null): boolean =>
      !!hit &&
      Math.abs(vec3.dot(vec3.subtract([], hit.position, centre.position), centre.normal)) < 1e-5 * centre.distance
    if ([i - 1, i + 1, i - width, i + width].every((at) => onItsPlane(centres[at]))) return
    const hits = SAMPLES.map(([dx, dy]) => {
      const { origin, direction, near, far } = rayAt((i % width) + 0.5 + dx, Math.floor(i / width) + 0.5 + dy)
      return caster.cast(origin, direction, { near, far, cull: true })
    })
    if (hits.every(onItsPlane)) return
    const samples = shadowTruth(world, light, caster, hits, 1)
    const votes = samples.facing.reduce((sum, counts, s) => sum + counts * (2 * samples.lit[s] - 1), 0)
    if (votes === 0) facing[i] = 0
    else lit[i] = Number(votes > 0)
  })
  return { width, lit, facing }
}

/** An unshadowed pixel darker than this byte has too few levels to tell light from shade. */
const DIMMEST = 16

/**
 * The visibility that a real picture shows: its light over that of the same picture without shadows. Unlike the debug
 * view, it is anti-aliased. Both are sRGB, with no tone curve.
 */
export function visibilityIn(shadowed: Pixels, unshadowed: Pixels): Pixels {
  const linear = (byte: number): number => (byte < 11 ? byte / 3294.6 : ((byte / 255 + 0.055) / 1.055) ** 2.4)
  const data = new Uint8Array(shadowed.data.length).fill(255)
  for (let at = 0; at < data.length; at += 4) {
    const share = unshadowed.data[at] ? linear(shadowed.data[at]) / linear(unshadowed.data[at]) : 0
    data.fill(Math.round(255 * Math.min(share, 1)), at, at + 3)
  }
  return { width: shadowed.width, height: shadowed.height, data }
}

/** The truth, less the pixels that are too dim in a picture without shadows for `visibilityIn` to read. */
export function whereReadable(truth: ShadowTruth, unshadowed: Pixels): ShadowTruth {
  return { ...truth, facing: truth.facing.map((facing, i) => (unshadowed.data[4 * i] < DIMMEST ? 0 : facing)) }
}

/** Scores a picture whose red channel is the visibility. */
export function scoreShadows(truth: ShadowTruth, { data }: Pixels): ShadowScore {
  let [scored, wrong, stray] = [0, 0, 0]
  truth.facing.forEach((facing, i) => {
    if (!facing) return
    scored++
    if (Number(data[4 * i] > 127) === truth.lit[i]) return
    wrong++
    if (!nearEdge(truth, i)) stray++
  })
  if (scored === 0) throw new Error('No pixel faces the light.')
  return { wrong: wrong / scored, stray: stray / scored }
}

/** How many light-facing pixels, over 3 from a true edge, are off by more than 2%. It sees acne too faint to be wrong. */
export function countBlemishes(truth: ShadowTruth, { data }: Pixels): number {
  return truth.facing.filter(
    (facing, i) => facing && Math.abs(data[4 * i] - 255 * truth.lit[i]) > 5 && !nearEdge(truth, i),
  ).length
}

/** The picture, with false shadow in red, false light in blue, and what is not scored in dark green. */
export function markErrors(truth: ShadowTruth, { width, height, data }: Pixels): Pixels {
  const marked = Uint8Array.from(data)
  truth.facing.forEach((facing, i) => {
    if (!facing) marked.set([30, 50, 40, 255], 4 * i)
    else if (Number(data[4 * i] > 127) !== truth.lit[i]) marked.set(truth.lit[i] ? [255, 0, 0] : [0, 120, 255], 4 * i)
  })
  return { width, height, data: marked }
}

function nearEdge({ width, lit }: ShadowTruth, pixel: number): boolean {
  for (let dy = -3; dy <= 3; dy++) {
    for (let dx = -3; dx <= 3; dx++) {
      const x = (pixel % width) + dx
      if (dx * dx + dy * dy <= 9 && x >= 0 && x < width && lit[pixel + dy * width + dx] === 1 - lit[pixel]) return true
    }
  }
  return false
}
