import source from '../../../../shaders/layers/anisotropy.glsl'
import type { ShaderChunk } from '../../../gpu/chunk.ts'

export default {
  source,
  hooks: {
    layers: 'readAnisotropy',
    surface: 'settleAnisotropy',
    lobe: 'anisotropicLobe',
    environmentLobe: 'anisotropicEnvironment',
  },
} satisfies ShaderChunk
