import source from '../../../../shaders/layers/iridescence.glsl'
import type { ShaderChunk } from '../../../gpu/chunk.ts'

export default { source, hooks: { surface: 'addFilm' } } satisfies ShaderChunk
