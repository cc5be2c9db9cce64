import type { ShaderChunk } from '../gpu/command.ts'

/** The environment as the GPU has it. */
export interface EnvironmentLight {
  /** Defines `void environmentLight(Surface s, vec3 toEye, out vec3 diffuse, out vec3 specular)`, before any occlusion. */
  readonly chunk: ShaderChunk
  /** Draws the background of the frame's view, if it has one, at the far plane of the current colour-and-depth target. */
  drawBackground(): void
}
