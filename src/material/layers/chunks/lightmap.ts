import source from '../../../../shaders/layers/lightmap.glsl'
import type { ShaderChunk } from '../../../gpu/chunk.ts'

export default { source, hooks: { layers: 'readLightmap', baked: 'applyLightmap' } } satisfies ShaderChunk
