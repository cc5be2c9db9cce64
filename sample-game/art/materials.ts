import { materialShader, standardMaterial, type Color, type StandardFields } from 'relievo'
import { times } from '../maths.ts'
import { PALETTE } from './palette.ts'
import fire from './gem-fire.glsl'
import surface from './shaft-haze.glsl'
import vertex from './shaft-lean.glsl'
import { ripples, stoneBumps, stoneColor } from './textures.ts'

/** `lean` is how far a ray goes along X and Z for each metre that it climbs towards the sun. */
export const shaftShader = materialShader({ vertex, surface, uniforms: { lean: [0, 0] }, maxDisplacement: 8 })

/** Paving, walls and plants share it, so that a piece with all three is one draw. What has no uvs shows none of its grain. */
const stone = standardMaterial({
  name: 'stone',
  baseColorTexture: stoneColor,
  normalTexture: stoneBumps,
  roughness: 0.9,
  specular: 0.25,
})

/** Something clear, in which white light turns to `attenuationColor` over `attenuationDistance` metres. */
function glass(thickness: number, attenuationColor: Color, attenuationDistance: number): Partial<StandardFields> {
  return { transmission: 1, roughness: 0.03, thickness, attenuationColor, attenuationDistance }
}

/** Colours are in the vertices, so a few materials dress the whole game. */
export const MATERIALS = {
  floor: stone,
  stone,
  matt: stone,
  cloth: standardMaterial({ name: 'cloth', roughness: 0.9, specular: 0.15, doubleSided: true }),
  metal: standardMaterial({ name: 'metal', metallic: 0.7, roughness: 0.4 }),
  flame: standardMaterial({ name: 'flame', baseColor: [0, 0, 0], emissive: times(PALETTE.flame, 4) }),
  lens: standardMaterial({ name: 'lens', baseColor: [0, 0, 0], emissive: times(PALETTE.beam, 8) }),
  polished: standardMaterial({ name: 'polished', baseColorTexture: stoneColor, roughness: 0.07, ior: 1.7 }),
  // It glows a little, or it would be lost at night.
  gem: standardMaterial({
    name: 'gem',
    ...glass(0.6, PALETTE.gem, 0.9),
    ior: 1.9,
    emissive: [0.01, 0.24, 0.6],
    shader: materialShader({ surface: fire }),
  }),
  water: standardMaterial({
    name: 'water',
    ...glass(1.4, PALETTE.shallows, 2.8),
    ior: 1.33,
    normalTexture: ripples,
    normalScale: 0.8,
  }),
  shaft: standardMaterial({
    name: 'shaft',
    baseColor: [1, 0.8, 0.5, 0.2],
    unlit: true,
    alphaMode: 'add',
    shader: shaftShader,
  }),
  haze: standardMaterial({ name: 'haze', unlit: true, alphaMode: 'blend' }),
  sea: standardMaterial({ name: 'sea', normalTexture: ripples, normalScale: 0.6, roughness: 0.16, ior: 1.33 }),
}

export type MaterialName = keyof typeof MATERIALS
