const bump = (x, centre, below, above) => Math.exp(-0.5 * ((x - centre) / (x < centre ? below : above)) ** 2)

/** The CIE 1931 observer, by the fit of Wyman, Sloan and Shirley (2013). */
const observer = (nm) => [
  1.056 * bump(nm, 599.8, 37.9, 31) + 0.362 * bump(nm, 442, 16, 26.7) - 0.065 * bump(nm, 501.1, 20.4, 26.2),
  0.821 * bump(nm, 568.8, 46.9, 40.5) + 0.286 * bump(nm, 530.9, 16.3, 31.1),
  1.217 * bump(nm, 437, 11.8, 36) + 0.681 * bump(nm, 459, 26, 13.8),
]

const RGB_FROM_XYZ = [
  [3.2406, -1.5372, -0.4986],
  [-0.9689, 1.8758, 0.0415],
  [0.0557, -0.204, 1.057],
]

/** What a film on a clear base reflects head-on, in linear sRGB: Airy's formula, wavelength by wavelength. */
export function filmReflectance(filmIor, baseIor, nanometres) {
  const [top, bottom] = [(1 - filmIor) / (1 + filmIor), (filmIor - baseIor) / (filmIor + baseIor)]
  const [seen, white] = [
    [0, 0, 0],
    [0, 0, 0],
  ]
  for (let nm = 380; nm <= 780; nm += 2) {
    const cross = 2 * top * bottom * Math.cos((4 * Math.PI * filmIor * nanometres) / nm)
    const reflected = (top ** 2 + bottom ** 2 + cross) / (1 + (top * bottom) ** 2 + cross)
    observer(nm).forEach((weight, i) => ((seen[i] += weight * reflected), (white[i] += weight)))
  }
  const rgb = (xyz) => RGB_FROM_XYZ.map((row) => row.reduce((sum, factor, i) => sum + factor * xyz[i], 0))
  return rgb(seen).map((value, c) => Math.max(value / rgb(white)[c], 0))
}
