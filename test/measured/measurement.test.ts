import fc from 'fast-check'
import { expect, it } from 'vitest'
import { loadMeasuredBrdf } from '../../src/measured/index.ts'
import { readMeasurement } from '../../src/measured/measurement.ts'
import { fitLobes } from '../../src/measured/tabulate.ts'
import { ggxDistribution } from '../reference/brdf-formulas.ts'
import { field, simpleFields, tensorFile } from './bsdf-file.ts'

const read = (bytes) => readMeasurement({ name: 'x.bsdf', bytes })
const toward = (tilt, turn) => [Math.sin(tilt) * Math.cos(turn), Math.sin(tilt) * Math.sin(turn), Math.cos(tilt)]
const small = simpleFields([1, 1, 1], () => 1, 4)

it('looks a colour up by the place of the half vector in the distribution of visible normals', () => {
  // A density of 4xy has the cumulative place (x², y²). Red shows the first, green the second, and blue the incidence.
  const measurement = read(
    tensorFile({
      ...simpleFields([0, 0, 0], () => 4),
      vndf: field([1, 2, 5, 7], (x, y, image) => (1 + image) * x * y),
      rgb: field([1, 2, 3, 4, 3], (x, y, image) => [x, y, 0, x, y, 1][image]),
    }),
  )
  const share = fc.integer({ min: 5, max: 95 }).map((percent) => percent / 100)
  const property = fc.property(share, share, share, share, (a, y, b, spin) => {
    const [x, incidence] = [a / 2, b / 2]
    const view = toward((incidence * Math.PI) / 2, 6 * spin)
    const half = toward((x * x * Math.PI) / 2, 6 * spin + (2 * y - 1) * Math.PI)
    const twice = 2 * half.reduce((sum, value, i) => sum + value * view[i], 0)
    const rgb = []
    measurement(
      half.map((value, i) => twice * value - view[i]),
      view,
      rgb,
    )
    ;[x * x, y * y, incidence].forEach((expected, c) => expect(rgb[c]).toBeCloseTo(expected, 5))
  })
  fc.assert(property, { seed: 1 })
})

it.each([0.2, 0.4])('finds the width of a GGX lobe of roughness %f', (roughness) => {
  const fields = simpleFields([1, 1, 1], (tilt) => ggxDistribution(Math.cos(tilt), roughness ** 2))
  expect(fitLobes(read(tensorFile(fields))).roughness / roughness).toBeCloseTo(1, 0.6)
})

it.each([
  ['another format', new TextEncoder().encode('glTF and some more bytes'), /not an RGL \.bsdf file/],
  ['a later version', tensorFile(small).with(12, 2), /version 2\.0/],
  ['a cut header', tensorFile(small).slice(0, 30), /cut short/],
  ['cut data', tensorFile(small).slice(0, -4), /'rgb' reaches past the end/],
  [
    'a huge declared size',
    tensorFile({ ...small, ndf: { shape: [2 ** 40, 2 ** 40], values: [] } }),
    /'ndf' reaches past/,
  ],
  ['a spectral file', tensorFile({ spectra: small.rgb }), /_rgb\.bsdf/],
  ['an anisotropic file', tensorFile({ ...small, phi_i: { shape: [3], values: [0, 1, 2] } }), /anisotropic/],
  ['a missing field', tensorFile({ theta_i: small.theta_i }), /'ndf' is missing/],
  [
    'a wrong shape',
    tensorFile({ ...small, rgb: field([1, 2, 4, 2, 2], () => 1) }),
    /'rgb' must be 32-bit floats of shape/,
  ],
  ['a NaN', tensorFile({ ...small, sigma: field([2, 2], () => NaN) }), /'sigma' holds a value that is not finite/],
  ['falling angles', tensorFile({ ...small, theta_i: { shape: [2], values: [1, 0] } }), /must rise/],
  ['an error page', new TextEncoder().encode('<!doctype html><title>404</title>'), /HTML page/],
])('refuses %s by name', async (_name, bytes, message) => {
  await expect(loadMeasuredBrdf(bytes)).rejects.toThrow(message)
})

it('gives an error that names the file, or a BRDF that is a number and not negative, for any damage', () => {
  const whole = tensorFile(small)
  const damage = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { minLength: 1, maxLength: 6 })
  let accepted = 0
  const property = fc.property(damage, fc.option(fc.nat(whole.length), { freq: 2 }), (edits, length) => {
    const bytes = edits.reduce((copy, [at, value]) => copy.with(at, value), whole).slice(0, length ?? undefined)
    let measurement
    try {
      measurement = read(bytes)
    } catch (error) {
      return void expect(error.message).toMatch(/^x\.bsdf: /)
    }
    accepted++
    const rgb = []
    measurement(toward(0.7, 2), toward(0.4, 0), rgb)
    for (const value of rgb) expect(value).toBeGreaterThanOrEqual(0)
  })
  fc.assert(property, { seed: 2, numRuns: 2000 })
  expect(accepted).toBeGreaterThan(50)
})
