// Prints the polynomials in shaders/common/albedo.glsl: npx tsx bench/environment/fit-albedo.ts
import { ggxAlbedo, sheenAlbedo } from '../../test/reference/environment-integral.ts'

interface Sample {
  x: number
  y: number
  /** A factor on the whole polynomial. */
  factor: number
  value: number
  weight: number
}

/** The weighted least-squares bicubic in x and y, as a GLSL matrix with a row for each power of x. */
function fit(samples: Sample[]): string {
  const system = Array.from({ length: 16 }, () => new Float64Array(17))
  for (const { x, y, factor, value, weight } of samples) {
    const row = [...Array.from({ length: 16 }, (_, k) => factor * x ** (k % 4) * y ** (k >> 2)), value]
    for (let i = 0; i < 16; i++) for (let j = 0; j <= 16; j++) system[i][j] += row[i] * row[j] * weight ** 2
  }
  system.forEach((pivot, i) => {
    for (const row of system) {
      const ratio = row === pivot ? 0 : row[i] / pivot[i]
      for (let j = 0; j <= 16; j++) row[j] -= ratio * pivot[j]
    }
  })
  return `mat4(${system.map((row, i) => (row[16] / row[i]).toFixed(4)).join(', ')})`
}

const loss: Sample[] = []
const fresnel: Sample[] = []
const sheen: Sample[] = []
for (let i = 0; i < 32; i++) {
  for (let j = 0; j <= 32; j++) {
    const [nv, roughness] = [((i + 0.5) / 32) ** 1.3, j / 32]
    const alpha = roughness ** 2
    const [scale, bias] = ggxAlbedo(nv, roughness)
    const total = scale + bias
    // Grazing angles cover few pixels.
    const weight = Math.sqrt(Math.min(1, nv * 4))
    const grazing = alpha / (alpha + nv)
    loss.push({ x: grazing, y: alpha, factor: grazing, value: 1 - total, weight })
    // Weighted by the relative change that an error makes to a non-metal's reflection.
    const base = (bias / total) ** 0.2
    fresnel.push({
      x: nv,
      y: roughness,
      factor: roughness,
      value: 1 - nv - base,
      weight: (weight * base ** 4) / (0.04 + base ** 5),
    })
    if (roughness >= 0.07)
      sheen.push({
        x: 1 - nv,
        y: 1 / (1 + 4 * roughness),
        factor: 1,
        value: Math.sqrt(sheenAlbedo(nv, roughness)),
        weight: weight ** 2,
      })
  }
}
console.log(`GGX_LOSS = ${fit(loss)}\nGGX_FRESNEL = ${fit(fresnel)}\nSHEEN_ROOT = ${fit(sheen)}`)
