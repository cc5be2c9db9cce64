import encodeSample from '../../shaders/shading/encode-sample.glsl'
import type { UniformBlock } from '../../src/gpu/block.ts'
import type { ShaderChunk } from '../../src/gpu/chunk.ts'
import type { ViewAttachment } from '../../src/view/view-surface.ts'

/** What suits a shader to a view's opaque target: for the meshes, and for the background. */
export interface Outputs {
  readonly meshes: ShaderChunk
  readonly background: ShaderChunk
}

/** Declares the attachments as outputs, and encodes the colour if the target has samples. `block` holds `lighting.encoding`. */
export function outputsOf(attachments: readonly ViewAttachment[], multisampled: boolean, block: UniformBlock): Outputs {
  const source = attachments.map(({ name }, i) => `layout(location = ${i + 1}) out vec4 ${name};`).join('\n')
  const encode = multisampled ? [{ source: encodeSample, hooks: { finish: 'encodeSample' }, blocks: [block] }] : []
  const blanks = `void blankAttachments(vec4 color) {${attachments.map(({ name }) => `${name} = vec4(0.0);`).join('')}}`
  return {
    meshes: { source: '', chunks: [{ source }, ...attachments.map(({ chunk }) => chunk), ...encode] },
    background: { source: blanks, chunks: [{ source }, ...encode], hooks: { finish: 'blankAttachments' } },
  }
}
