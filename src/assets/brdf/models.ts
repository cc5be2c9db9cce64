import carPaint from '../../../shaders/radiance/brdf/car-paint.glsl'
import ggx from '../../../shaders/radiance/brdf/ggx.glsl'
import lambert from '../../../shaders/radiance/brdf/lambert.glsl'
import phong from '../../../shaders/radiance/brdf/phong.glsl'
import velvet from '../../../shaders/radiance/brdf/velvet.glsl'
import { color, fraction, number, resolveFields } from '../../base/fields.ts'
import type { Color } from '../../base/vectors.ts'
import { createBrdf, MATT, mirrorLobe, type Brdf } from './brdf.ts'

/** A perfectly matt surface. It is white unless given a colour. */
export function lambertBrdf(options: { baseColor?: Color } = {}): Brdf {
  const fields = resolveFields('lambertBrdf', { baseColor: color([1, 1, 1]) }, options)
  return createBrdf('lambertBrdf', lambert, { ...fields }, { diffuse: MATT })
}

export interface PhongOptions {
  /** The share of light that is scattered evenly. */
  baseColor?: Color
  /** The share that goes into the highlight, seen head-on. The two colours should add up to at most 1. */
  specularColor?: Color
  /** The exponent. Higher is a smaller, brighter highlight. */
  shininess?: number
}

/** Phong's round highlight over a matt base, normalised so that shininess does not change its energy. */
export function phongBrdf(options: PhongOptions = {}): Brdf {
  const schema = {
    baseColor: color([0.8, 0.8, 0.8]),
    specularColor: color([0.2, 0.2, 0.2]),
    shininess: number(30, { min: 1, max: 100_000 }),
  }
  const fields = resolveFields('phongBrdf', schema, options)
  const roughness = (2 * fields.shininess + 1) ** -0.25
  return createBrdf('phongBrdf', phong, { ...fields }, { diffuse: MATT, glossy: mirrorLobe(roughness) })
}

export interface GgxOptions {
  baseColor?: Color
  metallic?: number
  roughness?: number
}

/** glTF's BRDF: GGX with height-correlated masking and Schlick's Fresnel. The defaults are `standardMaterial`'s. */
export function ggxBrdf(options: GgxOptions = {}): Brdf {
  const schema = { baseColor: color([1, 1, 1]), metallic: fraction(0), roughness: fraction(0.5) }
  const fields = resolveFields('ggxBrdf', schema, options)
  return createBrdf(
    'ggxBrdf',
    ggx,
    { ...fields },
    {
      diffuse: fields.metallic < 1 ? MATT : null,
      glossy: mirrorLobe(fields.roughness, fields.metallic),
    },
  )
}

export interface CarPaintOptions {
  /** The pigment. */
  baseColor?: Color
  /** The metal flakes in the pigment. It is `baseColor` unless given. */
  flakeColor?: Color
  /** The share of the surface that flakes cover. At 0 the paint is a solid colour. */
  flakes?: number
  /** How far the flakes tilt, as a GGX roughness. */
  roughness?: number
  coatRoughness?: number
}

/** Pigment and metal flakes under a clear coat, which dims them by what it reflects on the way in and out. */
export function carPaintBrdf(options: CarPaintOptions = {}): Brdf {
  const red: Color = [0.6, 0.02, 0.02]
  const schema = {
    baseColor: color(red),
    flakeColor: color(options?.baseColor ?? red),
    flakes: fraction(0.6),
    roughness: fraction(0.4),
    coatRoughness: fraction(0.05),
  }
  const fields = resolveFields('carPaintBrdf', schema, options)
  return createBrdf(
    'carPaintBrdf',
    carPaint,
    { ...fields },
    {
      diffuse: MATT,
      glossy: mirrorLobe(fields.roughness, 1),
      coat: mirrorLobe(fields.coatRoughness),
    },
  )
}

export interface VelvetOptions {
  /** The cloth under the pile. */
  baseColor?: Color
  /** The pile, which lights up the rim. */
  sheenColor?: Color
  /** Lower keeps the sheen closer to the rim. */
  roughness?: number
}

/** A matt cloth with upright fibres that catch grazing light. */
export function velvetBrdf(options: VelvetOptions = {}): Brdf {
  const schema = {
    baseColor: color([0.12, 0.01, 0.04]),
    sheenColor: color([0.9, 0.35, 0.5]),
    roughness: number(0.6, { min: 0.2, max: 1 }),
  }
  const fields = resolveFields('velvetBrdf', schema, options)
  return createBrdf('velvetBrdf', velvet, { ...fields }, { diffuse: MATT, glossy: MATT })
}
