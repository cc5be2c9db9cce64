import { color, number } from '../base/fields.ts'
import type { Color } from '../base/vectors.ts'
import type { Definition } from './store.ts'

/** Parallel light, such as the sun's. It shines along −Z. */
export interface DirectionalLightFields {
  color: Color
  /** Lux. At π, a white matt surface that faces the light has a radiance of 1. */
  intensity: number
}

/** Light from a point, in all directions. */
export interface PointLightFields {
  color: Color
  /** Candela. */
  intensity: number
  /** Metres, at which the light has faded to nothing. At Infinity it ends where it is too faint to see. Shorter is faster. */
  range: number
}

/** A cone of light from a point. It shines along −Z. */
export interface SpotLightFields extends PointLightFields {
  /** Radians from the axis, at which the light begins to fade. */
  innerAngle: number
  /** Radians from the axis, at which it has faded out. */
  outerAngle: number
}

const emission = { color: color([1, 1, 1]), intensity: number(1, { min: 0 }) }
const range = number(Infinity, { above: 0, max: Infinity })

export const directionalLight: Definition<DirectionalLightFields> = {
  name: 'DirectionalLight',
  placed: true,
  schema: emission,
}

export const pointLight: Definition<PointLightFields> = {
  name: 'PointLight',
  placed: true,
  schema: { ...emission, range },
}

export const spotLight: Definition<SpotLightFields> = {
  name: 'SpotLight',
  placed: true,
  schema: {
    ...emission,
    range,
    innerAngle: number(0, { min: 0, max: Math.PI / 2 }),
    outerAngle: number(Math.PI / 4, { above: 0, max: Math.PI / 2 }),
  },
  check: ({ innerAngle, outerAngle }) =>
    innerAngle > outerAngle
      ? `innerAngle must be at most outerAngle, which is ${outerAngle} (got ${innerAngle}).`
      : undefined,
}
