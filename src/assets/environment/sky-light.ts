import { hazePhase, scatter, SKY_COLUMNS, SKY_ROWS, SKY_TABLE_LENGTH, transmittance } from './atmosphere.ts'
import type { SkyMap } from './environment-map.ts'
import { addLight } from './harmonics.ts'

type Writable<T> = T extends Float32Array ? T : { -readonly [Name in keyof T]: Writable<T[Name]> }

export interface SkyState extends Writable<Omit<SkyMap, 'options'>> {
  options: SkyMap['options']
  /** The scattering at the two whole steps of elevation around the sun's. The table is a blend of them. */
  keys: { step: number; haze: number; table: Float32Array }[]
}

/** How quickly the ground fades into the horizon's colour, and the clouds into the sky's, with the view's y. */
export const GROUND_FADE = 14
export const CLOUD_FADE = 9

/** Radians of the sun's elevation from one computed table to the next. */
const KEY_STEP = 0.01
/** Lux above the atmosphere. */
const SUN_LUX = 3.6
const MOON_LUX = [0.24, 0.31, 0.46]
/** A photograph's tone curve lifts the sky against sunlit ground. This stands in for it. */
const SKY_GAIN = 2.5
const NIGHT_ZENITH = [0.012, 0.019, 0.045]
const NIGHT_HORIZON = [0.04, 0.056, 0.095]
const CLOUD_HEIGHT = 4

/** Works out all that follows from a sky's options. It allocates nothing. */
export function lightSky(sky: SkyState): void {
  const { sunDirection, haze, clouds, liftSun } = sky.options
  const { luminary, harmonics, cloudLit, cloudShade, ground } = sky
  const length = Math.hypot(sunDirection[0], sunDirection[1], sunDirection[2])
  const sunY = Math.max(-1, Math.min(sunDirection[1] / length, 1))
  // The eye adapts as the light fails, which keeps dusk on the screen.
  const adaptation =
    1 + 1.1 * smoothstep(0.3, 0, sunY) + 3 * smoothstep(0.03, -0.07, sunY) + 16 * smoothstep(-0.03, -0.14, sunY)
  const moonlight = smoothstep(-0.04, -0.2, sunY)
  sky.night = smoothstep(-0.02, -0.14, sunY)
  blendTable(sky, sunY, SUN_LUX * SKY_GAIN * adaptation)

  // The light changes sides while it is out: the sun has set, and the moon has yet to fade in.
  sky.moon = moonlight > 0
  const side = sky.moon ? -1 : 1
  const { color, direction } = luminary
  for (let c = 0; c < 3; c++) {
    const sun = SUN_LUX * Math.sqrt(adaptation)
    const moon = MOON_LUX[c] * moonlight
    direction[c] = (side * sunDirection[c]) / length
    color[c] = moon + sun * transmittance(c, 0.2, Math.max(sunY, 0), haze) * smoothstep(-0.02, 0.02, sunY)
    cloudLit[c] = 0.13 * moon + 0.22 * SUN_LUX * adaptation ** 0.7 * transmittance(c, CLOUD_HEIGHT, sunY + 0.015, haze)
  }
  const peak = Math.max(color[0], color[1], color[2])
  for (let c = 0; c < 3; c++) color[c] = peak > 0 ? color[c] / peak : 1
  luminary.intensity = peak * smoothstep(1, 0.55, clouds)
  sky.sun = liftSun ? luminary : null
  sky.disc = liftSun ? null : luminary

  // Clouds are lit by the clear sky, and the ground by both.
  project(sky, 0, false)
  const grey = (upwards(harmonics, 0) + upwards(harmonics, 1) + upwards(harmonics, 2)) / 3
  for (let c = 0; c < 3; c++) {
    cloudLit[c] *= 1 - 0.6 * clouds * clouds
    cloudShade[c] = 0.6 * upwards(harmonics, c) + 0.4 * grey + 0.25 * cloudLit[c]
    const skylight = upwards(harmonics, c) * (1 - clouds) + (cloudShade[c] + 0.5 * cloudLit[c]) * clouds
    const sunlight = (luminary.intensity * color[c] * Math.max(direction[1], 0)) / Math.PI
    ground[c] = sky.options.groundColor[c] * (skylight + sunlight)
  }
  project(sky, clouds, true)
}

function blendTable({ keys, table, options, night }: SkyState, sunY: number, gain: number): void {
  // Once the sun is this far down, none of its light is left.
  const position = Math.max(Math.asin(sunY), -0.4) / KEY_STEP
  const first = Math.floor(position)
  for (let step = first; step <= first + 1; step++) {
    const key = keys[step & 1]
    if (key.step !== step || key.haze !== options.haze) scatter(key.table, Math.sin(step * KEY_STEP), options.haze)
    key.step = step
    key.haze = options.haze
  }
  const below = keys[first & 1].table
  const above = keys[(first + 1) & 1].table
  for (let i = 0; i < SKY_TABLE_LENGTH; i++) table[i] = gain * (below[i] + (above[i] - below[i]) * (position - first))
  for (let i = 0; i < SKY_COLUMNS * SKY_ROWS; i++) {
    const low = (1 - (i % SKY_COLUMNS) / (SKY_COLUMNS - 1)) ** 1.5
    for (let c = 0; c < 3; c++) table[i * 4 + c] += night * (NIGHT_ZENITH[c] * (1 - low) + NIGHT_HORIZON[c] * low)
  }
}

const RINGS = 8
const SPOKES = 16

/** Fills in the harmonics from what sky.glsl draws, with the clouds spread evenly. */
function project(sky: SkyState, clouds: number, withGround: boolean): void {
  const { table, harmonics, ground, cloudLit, cloudShade } = sky
  const sun = sky.options.sunDirection
  const sunY = sun[1] / Math.hypot(sun[0], sun[1], sun[2])
  const sunRing = Math.sqrt(Math.max(0, 1 - sunY * sunY))
  const heading = Math.atan2(sun[2], sun[0])
  harmonics.fill(0)
  for (let spoke = 0; spoke < SPOKES; spoke++) {
    const azimuth = ((spoke + 0.5) / SPOKES) * 2 * Math.PI
    const across = Math.sin(azimuth / 2) * (SKY_ROWS - 1)
    const towardsSun = Math.cos(azimuth) * sunRing
    const x = Math.cos(heading + azimuth)
    const z = Math.sin(heading + azimuth)
    for (let ring = withGround ? -RINGS : 0; ring < RINGS; ring++) {
      // Rings are even in the root of y, as the table is. This is the middle of the ring's span of y.
      const inner = ring < 0 ? -ring - 1 : ring
      const span = (2 * inner + 1) / RINGS ** 2
      const y = ((inner / RINGS) ** 2 + span / 2) * (ring < 0 ? -1 : 1)
      const radius = Math.sqrt(1 - y * y)
      const at = (Math.floor(across) * SKY_COLUMNS + Math.round(Math.sqrt(Math.max(y, 0)) * (SKY_COLUMNS - 1))) * 4
      const phase = hazePhase(y * sunY + radius * towardsSun)
      const cover = y < 0 ? 1 - Math.exp(GROUND_FADE * y) : clouds * (1 - Math.exp(-CLOUD_FADE * y))
      for (let c = 0; c < 3; c++) {
        const clear =
          between(table, at + c, across % 1) + between(table, at + c + SKY_TABLE_LENGTH / 2, across % 1) * phase
        const covering = y < 0 ? ground[c] : cloudShade[c] + 0.5 * cloudLit[c]
        const flux = ((clear + (covering - clear) * cover) * span * 2 * Math.PI) / SPOKES
        addLight(harmonics, c, radius * x, y, radius * z, flux)
      }
    }
  }
}

function between(table: Float32Array, at: number, share: number): number {
  return table[at] + (table[at + SKY_COLUMNS * 4] - table[at]) * share
}

/** Irradiance over π on level ground. */
function upwards(harmonics: Float32Array, channel: number): number {
  return harmonics[channel] + harmonics[channel + 8] + 2 * harmonics[channel + 32]
}

function smoothstep(from: number, to: number, value: number): number {
  const t = Math.max(0, Math.min((value - from) / (to - from), 1))
  return t * t * (3 - 2 * t)
}
