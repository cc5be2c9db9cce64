import { HAZE_ANISOTROPY, SKY_COLUMNS, SKY_ROWS } from '../../src/assets/environment/atmosphere.ts'
import type { SkyMap } from '../../src/assets/environment/environment-map.ts'
import { HARMONICS_LENGTH } from '../../src/assets/environment/harmonics.ts'
import { CLOUD_FADE, GROUND_FADE } from '../../src/assets/environment/sky-light.ts'
import { blockLayout } from '../../src/gpu/block.ts'
import type { ShaderChunk } from '../../src/gpu/command.ts'
import type { Device } from '../../src/gpu/device.ts'
import { cloudNoise, NOISE_SIZE } from './cloud-noise.ts'

const SKY_BLOCK = blockLayout('sky', {
  sunDirection: 'vec3',
  night: 'float',
  luminaryDirection: 'vec3',
  luminaryRadius: 'float',
  luminaryRadiance: 'vec3',
  cloudThreshold: 'float',
  luminaryGlare: 'vec3',
  cloudShift: 'float',
  cloudLit: 'vec3',
  cloudShade: 'vec3',
  ground: 'vec3',
  sunHeading: 'vec2',
  harmonics: ['vec4', HARMONICS_LENGTH / 4],
})

/** A threshold that the noise never reaches. */
const NO_CLOUDS = 5
/** Kilometres after which the clouds repeat. */
const CLOUD_PERIOD = 16

/** What sky.glsl reads. It brings no GLSL of its own. */
export interface SkyChunk extends ShaderChunk {
  /** Uploads the sky if it is not the one that was uploaded last. */
  update(sky: SkyMap): void
}

export function createSkyChunk(device: Device): SkyChunk {
  const block = device.block(SKY_BLOCK)
  const common = { memory: 'radiance', format: 'rgba16f', filter: 'linear' } as const
  const table = device.texture({ ...common, width: SKY_COLUMNS, height: SKY_ROWS * 2 })
  const noise = device.texture({
    ...common,
    width: NOISE_SIZE,
    height: NOISE_SIZE,
    levels: 'all',
    wrapU: 'repeat',
    wrapV: 'repeat',
  })
  noise.write(cloudNoise())
  noise.generateMipmaps()
  let uploaded: SkyMap | undefined
  let revision = 0

  return {
    source: '',
    defines: { HAZE_ANISOTROPY, SKY_COLUMNS, SKY_ROWS, GROUND_FADE, CLOUD_FADE, NO_CLOUDS },
    blocks: [block],
    uniforms: { skyTable: () => table, cloudNoise: () => noise },
    update(sky): void {
      if (sky === uploaded && sky.revision === revision) return
      uploaded = sky
      revision = sky.revision
      table.write(sky.table)
      const { values } = block
      const { luminary, moon } = sky
      const { sunDirection, clouds, cloudDrift } = sky.options
      const length = Math.hypot(sunDirection[0], sunDirection[1], sunDirection[2])
      const heading = Math.atan2(sunDirection[2], sunDirection[0])
      // The sun is held at a radiance that blooms pleasantly, and the moon at one that shows its face.
      const radiance = luminary.intensity * (moon ? 2.4 : 30)
      for (let c = 0; c < 3; c++) {
        values.sunDirection[c] = sunDirection[c] / length
        values.luminaryRadiance[c] = (moon ? 0.7 + 0.3 * luminary.color[c] : luminary.color[c]) * radiance
        values.luminaryGlare[c] = luminary.color[c] * luminary.intensity * 0.25
      }
      values.sunHeading[0] = Math.cos(heading)
      values.sunHeading[1] = Math.sin(heading)
      values.night[0] = sky.night
      values.luminaryDirection.set(luminary.direction)
      values.luminaryRadius[0] = luminary.radius * (moon ? 2.2 : 1)
      // The logistic function stands in for the noise's normal distribution.
      values.cloudThreshold[0] = Math.max(-3.5, Math.min(Math.log((1 - clouds) / clouds) / 1.7, NO_CLOUDS))
      values.cloudShift[0] = (cloudDrift / CLOUD_PERIOD) % 1
      values.cloudLit.set(sky.cloudLit)
      values.cloudShade.set(sky.cloudShade)
      values.ground.set(sky.ground)
      values.harmonics.set(sky.harmonics)
      block.commit()
    },
  }
}
