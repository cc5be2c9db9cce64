import { choice, flag, fraction, number, vector } from '../base/fields.ts'
import type { ColorAlpha, Vec2, Vec3 } from '../base/vectors.ts'
import { colorCurve, effectFields, imageFields, length, lengthCurve, lengths } from './effect-fields.ts'
import type { Curve, EffectFields, ImageFields } from './effect-fields.ts'
import type { Definition } from './store.ts'

/** An emitter. The Transform's scale enlarges the whole effect. A flipbook plays once over each particle's life. */
export interface ParticlesFields extends ImageFields, EffectFields {
  /** Particles a second. At 0 there are only the bursts of `emitParticles`. */
  rate: number
  /** Seconds, or `[least, most]`. */
  lifetime: number | Vec2
  /** Where particles are born. A disc and a ring lie in the entity's XZ plane. */
  shape: 'point' | 'sphere' | 'box' | 'disc' | 'ring'
  /** Metres from the shape's centre to its edge: one number, or one per axis. */
  radius: number | Vec3
  /** The way that they set off, in the entity's axes. With `[0, 0, 0]` it is away from the shape's centre. */
  direction: Vec3
  /** Metres a second at birth, or `[least, most]`. */
  speed: number | Vec2
  /** The greatest angle from `direction`. At π they go every way. */
  spread: number
  /** Metres a second squared, in the world's axes. It serves for wind and for lift too. */
  gravity: Vec3
  /** Per second: after 1 / drag seconds, 37% of the first speed is left. */
  drag: number
  /** Metres by which eddies have moved a particle at the end of its life. */
  turbulence: number
  /** Metres across, over the life. */
  size: Curve<number>
  /** The greatest share by which a particle is smaller than `size`. */
  sizeVariation: number
  /** Over the life. It multiplies the texture. */
  color: Curve<ColorAlpha>
  /** The fastest turn either way, in radians a second. Above 0, each also starts at an angle of its own. */
  spin: number
  /** Seconds: a particle is drawn out behind, by as far as it moves in that time. */
  stretch: number
  /** What is drawn when there is no texture: a soft dot, a billow, or a tongue of flame. */
  look: 'dot' | 'puff' | 'flame'
  /** In `'local'` space, the particles that are alive move with the entity. */
  space: 'world' | 'local'
  /** Whether it starts as if it had been running for a lifetime. */
  prewarm: boolean
  /** The same seed and times give the same particles. At −1 it is the entity's id, so that no two emitters are alike. */
  seed: number
}

const RANGE = '[least, most]'
const zero = { ...length, initial: 0 }

export const particles: Definition<ParticlesFields> = {
  name: 'Particles',
  placed: true,
  schema: {
    rate: { ...length, initial: 10 },
    lifetime: lengths<Vec2>(1, 2, RANGE),
    shape: choice('point', 'sphere', 'box', 'disc', 'ring'),
    radius: { ...lengths<Vec3>(0.5, 3, '[x, y, z]'), initial: [0.5, 0.5, 0.5] },
    direction: vector<Vec3>([0, 1, 0]),
    speed: lengths<Vec2>(1, 2, RANGE),
    spread: number(0.3, { min: 0, max: Math.PI }),
    gravity: vector<Vec3>([0, 0, 0]),
    drag: zero,
    turbulence: zero,
    size: lengthCurve(0.1),
    sizeVariation: fraction(0),
    color: colorCurve,
    spin: zero,
    stretch: zero,
    look: choice('dot', 'puff', 'flame'),
    space: choice('world', 'local'),
    prewarm: flag(false),
    seed: number(-1, { min: -1, whole: true }),
    ...imageFields,
    ...effectFields,
  },
}
