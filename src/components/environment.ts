import type { EnvironmentMap } from '../assets/environment/environment-map.ts'
import { flag, number, reference } from '../base/fields.ts'
import type { Definition } from './store.ts'

/** Light from all around. */
export interface EnvironmentFields {
  map: EnvironmentMap | null
  /** A factor on the map's radiance. */
  intensity: number
  /** Radians about +Y. */
  rotation: number
  /** Whether cameras show the map where nothing is drawn. */
  background: boolean
}

export const environment: Definition<EnvironmentFields> = {
  name: 'Environment',
  schema: {
    map: reference('an environment map, from loadEnvironment or proceduralSky', 'environment'),
    intensity: number(1, { min: 0 }),
    rotation: number(0),
    background: flag(true),
  },
}
