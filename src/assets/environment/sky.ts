import { describe } from '../../base/describe.ts'
import { color, faultIn, flag, fraction, isNumbers, number, resolveFields, type Schema } from '../../base/fields.ts'
import type { Vec3 } from '../../base/vectors.ts'
import { SKY_TABLE_LENGTH } from './atmosphere.ts'
import type { EnvironmentMap, SkyOptions } from './environment-map.ts'
import { HARMONICS_LENGTH } from './harmonics.ts'
import { lightSky, type SkyState } from './sky-light.ts'

export type { SkyOptions }

const schema: Schema<SkyOptions> = {
  sunDirection: {
    initial: [4, 8, 2],
    expected: '3 finite numbers, not all 0',
    accepts: (value) => isNumbers(value, 3) && ((value as Vec3)[0] || (value as Vec3)[1] || (value as Vec3)[2]) !== 0,
  },
  haze: fraction(0.2),
  clouds: fraction(0.3),
  cloudDrift: number(0),
  groundColor: color([0.2, 0.19, 0.17]),
  liftSun: flag(true),
}

/** The sun's angular radius. It is twice the real one, which looks too small on a screen. */
const SUN_RADIUS = 0.0093

/** A sky for any hour. Its light needs no change of exposure: the noon sun gives about 3 lux, and the moon a tenth of that. */
export function proceduralSky(options: Partial<SkyOptions> = {}): EnvironmentMap {
  const sky: SkyState = {
    kind: 'environment',
    layout: 'sky',
    revision: 0,
    options: resolveFields('proceduralSky', schema, options),
    sun: null,
    disc: null,
    luminary: { direction: [0, 1, 0], color: [1, 1, 1], intensity: 0, radius: SUN_RADIUS },
    harmonics: new Float32Array(HARMONICS_LENGTH),
    table: new Float32Array(SKY_TABLE_LENGTH),
    ground: [0, 0, 0],
    cloudLit: [0, 0, 0],
    cloudShade: [0, 0, 0],
    night: 0,
    moon: false,
    keys: [0, 1].map(() => ({ step: NaN, haze: NaN, table: new Float32Array(SKY_TABLE_LENGTH) })),
  }
  lightSky(sky)
  return sky
}

/** Changes the given options of a `proceduralSky`, and its `sun` with them. It is cheap enough to call every frame. */
export function updateSky(map: EnvironmentMap, options: Partial<SkyOptions>): void {
  const sky = map as SkyState
  if (sky?.layout !== 'sky') throw new Error(`updateSky: expected a map from proceduralSky (got ${describe(map)}).`)
  const fault = faultIn(schema, options)
  if (fault) throw new Error(`updateSky: ${fault}`)
  let changed = false
  for (const name in options) changed = assign(sky.options, name, options[name as keyof SkyOptions]) || changed
  if (!changed) return
  sky.revision++
  lightSky(sky)
}

/** Returns whether the option changed. A list is copied into the one that is there. */
function assign(options: object, name: string, value: unknown): boolean {
  const fields = options as Record<string, unknown>
  if (value === undefined || fields[name] === value) return false
  if (typeof value !== 'object') {
    fields[name] = value
    return true
  }
  const kept = fields[name] as number[]
  const given = value as Vec3
  const changed = kept[0] !== given[0] || kept[1] !== given[1] || kept[2] !== given[2]
  for (let i = 0; i < 3; i++) kept[i] = given[i]
  return changed
}
