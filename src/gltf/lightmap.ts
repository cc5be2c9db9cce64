import {
  Extension,
  TextureInfo,
  type GLTF,
  type Material,
  type ReaderContext,
  type Texture,
} from '@gltf-transform/core'

interface Lightmap {
  image: Texture | null
  info: TextureInfo
  intensity: number
}

const NAME = 'MOZ_lightmap'
const lightmaps = new WeakMap<Material, Lightmap>()

export function lightmapOf(material: Material): Lightmap | undefined {
  return lightmaps.get(material)
}

/** glTF has no ratified lightmap. This is the one that Hubs's add-on for Blender writes. */
export class MozLightmap extends Extension {
  static override readonly EXTENSION_NAME = NAME
  override readonly extensionName = NAME

  read(context: ReaderContext): this {
    const { materials = [], textures = [] } = context.jsonDoc.json
    materials.forEach(({ extensions }, index) => {
      const given = extensions?.[NAME] as (GLTF.ITextureInfo & { intensity?: number }) | undefined
      if (!given) return
      const info = new TextureInfo(this.document.getGraph())
      context.setTextureInfo(info, given)
      const image = context.textures[textures[given.index].source ?? -1] ?? null
      lightmaps.set(context.materials[index], { image, info, intensity: given.intensity ?? 1 })
    })
    return this
  }

  write(): this {
    return this
  }
}
