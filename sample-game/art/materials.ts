import { materialShader, standardMaterial } from 'relievo'
import { times } from '../maths.ts'
import { PALETTE } from './palette.ts'
import surface from './peephole.glsl'
import { ripples, stoneBumps, stoneColor } from './textures.ts'

/** The camera system keeps these uniforms up to date. */
export const peephole = materialShader({ surface, uniforms: { ball: [0, 0, 0], strength: 0 } })

const stone = { baseColorTexture: stoneColor, normalTexture: stoneBumps, roughness: 0.9, specular: 0.3 }

/** Colours are in the vertices, so a few materials dress the whole game. */
export const MATERIALS = {
  floor: standardMaterial({ name: 'floor', ...stone }),
  stone: standardMaterial({ name: 'stone', ...stone, shader: peephole }),
  matt: standardMaterial({ name: 'matt', roughness: 0.9, specular: 0.15, shader: peephole }),
  cloth: standardMaterial({ name: 'cloth', roughness: 0.9, specular: 0.15, doubleSided: true, shader: peephole }),
  metal: standardMaterial({ name: 'metal', metallic: 0.7, roughness: 0.4, shader: peephole }),
  flame: standardMaterial({ name: 'flame', baseColor: [0, 0, 0], emissive: times(PALETTE.flame, 4) }),
  lens: standardMaterial({ name: 'lens', baseColor: [0, 0, 0], emissive: times(PALETTE.beam, 8) }),
  gem: standardMaterial({ name: 'gem', unlit: true }),
  haze: standardMaterial({ name: 'haze', unlit: true, alphaMode: 'blend' }),
  sea: standardMaterial({ name: 'sea', normalTexture: ripples, normalScale: 0.6, roughness: 0.16, ior: 1.33 }),
}

export type MaterialName = keyof typeof MATERIALS
