// Light from a panorama, summed texel by texel or sample by sample. It shares no code with the renderer.

export type Triple = [number, number, number]

export interface Panorama {
  width: number
  height: number
  /** RGB, top row first. */
  data: Float32Array
}

const dot = (a: ArrayLike<number>, b: ArrayLike<number>): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2]

export function directionOf(u: number, v: number): Triple {
  const [azimuth, polar] = [(u - 0.5) * 2 * Math.PI, v * Math.PI]
  return [Math.sin(polar) * Math.cos(azimuth), Math.cos(polar), Math.sin(polar) * Math.sin(azimuth)]
}

export function paint(width: number, radiance: (direction: Triple) => ArrayLike<number>): Panorama {
  const height = width / 2
  const data = new Float32Array(width * height * 3)
  for (let i = 0; i < width * height; i++) {
    data.set(radiance(directionOf(((i % width) + 0.5) / width, (Math.floor(i / width) + 0.5) / height)), i * 3)
  }
  return { width, height, data }
}

/**
 * The panorama as point lights, six floats each: a direction and an RGB flux. Blocks of `block`² texels become one
 * light at their centre of brightness, unless they hold over 0.05% of all the light: those are split until they do not.
 */
export function pointLights({ width, height, data }: Panorama, block = 8): Float64Array {
  const gather = (left: number, top: number, size: number): number[] => {
    const light = [0, 0, 0, 0, 0, 0]
    for (let y = top; y < Math.min(top + size, height); y++) {
      const steradians =
        ((Math.cos((y / height) * Math.PI) - Math.cos(((y + 1) / height) * Math.PI)) * 2 * Math.PI) / width
      for (let x = left; x < Math.min(left + size, width); x++) {
        const at = (y * width + x) * 3
        const direction = directionOf((x + 0.5) / width, (y + 0.5) / height)
        for (let c = 0; c < 3; c++) {
          light[c] += direction[c] * (data[at] + data[at + 1] + data[at + 2]) * steradians
          light[3 + c] += data[at + c] * steradians
        }
      }
    }
    return light
  }
  const fluxOf = (light: number[]): number => light[3] + light[4] + light[5]
  const total = fluxOf(gather(0, 0, Math.max(width, height)))
  const lights: number[] = []
  const add = (left: number, top: number, size: number): void => {
    const light = gather(left, top, size)
    if (size > 1 && fluxOf(light) > total * 5e-4) {
      for (let i = 0; i < 4; i++) add(left + ((i % 2) * size) / 2, top + ((i >> 1) * size) / 2, size / 2)
    } else if (fluxOf(light) > 0) {
      const length = Math.hypot(light[0], light[1], light[2])
      lights.push(light[0] / length, light[1] / length, light[2] / length, light[3], light[4], light[5])
    }
  }
  for (let top = 0; top < height; top += block) for (let left = 0; left < width; left += block) add(left, top, block)
  return Float64Array.from(lights)
}

export interface Reflected {
  /** Irradiance over π. */
  diffuse: Triple
  /** GGX with height-correlated masking, scattered once: F0 × `scale` + F90 × `bias` is the radiance. */
  scale: Triple
  bias: Triple
}

export function integrate(lights: Float64Array, n: Triple, v: Triple, roughness: number): Reflected {
  const result: Reflected = { diffuse: [0, 0, 0], scale: [0, 0, 0], bias: [0, 0, 0] }
  const a2 = roughness ** 4
  const nv = dot(n, v)
  const viewRoot = Math.sqrt(a2 + (1 - a2) * nv * nv)
  for (let i = 0; i < lights.length; i += 6) {
    const nl = n[0] * lights[i] + n[1] * lights[i + 1] + n[2] * lights[i + 2]
    if (nl <= 0) continue
    const vh = Math.sqrt(Math.max(1e-12, (1 + v[0] * lights[i] + v[1] * lights[i + 1] + v[2] * lights[i + 2]) / 2))
    const nh = (nl + nv) / (2 * vh)
    const root = nh * nh * (a2 - 1) + 1
    const lobe = ((a2 / (Math.PI * root * root)) * 0.5 * nl) / (nl * viewRoot + nv * Math.sqrt(a2 + (1 - a2) * nl * nl))
    const square = (1 - vh) * (1 - vh)
    const schlick = square * square * (1 - vh)
    for (let c = 0; c < 3; c++) {
      const flux = lights[i + 3 + c]
      result.diffuse[c] += (flux * nl) / Math.PI
      result.scale[c] += flux * lobe * (1 - schlick)
      result.bias[c] += flux * lobe * schlick
    }
  }
  return result
}

/** The `scale` and `bias` under a white sky, from samples of the visible normals. */
export function ggxAlbedo(nv: number, roughness: number, samples = 2048): [scale: number, bias: number] {
  const a = Math.max(roughness * roughness, 1e-4)
  const v = [Math.sqrt(1 - nv * nv), 0, nv]
  const viewRoot = Math.hypot(a * v[0], nv)
  const sums: [number, number] = [0, 0]
  for (let i = 0; i < samples; i++) {
    const z = (1 - (i + 0.5) / samples) * (1 + nv / viewRoot) - nv / viewRoot
    const ring = Math.sqrt(1 - z * z)
    const h = [
      (ring * Math.cos(i * 2.399963) + (a * v[0]) / viewRoot) * a,
      ring * Math.sin(i * 2.399963) * a,
      z + nv / viewRoot,
    ]
    const length = Math.sqrt(dot(h, h))
    const vh = dot(v, h) / length
    const nl = (2 * vh * h[2]) / length - nv
    if (nl <= 0) continue
    const weight = (nl * (nv + viewRoot)) / (nl * viewRoot + nv * Math.sqrt(a * a + (1 - a * a) * nl * nl)) / samples
    sums[0] += weight * (1 - (1 - vh) ** 5)
    sums[1] += weight * (1 - vh) ** 5
  }
  return sums
}

/** The albedo of a white sheen: the Charlie distribution with Neubelt's visibility. */
export function sheenAlbedo(nv: number, roughness: number, samples = 4096): number {
  const power = 1 / (roughness * roughness)
  let sum = 0
  for (let i = 0; i < samples; i++) {
    const nl = (i + 0.5) / samples
    const vl = Math.sqrt((1 - nv * nv) * (1 - nl * nl)) * Math.cos(i * 2.399963) + nv * nl
    const nh2 = (nl + nv) ** 2 / (2 + 2 * vl)
    sum += ((2 + power) * Math.max(0, 1 - nh2) ** (power / 2) * nl) / (4 * (nl + nv - nl * nv))
  }
  return sum / samples
}

/**
 * glTF's metal or non-metal, with the light that scatters more than once put back into the lobe, tinted at each bounce.
 * A non-metal's diffuse gets what its specular does not reflect.
 */
export function shade(
  { diffuse, scale, bias }: Reflected,
  albedo: [number, number],
  baseColor: ArrayLike<number>,
  metallic: boolean,
): Triple {
  return [0, 1, 2].map((c) => {
    const f0 = metallic ? baseColor[c] : 0.04
    const gain = 1 / (1 - f0 * (1 - albedo[0] - albedo[1]))
    const specular = (f0 * scale[c] + bias[c]) * gain
    return metallic ? specular : specular + baseColor[c] * diffuse[c] * (1 - (f0 * albedo[0] + albedo[1]) * gain)
  }) as Triple
}
