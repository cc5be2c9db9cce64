import source from '../../../../shaders/layers/glossiness.glsl'
import type { ShaderChunk } from '../../../gpu/chunk.ts'

export default { source, hooks: { layers: 'readGlossiness' } } satisfies ShaderChunk
