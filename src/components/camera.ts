import type { Texture } from '../assets/texture.ts'
import { choice, colorAlpha, flag, isNumbers, mask, number } from '../base/fields.ts'
import { flagOrAuto } from '../base/flag-or-auto.ts'
import type { ColorAlpha, Vec4 } from '../base/vectors.ts'
import type { Definition } from './store.ts'

export type ToneMapping = 'neutral' | 'aces' | 'agx' | 'none'

/** `'shadow'` and `'occlusion'` write their value × 255, with no tone mapping or gamma. The rest are for the eye. */
export type DebugView =
  'none' | 'shadow' | 'occlusion' | 'normal' | 'depth' | 'cascades' | 'holes' | 'radiance' | 'probes'

/** A point of view. It faces −Z. */
export interface CameraFields {
  projection: 'perspective' | 'orthographic'
  /** The vertical field of view of a perspective camera, in radians. */
  fovY: number
  /** The height that an orthographic camera sees, in metres. */
  height: number
  /** Metres. Too low, and distant surfaces flicker through each other; too high, and close ones are cut off. */
  near: number
  /** Metres. Nothing beyond it is drawn. */
  far: number
  /** `[x, y, width, height]` as fractions of the canvas, from its top left. */
  viewport: Vec4
  /** A bit mask. The camera sees the meshes whose mask shares a bit with it. */
  layers: number
  /** Shown where nothing is drawn, untouched by exposure and tone mapping. An alpha below 1 lets through what lies behind. */
  clearColor: ColorAlpha
  /** Whether it shows the sky. `'auto'` follows `Environment.background`, but hides the sky from a camera that is laid over another. */
  background: boolean | 'auto'
  /** Whether it shows shadows. A minimap is quicker without. */
  shadows: boolean
  /** A factor on the light, before tone mapping. */
  exposure: number
  toneMapping: ToneMapping
  /** 4× multisampling. */
  antialias: boolean
  debugView: DebugView
  /** The size at which the scene is drawn, as a share of the viewport's. Lower is faster and more blurred. */
  renderScale: number
  /** A `renderTexture` to draw to. Null is the canvas. */
  target: Texture | null
  /** Cameras that draw to textures go first. Then lower orders go before higher ones, and older cameras before newer. */
  order: number
}

export const camera: Definition<CameraFields> = {
  name: 'Camera',
  placed: true,
  schema: {
    projection: choice('perspective', 'orthographic'),
    fovY: number(Math.PI / 4, { above: 0, below: Math.PI }),
    height: number(10, { above: 0 }),
    near: number(0.1),
    far: number(1000),
    viewport: {
      initial: [0, 0, 1, 1],
      expected: '[x, y, width, height] in fractions of the canvas, with a size above 0 and at most 1',
      accepts: (value) => isNumbers(value, 4) && isShare((value as Vec4)[2]) && isShare((value as Vec4)[3]),
    },
    layers: mask(0xffffffff),
    clearColor: colorAlpha([0, 0, 0, 1]),
    background: flagOrAuto,
    shadows: flag(true),
    exposure: number(1, { min: 0 }),
    toneMapping: choice('neutral', 'aces', 'agx', 'none'),
    antialias: flag(true),
    debugView: choice('none', 'shadow', 'occlusion', 'normal', 'depth', 'cascades', 'holes', 'radiance', 'probes'),
    renderScale: number(1, { above: 0, max: 2 }),
    target: {
      holds: 'asset',
      initial: null,
      expected: 'a texture from renderTexture, or null',
      accepts: (value) => value === null || (typeof value === 'object' && 'drawn' in ((value as Texture).source ?? {})),
    },
    order: number(0),
  },
  check({ projection, near, far }): string | undefined {
    if (projection === 'perspective' && near <= 0) {
      return `near must be above 0 for a perspective projection (got ${near}).`
    }
    return far > near ? undefined : `far must be above near, which is ${near} (got ${far}).`
  },
}

function isShare(value: number): boolean {
  return value > 0 && value <= 1
}
