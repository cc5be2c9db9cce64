import { standardMaterial, standardSchema, type Material, type StandardFields } from '../assets/material.ts'
import { surfaceSchema } from '../assets/surface.ts'
import type { Texture } from '../assets/texture.ts'
import { describe } from '../base/describe.ts'
import { complaint, type Field } from '../base/fields.ts'
import type { UniformBlock } from '../gpu/block.ts'
import type { Device } from '../gpu/device.ts'
import type { GpuTexture } from '../gpu/texture.ts'
import { CustomShader } from './custom-shader.ts'
import { MAPS, MATERIAL, materialLayout, shapeFeatures } from './material-features.ts'
import type { Problems } from '../runtime/problems.ts'
import type { TextureCache } from './texture-cache.ts'

/** It stands in for a null material, and gives a radiance material the fields that it lacks. */
export const PLAIN_MATERIAL = /* @__PURE__ */ standardMaterial()

/** A material as the GPU has it. It is compared with the material every frame, which is why a game can simply assign. */
export class MaterialRecord {
  /** The batches that use it. */
  users = 0
  /** Bits of `MATERIAL` and of `MAPS`. They select the shader. */
  features = 0
  /** False while a field holds something senseless. Its meshes are then not drawn. */
  valid = true
  blended = false
  doubleSided = false
  /** Rises when the material changes where its meshes are, or which parts are cut out. A shadow depends on it. */
  shapeRevision = 0
  custom: CustomShader | null = null
  readonly block: UniformBlock<typeof materialLayout.members>
  readonly textures: (GpuTexture | null)[] = MAPS.map(() => null)

  private baseTexture: Texture | null = null
  private baseRevision = 0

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
    const { valid, blended, doubleSided } = this
    let changed: boolean
    try {
      this.read()
      changed = this.block.commit()
      if (changed || !valid) this.valid = this.check()
    } catch (error) {
      this.valid = false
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
  }

  private read(): void {
    const { material } = this
    const standard: StandardFields = material.kind === 'standard' ? material : PLAIN_MATERIAL
    const v = this.block.values
    const reflectance = ((standard.ior - 1) / (standard.ior + 1)) ** 2
    for (let i = 0; i < 3; i++) {
      v.baseColor[i] = material.baseColor[i]
      v.emissive[i] = material.emissive[i]
      v.f0[i] = reflectance * standard.specularColor[i]
      v.sheenColor[i] = standard.sheenColor[i]
    }
    v.baseColor[3] = material.baseColor.length === 4 ? material.baseColor[3] : 1
    v.alphaCutoff[0] = material.alphaCutoff
    v.normalScale[0] = material.normalScale
    v.occlusionStrength[0] = material.occlusionStrength
    v.specular[0] = standard.specular
    v.sheenRoughness[0] = standard.sheenRoughness
    v.metallic[0] = standard.metallic
    v.roughness[0] = standard.roughness
    v.clearcoat[0] = standard.clearcoat
    v.clearcoatRoughness[0] = standard.clearcoatRoughness
    v.clearcoatNormalScale[0] = standard.clearcoatNormalScale
    v.transmission[0] = standard.transmission

    const { shader } = material
    if (shader !== (this.custom?.shader ?? null)) this.custom = shader && new CustomShader(shader)
    this.custom?.refresh(this.cache)

    let features = material.kind === 'radiance' ? MATERIAL.RADIANCE_MATERIAL : 0
    if (material.alphaMode === 'mask') features |= MATERIAL.ALPHA_MASK
    if (material.alphaMode === 'blend') features |= MATERIAL.ALPHA_BLEND
    if (standard.unlit) features |= MATERIAL.UNLIT
    const tinted = standard.specularColor[0] !== 1 || standard.specularColor[1] !== 1 || standard.specularColor[2] !== 1
    if (tinted || standard.ior !== 1.5 || standard.specular !== 1) features |= MATERIAL.OWN_REFLECTANCE
    if (standard.clearcoat > 0) features |= MATERIAL.CLEARCOAT
    if (v.sheenColor[0] + v.sheenColor[1] + v.sheenColor[2] > 0) features |= MATERIAL.SHEEN
    if (standard.transmission > 0) features |= MATERIAL.TRANSMISSION
    if (shader?.vertex) features |= MATERIAL.DISPLACED
    if (shader?.surface) features |= MATERIAL.CUSTOM_SURFACE
    for (let i = 0; i < MAPS.length; i++) {
      const texture = (material as Partial<StandardFields>)[MAPS[i].field]
      this.textures[i] = texture ? this.cache.get(texture, MAPS[i].srgb) : null
      if (texture) features |= (1 << i) | (place(v.uvTransforms, 8 * i, texture) ? MATERIAL.UV_TRANSFORM : 0)
    }
    this.features = features
    this.blended = (features & (MATERIAL.ALPHA_BLEND | MATERIAL.TRANSMISSION)) !== 0
    this.doubleSided = Boolean(material.doubleSided)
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
function place(out: Float32Array, at: number, { offset, scale, rotation, uvSet }: Texture): boolean {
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
