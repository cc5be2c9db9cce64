import type { RadianceMaterial } from '../assets/radiance-material.ts'
import type { Draw } from '../draw/draw.ts'
import type { ShaderChunk } from '../gpu/chunk.ts'
import type { TextureTarget } from '../gpu/target.ts'
import type { GpuTexture } from '../gpu/texture.ts'

/** Skinned and morphed meshes, by entity id. */
export interface Poses {
  /** Defines `void deform(inout Vertex vertex, int pose)`, in the mesh's own space. See mesh/vertex.glsl. */
  readonly chunk: ShaderChunk<Draw>
  /** What `deform` is passed, below 2²³; or −1 for a mesh that is not posed. So is any entity past the array's end. */
  readonly offsets: Int32Array
  /** The posed box in the mesh's own space, 6 numbers each: the centre, then the half sizes. */
  readonly boxes: Float32Array | Float64Array
  /** The number of the frame in which the pose or its offset last changed. */
  readonly changedAt: Uint32Array
}

/** Every entity's Tint, with those of its ancestors taken in, by entity id. Past the arrays' ends there is none. */
export interface Tints {
  /** Applies them in any mesh shader, and defines `tintOpacity` and `tintData` there. */
  readonly chunk: ShaderChunk
  /** 12 each: the colour and the opacity; the emission, and above 0 if its shadow is kept; the data. */
  readonly values: Float32Array
  readonly opacities: Float32Array
  /** The first `changedCount` are the entities whose values changed in this frame. Their meshes are in the change list only if they fade. */
  readonly changed: Uint32Array
  readonly changedCount: number
}

/**
 * Defines, for one family of radiance materials:
 * - `vec3 radianceDirect(Surface s, vec3 toLight, vec3 toEye)`: the BRDF times the cosine;
 * - `void radianceIndirect(Surface s, vec3 toEye, out vec3 diffuse, out vec3 specular)`.
 * It follows the environment's chunk, and may call it where ENVIRONMENT is defined.
 */
export interface MaterialChunk extends ShaderChunk {
  /** Called before the material's meshes are drawn, so that the chunk's uniforms and blocks can follow it. */
  select(material: RadianceMaterial): void
}

export interface MaterialLighting {
  /** Each distinct chunk is a compiled shader. With null the material is shaded as a plain one. */
  chunkFor(material: RadianceMaterial): MaterialChunk | null
}

/** What lies behind the translucent item being drawn. Each call may copy, and leaves the target as it found it. */
export interface Backdrop {
  /** The view's opaque depth. Read it with common/view-position.glsl. It costs at most one copy a view. */
  depth(): GpuTexture
  /** All that has been drawn so far, as linear premultiplied light. It costs a copy each time. */
  color(): GpuTexture
}

/** Where a multiview camera's finished views go. View 0 is the bottom-left tile; tiles run rightwards, then upwards. */
export interface Quilt {
  /** RGBA8, sRGB-encoded and premultiplied, as a canvas is. */
  target: TextureTarget
  /** The views in the rig. The tiles hold `count` of them, from `first` on. */
  views: number
  first: number
  count: number
  columns: number
  tileWidth: number
  tileHeight: number
}
