import {
  alphaModeOf,
  standardMaterial,
  standardSchema,
  type Material,
  type StandardFields,
} from '../assets/material.ts'
import { surfaceSchema } from '../assets/surface.ts'
import type { Texture } from '../assets/texture.ts'
import { describe } from '../base/describe.ts'
import { complaint, type Field } from '../base/fields.ts'
import type { UniformBlock } from '../gpu/block.ts'
import type { Device } from '../gpu/device.ts'
import type { GpuTexture } from '../gpu/texture.ts'
import { baseAlphaOf } from './base-alpha.ts'
import { CustomShader } from './custom-shader.ts'
import { LAYERS } from './layers/index.ts'
import { layerBit, MAPS, MATERIAL, materialLayout, shapeFeatures } from './material-features.ts'
import type { Problems } from '../runtime/problems.ts'
import { AS_STORED, type TextureCache } from './texture-cache.ts'

/** It stands in for a null material, and gives a radiance material the fields that it lacks. */
export const PLAIN_MATERIAL = /* @__PURE__ */ standardMaterial()

/** A material as the GPU has it. It is compared with the material every frame, which is why a game can simply assign. */
export class MaterialRecord {
  /** The batches that use it. */
  users = 0
  /** Bits of `MATERIAL` and of its layers, and bits of `MAPS`. With its own GLSL, they select the shader. */
  features = 0
  maps = 0
  /** Rises when it needs another shader. */
  programRevision = 0
  /** Rises when anything changes in how it looks, the content of a texture included. */
  revision = 0
  unlit = false
  /** False while a field holds something senseless. Its meshes are then not drawn. */
  valid = true
  /** Whether it is drawn in the translucent list; and if so, by the glass pass. */
  blended = false
  refracts = false
  /** Whether it is blended only because of its depth settings, and so stops light as any opaque material does. */
  solid = true
  doubleSided = false
  depthTest = true
  depthWrite = true
  depthBias = 0
  order = 0
  /** Rises when the material changes where its meshes are, or which parts are cut out. A shadow depends on it. */
  shapeRevision = 0
  custom: CustomShader | null = null
  readonly block: UniformBlock<typeof materialLayout.members>
  readonly textures: (GpuTexture | null)[] = MAPS.map(() => null)

  private baseTexture: Texture | null = null
  private baseRevision = 0
  private readonly textureRevisions = MAPS.map(() => 0)

  constructor(
    readonly material: Material,
    readonly id: number,
    device: Device,
    private readonly cache: TextureCache,
    private readonly problems: Problems,
  ) {
    this.block = device.block(materialLayout)
  }

  /** How messages name it. */
  get label(): string {
    return this.material.name ? `Material ${describe(this.material.name)}` : 'A material'
  }

  refresh(): void {
    const shape = shapeFeatures(this.features)
    const { valid, blended, doubleSided, features, maps, custom } = this
    let changed: boolean
    try {
      this.read()
      changed = this.block.commit()
      if (changed || !valid) this.valid = this.check()
    } catch (error) {
      this.valid = false
      if (valid) this.revision++
      if (this.check()) this.problems.error(`${this.label} could not be read: ${String(error)}`, error)
      return
    }
    const base = this.material.baseColorTexture
    const cutChanged = changed || base !== this.baseTexture || (base?.revision ?? 0) !== this.baseRevision
    this.baseTexture = base
    this.baseRevision = base?.revision ?? 0
    const reshaped =
      shape !== shapeFeatures(this.features) ||
      (shape & MATERIAL.ALPHA_MASK && cutChanged) ||
      (shape !== 0 && this.custom?.changed)
    if (reshaped || valid !== this.valid || blended !== this.blended || doubleSided !== this.doubleSided)
      this.shapeRevision++
    const reprogrammed =
      features !== this.features || maps !== this.maps || custom !== this.custom || valid !== this.valid
    if (reprogrammed) this.programRevision++
    if (reprogrammed || changed || doubleSided !== this.doubleSided || this.custom?.changed) this.revision++
  }

  /** Whether a pass that sees only shapes, such as a shadow's, would draw the two alike. */
  hasShapeOf(other: MaterialRecord): boolean {
    const shape = shapeFeatures(this.features)
    if (shape !== shapeFeatures(other.features) || this.doubleSided !== other.doubleSided) return false
    // A game's own GLSL may read anything of the material.
    if (shape & (MATERIAL.DISPLACED | MATERIAL.CUSTOM_SURFACE)) return false
    if (!(shape & MATERIAL.ALPHA_MASK)) return true
    const a = this.block.values
    const b = other.block.values
    let same = this.textures[0] === other.textures[0] && a.alphaCutoff[0] === b.alphaCutoff[0]
    for (let i = 0; i < 8; i++) same &&= a.uvTransforms[i] === b.uvTransforms[i]
    return same && a.baseColor[3] === b.baseColor[3]
  }

  private read(): void {
    const { material } = this
    const standard: StandardFields = material.kind === 'standard' ? material : PLAIN_MATERIAL
    const v = this.block.values
    for (let i = 0; i < 3; i++) {
      v.baseColor[i] = material.baseColor[i]
      v.emissive[i] = material.emissive[i]
    }
    v.baseColor[3] = material.baseColor.length === 4 ? material.baseColor[3] : 1
    v.alphaCutoff[0] = material.alphaCutoff
    v.normalScale[0] = material.normalScale
    v.occlusionStrength[0] = material.occlusionStrength
    v.metallic[0] = standard.metallic
    v.roughness[0] = standard.roughness

    const { shader } = material
    if (shader !== (this.custom?.shader ?? null)) this.custom = shader && new CustomShader(shader)
    this.custom?.refresh(this.cache)

    let features = material.kind === 'radiance' ? MATERIAL.RADIANCE_MATERIAL : 0
    const alphaMode = alphaModeOf(material)
    if (alphaMode === 'mask') features |= MATERIAL.ALPHA_MASK
    if (alphaMode === 'blend') features |= MATERIAL.ALPHA_BLEND
    if (alphaMode === 'add') features |= MATERIAL.ALPHA_BLEND | MATERIAL.ADDITIVE
    if (shader?.vertex) features |= MATERIAL.DISPLACED
    if (shader?.surface) features |= MATERIAL.CUSTOM_SURFACE
    this.solid = (features & MATERIAL.ALPHA_BLEND) === 0
    this.refracts = false
    for (let i = 0; i < LAYERS.length; i++) {
      if (!LAYERS[i].read(standard, v)) continue
      features |= layerBit(i)
      this.solid &&= !LAYERS[i].blended
      this.refracts ||= LAYERS[i].refracts === true
    }
    this.features = features
    this.readMaps()
    this.readDrawState()
    this.unlit = Boolean(standard.unlit)
    this.doubleSided = Boolean(material.doubleSided)
  }

  private readDrawState(): void {
    const { material } = this
    const depthTest = Boolean(material.depthTest)
    const depthWrite = material.depthWrite === 'auto' ? this.solid && depthTest : Boolean(material.depthWrite)
    const depthBias = material.depthBias || 0
    const order = Math.max(-32768, Math.min(material.order, 32767)) | 0
    const blended = !this.solid || !depthTest || !depthWrite
    if (order !== this.order || blended !== this.blended) this.programRevision++
    const same = depthTest === this.depthTest && depthWrite === this.depthWrite && depthBias === this.depthBias
    if (!same || order !== this.order) this.revision++
    this.depthTest = depthTest
    this.depthWrite = depthWrite
    this.depthBias = depthBias
    this.order = order
    this.blended = blended
  }

  private readMaps(): void {
    const { textures, textureRevisions } = this
    this.maps = 0
    for (let i = 0; i < MAPS.length; i++) {
      const { field, layer, srgb, uvSet } = MAPS[i]
      const texture = (this.features & layer) === layer ? (this.material as Partial<StandardFields>)[field] : null
      const alpha = texture && i === 0 ? baseAlphaOf(this.material, texture) : AS_STORED
      if (alpha !== AS_STORED) this.features |= MATERIAL.PREMULTIPLIED_BASE | (alpha > 0 ? MATERIAL.COVERAGE_MIPS : 0)
      const served = alpha === AS_STORED || this.cache.canFilter() ? alpha : AS_STORED
      const copy = texture ? this.cache.get(texture, srgb === true, served) : null
      if (copy !== textures[i] || (texture && texture.revision !== textureRevisions[i])) this.revision++
      textures[i] = copy
      if (!texture) continue
      textureRevisions[i] = texture.revision
      this.maps |= 1 << i
      if (place(this.block.values.uvTransforms, 8 * i, texture, uvSet ?? texture.uvSet))
        this.features |= MATERIAL.UV_TRANSFORM
    }
  }

  private check(): boolean {
    const schema: Record<string, Field<unknown>> = this.material.kind === 'standard' ? standardSchema : surfaceSchema
    for (const name in schema) {
      const value = (this.material as unknown as Record<string, unknown>)[name]
      // A fade that overshoots its range a little is still meant to be drawn.
      if (schema[name].accepts(value) || (Number.isFinite(value) && typeof schema[name].initial === 'number')) continue
      this.problems.error(`${this.label}: ${complaint(name, schema[name], value)} Its meshes are not drawn.`)
      return false
    }
    return true
  }
}

/** Writes KHR_texture_transform's matrix, and says whether it is more than the first uv set as it stands. */
function place(out: Float32Array, at: number, { offset, scale, rotation }: Texture, uvSet: number): boolean {
  const cos = Math.cos(rotation)
  const sin = Math.sin(rotation)
  out[at] = cos * scale[0]
  out[at + 1] = sin * scale[1]
  out[at + 2] = offset[0]
  out[at + 3] = uvSet
  out[at + 4] = -sin * scale[0]
  out[at + 5] = cos * scale[1]
  out[at + 6] = offset[1]
  return uvSet !== 0 || rotation !== 0 || offset[0] !== 0 || offset[1] !== 0 || scale[0] !== 1 || scale[1] !== 1
}
