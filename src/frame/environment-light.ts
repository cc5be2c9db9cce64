import type { EnvironmentMap } from '../assets/environment/environment-map.ts'
import type { ShaderChunk } from '../gpu/command.ts'
import type { GpuTexture } from '../gpu/texture.ts'

/**
 * The environment as the GPU has it: one sun disc, which is shaded in closed form, and the rest.
 * It is one object with one chunk for as long as the context lasts, whatever the map.
 */
export interface EnvironmentLight {
  /**
   * Defines `void environmentLight(Surface s, vec3 toEye, out vec3 diffuse, out vec3 specular)`, before any occlusion,
   * and what shaders/environment/lookup.glsl holds. Its block `environment` has `scale`, `sunDirection` (in the
   * world), `sunIrradiance` and `sunRadius`. The last two are 0 where the map's light has no disc.
   */
  readonly chunk: ShaderChunk
  /** The map in use. It is the previous one while a new one is being baked. */
  readonly map: EnvironmentMap
  /**
   * A cube of the rest, unrotated and unblurred, with plain mipmaps. Radiance is a texel times `environment.scale`,
   * which holds `Environment.intensity` and follows a changing sky's brightness and tint in every frame.
   */
  readonly source: GpuTexture
  /** The block's `scale`, as RGB. */
  readonly scale: Float32Array
  /** The block's values of those names. */
  readonly sunDirection: Float32Array
  readonly sunIrradiance: Float32Array
  /**
   * Of the passes that add the scene's own light to the sky's. `revision` rises in each frame in which they change the
   * picture, and `spacing` is the metres between the nearest probes, or Infinity without any.
   */
  readonly local: { revision: number; spacing: number }
  /** Rises whenever `source` is redrawn or replaced. */
  readonly revision: number
  /** Radians about +Y. */
  readonly rotation: number
  /** Draws the background of the frame's view at the far plane of the current target: if `shown`, or with null if the Environment says so. `output` suits its shader to that target. */
  drawBackground(shown: boolean | null, output: ShaderChunk): void
}
