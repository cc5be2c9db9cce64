/**
 * Sunlight scattered by a spherical atmosphere of air, haze and ozone, for a viewer on the ground. One bounce is
 * integrated along each view ray; further bounces are a glow that fades with the sun's height. Lengths are kilometres.
 *
 * The result is a table of RGBA floats for a sun of irradiance 1. Across, it runs from the horizon to the zenith, by the
 * square root of the view's y. Down, it runs from the sun's azimuth to the opposite one, by the sine of half the angle:
 * first the air's radiance, then the haze's, which has yet to be multiplied by `hazePhase`.
 */
export const SKY_COLUMNS = 32
export const SKY_ROWS = 6
export const SKY_TABLE_LENGTH = SKY_COLUMNS * SKY_ROWS * 2 * 4

/** How strongly haze scatters forwards: the g of Henyey and Greenstein. */
export const HAZE_ANISOTROPY = 0.8

const PLANET_RADIUS = 6360
const VIEWER_HEIGHT = 0.2
const AIR_HEIGHT = 8
const HAZE_HEIGHT = 1.2
const AIR_SCATTERING = [0.0058, 0.0135, 0.0331]
/** The optical depth of the ozone layer, straight through. It keeps the twilight blue. */
const OZONE_DEPTH = [0.029, 0.034, 0.001]
const OZONE_HEIGHT = 25
/** The colour of light that has been scattered before. */
const GLOW = [0.012, 0.021, 0.04]
/** The share of haze's scattering that goes forwards, and the phase function of the rest. */
const HAZE_FORWARD = 0.45
const HAZE_EVEN = (1 - HAZE_FORWARD) / (4 * Math.PI)
const STEPS = 12

export function hazePhase(cosine: number): number {
  const g = HAZE_ANISOTROPY
  const base = 1 + g * g - 2 * g * cosine
  return (1 - g * g) / (4 * Math.PI * base * Math.sqrt(base))
}

/** The share of one channel of sunlight that reaches `height`, when the sun's direction has the y `sunY`. */
export function transmittance(channel: number, height: number, sunY: number, haze: number): number {
  const depth = opticalDepth(channel, column(height, sunY, AIR_HEIGHT), column(height, sunY, HAZE_HEIGHT), haze)
  // Half of the ozone only: all of it would turn a low sun's light magenta.
  return Math.exp(-depth - 0.5 * OZONE_DEPTH[channel] * ozoneSlant(height, sunY))
}

export function scatter(table: Float32Array, sunY: number, haze: number): void {
  table.fill(0)
  for (let i = 0; i < SKY_COLUMNS; i++) {
    // The very horizon is so deep in air that it would be a brown band.
    const y = Math.hypot((i / (SKY_COLUMNS - 1)) ** 2 * 0.9997, 0.02)
    for (let j = 0; j < SKY_ROWS; j++) {
      const azimuthCosine = 1 - 2 * (j / (SKY_ROWS - 1)) ** 2
      const cosine = y * sunY + Math.sqrt((1 - y * y) * (1 - sunY * sunY)) * azimuthCosine
      march(table, (j * SKY_COLUMNS + i) * 4, y, sunY, cosine, haze)
    }
  }
}

function march(table: Float32Array, at: number, y: number, sunY: number, cosine: number, haze: number): void {
  const start = PLANET_RADIUS + VIEWER_HEIGHT
  const length = Math.sqrt((PLANET_RADIUS + 60) ** 2 - start * start * (1 - y * y)) - start * y
  const airPhase = (3 / (16 * Math.PI)) * (1 + cosine * cosine)
  let airPassed = 0
  let hazePassed = 0
  for (let step = 0; step < STEPS; step++) {
    const distance = length * ((step + 0.5) / STEPS) ** 2
    const stride = (length * (2 * step + 1)) / STEPS ** 2
    const radius = Math.sqrt(start * start + 2 * start * distance * y + distance * distance)
    const height = radius - PLANET_RADIUS
    const localSunY = (start * sunY + distance * cosine) / radius
    const air = Math.exp(-height / AIR_HEIGHT) * stride
    const mist = Math.exp(-height / HAZE_HEIGHT) * stride
    const airToSun = column(height, localSunY, AIR_HEIGHT)
    const hazeToSun = column(height, localSunY, HAZE_HEIGHT)
    const glow = Math.sqrt(Math.max(localSunY, 0) + 0.08) / (1 + Math.exp(-36 * (localSunY + 0.025)))
    const ozone = ozoneSlant(height, localSunY)
    for (let c = 0; c < 3; c++) {
      const depth = opticalDepth(c, air, mist, haze)
      const seen = (Math.exp(-opticalDepth(c, airPassed, hazePassed, haze)) * (1 - Math.exp(-depth))) / depth
      const sunlight = Math.exp(-opticalDepth(c, airToSun, hazeToSun, haze) - OZONE_DEPTH[c] * ozone)
      const byAir = AIR_SCATTERING[c] * air
      const byHaze = hazeScattering(haze) * mist
      table[at + c] += seen * ((byAir * airPhase + byHaze * HAZE_EVEN) * sunlight + (byAir + byHaze) * GLOW[c] * glow)
      table[at + c + SKY_TABLE_LENGTH / 2] += seen * byHaze * HAZE_FORWARD * sunlight
    }
    airPassed += air
    hazePassed += mist
  }
}

function hazeScattering(haze: number): number {
  return 0.002 + 0.1 * haze * haze
}

function opticalDepth(channel: number, air: number, mist: number, haze: number): number {
  return AIR_SCATTERING[channel] * air + 1.1 * hazeScattering(haze) * mist
}

/**
 * How much of a gas lies between `height` and space along a ray whose direction has the given y, in kilometres at its
 * density on the ground: an approximation of Chapman's function. It grows without bound for a ray through the planet.
 */
function column(height: number, y: number, scaleHeight: number): number {
  const level = Math.sqrt(((Math.PI / 2) * PLANET_RADIUS) / scaleHeight)
  const upwards = (Math.exp(-height / scaleHeight) * level) / ((level - 1) * Math.abs(y) + 1)
  if (y >= 0) return scaleHeight * upwards
  const lowest = (PLANET_RADIUS + height) * Math.sqrt(1 - Math.min(y * y, 1)) - PLANET_RADIUS
  return scaleHeight * (2 * level * Math.exp(Math.min(-lowest / scaleHeight, 30)) - upwards)
}

/** How many times longer than straight up a ray's path through the ozone layer is. */
function ozoneSlant(height: number, y: number): number {
  const ratio = (PLANET_RADIUS + Math.min(height, OZONE_HEIGHT - 5)) / (PLANET_RADIUS + OZONE_HEIGHT)
  const upwards = Math.max(y, 0)
  return 1 / Math.sqrt(1 - ratio * ratio * (1 - upwards * upwards))
}
