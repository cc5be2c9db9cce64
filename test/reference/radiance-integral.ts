// The light that a surface sends towards the eye under a panorama, integrated on the CPU in doubles.
import type { Color, Vec3 } from '../../src/base/vectors.ts'
import { ggxDistribution, type ReferenceBrdf } from './brdf-formulas.ts'

/** An equirectangular image of linear RGB, top row first, with u = atan2(z, x) / 2π + 0.5. */
export interface Panorama {
  width: number
  height: number
  data: Float32Array
}

const GOLDEN = (Math.sqrt(5) - 1) / 2
const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2]

function directionAt(u: number, v: number): Vec3 {
  const [turn, tilt] = [(u - 0.5) * 2 * Math.PI, v * Math.PI]
  return [Math.sin(tilt) * Math.cos(turn), Math.cos(tilt), Math.sin(tilt) * Math.sin(turn)]
}

function solidAngleOf({ width, height }: Panorama, row: number): number {
  return ((2 * Math.PI) / width) * (Math.cos((row * Math.PI) / height) - Math.cos(((row + 1) * Math.PI) / height))
}

export function paintPanorama(width: number, radiance: (direction: Vec3) => Color): Panorama {
  const height = width / 2
  const data = new Float32Array(3 * width * height)
  for (let i = 0; i < width * height; i++) {
    data.set(radiance(directionAt(((i % width) + 0.5) / width, (Math.floor(i / width) + 0.5) / height)), 3 * i)
  }
  return { width, height, data }
}

/** Axes about `normal` in which `view` has no y. */
function frameOf(normal: Vec3, view: Vec3): { x: Vec3; y: Vec3; eye: Vec3 } {
  const cosine = Math.min(Math.max(dot(normal, view), 1e-4), 1)
  const from: Vec3 = cosine < 1 - 1e-9 ? view : [normal[1] + 0.3, normal[2] - 0.2, -normal[0]]
  const across = from.map((value, i) => value - normal[i] * dot(normal, from))
  const x = across.map((value) => value / Math.hypot(...across)) as unknown as Vec3
  const y: Vec3 = [
    normal[1] * x[2] - normal[2] * x[1],
    normal[2] * x[0] - normal[0] * x[2],
    normal[0] * x[1] - normal[1] * x[0],
  ]
  return { x, y, eye: [Math.sqrt(1 - cosine * cosine), 0, cosine] }
}

/** The plain sum over every texel. It is slow, and cannot resolve a lobe that is narrower than a texel. */
export function sumOverTexels(sky: Panorama, { reflectance }: ReferenceBrdf, normal: Vec3, view: Vec3): Color {
  const { x, y, eye } = frameOf(normal, view)
  const [sum, rgb] = [
    [0, 0, 0],
    [0, 0, 0],
  ]
  for (let row = 0; row < sky.height; row++) {
    const solidAngle = solidAngleOf(sky, row)
    for (let column = 0; column < sky.width; column++) {
      const light = directionAt((column + 0.5) / sky.width, (row + 0.5) / sky.height)
      if (dot(light, normal) <= 0) continue
      reflectance([dot(light, x), dot(light, y), dot(light, normal)], eye, rgb)
      for (let c = 0; c < 3; c++) sum[c] += rgb[c] * sky.data[3 * (row * sky.width + column) + c] * solidAngle
    }
  }
  return sum as unknown as Color
}

/**
 * The same integral by multiple importance sampling, with no filtering and so no bias: `samples` directions drawn by the
 * sky's brightness, as many from each GGX lobe, and half as many by the cosine.
 */
export function integrator(sky: Panorama, samples: number): (brdf: ReferenceBrdf, normal: Vec3, view: Vec3) => Color {
  const { width, height, data } = sky
  const brightness = (texel: number): number => data[3 * texel] + data[3 * texel + 1] + data[3 * texel + 2]
  const lights = drawLights(sky, samples)

  return ({ reflectance, roughnesses }, normal, view) => {
    const { x, y, eye } = frameOf(normal, view)
    const alphas = roughnesses.map((roughness) => roughness ** 2)
    const [sum, rgb] = [
      [0, 0, 0],
      [0, 0, 0],
    ]
    const add = (light: Vec3, texel: number): void => {
      const length = Math.sqrt((light[0] + eye[0]) ** 2 + light[1] ** 2 + (light[2] + eye[2]) ** 2)
      const nh = (light[2] + eye[2]) / length
      let density = brightness(texel) / lights.power + light[2] / (2 * Math.PI)
      for (const alpha of alphas) density += (ggxDistribution(nh, alpha) * nh) / (2 * length)
      reflectance(light, eye, rgb)
      for (let c = 0; c < 3; c++) sum[c] += (rgb[c] * data[3 * texel + c]) / (density * samples)
    }
    const addLocal = (a: number, b: number, c: number): void => {
      if (c <= 0) return
      const along = (i: number): number => a * x[i] + b * y[i] + c * normal[i]
      const u = Math.atan2(along(2), along(0)) / (2 * Math.PI) + 0.5
      const v = Math.acos(Math.min(Math.max(along(1), -1), 1)) / Math.PI
      add([a, b, c], Math.min(Math.floor(v * height), height - 1) * width + (Math.floor(u * width) % width))
    }

    for (const { direction, texel } of lights.list) {
      const up = dot(direction, normal)
      if (up > 0) add([dot(direction, x), dot(direction, y), up], texel)
    }
    for (let i = 0; i < samples; i++) {
      const share = (i + 0.5) / samples
      const [cos, sin] = [Math.cos(2 * Math.PI * GOLDEN * i), Math.sin(2 * Math.PI * GOLDEN * i)]
      if (i % 2 === 0) addLocal(Math.sqrt(share) * cos, Math.sqrt(share) * sin, Math.sqrt(1 - share))
      for (const alpha of alphas) {
        const up = Math.sqrt((1 - share) / (1 + (alpha * alpha - 1) * share))
        const out = Math.sqrt(1 - up * up)
        const twice = 2 * (eye[0] * out * cos + eye[2] * up)
        if (twice > 0) addLocal(twice * out * cos - eye[0], twice * out * sin, twice * up - eye[2])
      }
    }
    return sum as unknown as Color
  }
}

/** Directions in proportion to brightness. Texels are walked along a Z-order curve, so that even steps spread evenly. */
function drawLights(sky: Panorama, count: number): { power: number; list: { direction: Vec3; texel: number }[] } {
  const { width, height, data } = sky
  const solidAngles = Array.from({ length: height }, (_, row) => solidAngleOf(sky, row))
  const powerOf = (texel: number): number =>
    (data[3 * texel] + data[3 * texel + 1] + data[3 * texel + 2]) * solidAngles[Math.floor(texel / width)]
  let power = 0
  for (let texel = 0; texel < width * height; texel++) power += powerOf(texel)
  const list: { direction: Vec3; texel: number }[] = []
  let passed = 0
  const walk = (column: number, row: number, side: number): void => {
    if (column >= width || row >= height) return
    if (side > 1) {
      for (let i = 0; i < 4; i++) walk(column + ((i & 1) * side) / 2, row + ((i >> 1) * side) / 2, side / 2)
      return
    }
    const texel = row * width + column
    passed += powerOf(texel)
    while (((list.length + 0.5) / count) * power < passed) {
      const [u, v] = [(list.length * 0.7548776662) % 1, (list.length * 0.569840291) % 1]
      list.push({ direction: directionAt((column + u) / width, (row + v) / height), texel })
    }
  }
  walk(0, 0, 2 ** Math.ceil(Math.log2(width)))
  return { power: power || 1, list }
}

/** Khronos PBR Neutral, then sRGB, in 8-bit levels that are not rounded. */
export function toLevels(radiance: Color): Color {
  const least = Math.min(...radiance)
  let rgb = radiance.map((value) => value - (least < 0.08 ? least - 6.25 * least * least : 0.04))
  const peak = Math.max(...rgb)
  if (peak > 0.76) {
    const newPeak = 1 - 0.24 ** 2 / (peak - 0.52)
    const whiten = 1 - 1 / (0.15 * (peak - newPeak) + 1)
    rgb = rgb.map((value) => ((value * newPeak) / peak) * (1 - whiten) + newPeak * whiten)
  }
  return rgb.map(
    (value) => 255 * (value <= 0.0031308 ? 12.92 * value : 1.055 * value ** (1 / 2.4) - 0.055),
  ) as unknown as Color
}
