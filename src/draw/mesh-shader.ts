import additive from '../../shaders/mesh/additive.glsl'
import materialMaps from '../../shaders/mesh/material-maps.glsl'
import meshVertex from '../../shaders/mesh/mesh-vertex.glsl'
import readSurface from '../../shaders/mesh/read-surface.glsl'
import sidesVertex from '../../shaders/mesh/sides-vertex.glsl'
import sides from '../../shaders/mesh/sides.glsl'
import surface from '../../shaders/mesh/surface.glsl'
import vertex from '../../shaders/mesh/vertex.glsl'
import { flatten, type ShaderChunk, type UniformValue } from '../gpu/chunk.ts'
import type { CommandSpec } from '../gpu/command.ts'
import type { GpuTexture } from '../gpu/texture.ts'
import { definesOf, GEOMETRY, MAPS, MATERIAL, materialLayout } from '../material/material-features.ts'
import type { MaterialRecord } from '../material/material-record.ts'
import type { Context } from '../runtime/system.ts'
import { INSTANCES_PER_ROW } from '../scene/instances.ts'
import { viewLayout } from '../view/view.ts'
import { ENTRIES_PER_ROW } from './draw-list.ts'
import type { Draw } from './draw.ts'

/** What one variant of a mesh shader is built from. */
export interface MeshVariant {
  /** Bits of `MATERIAL` and of the layers; of `MAPS`; of `GEOMETRY`. */
  readonly features: number
  readonly maps: number
  readonly geometry: number
  readonly shaded: boolean
  readonly deformation: ShaderChunk<Draw> | null
  /** The material's layers, and then what other passes inject. */
  readonly chunks: readonly ShaderChunk[]
}

const ADDITIVE: ShaderChunk = { source: additive, hooks: { transmit: 'coverNothing' } }
const SIDES: ShaderChunk = {
  source: sides,
  vertexSource: sidesVertex,
  hooks: { vertex: 'chooseSide', finish: 'keepOneSide' },
}

type MeshShader = Omit<CommandSpec<Draw>, 'fragment' | 'draw'>

/** All of a mesh command but its pass's own part. `current` gives the material being drawn, which has `first`'s variant. */
export function meshShader(
  context: Context,
  variant: MeshVariant,
  first: MaterialRecord,
  current: () => MaterialRecord,
): MeshShader {
  const { features, geometry, shaded, deformation, chunks } = variant
  const { custom } = first
  const maps = withinTextureUnits(context, variant, first)
  const uniforms: Record<string, () => UniformValue> = {
    instanceTable: () => context.frame.instances.placements.texture as GpuTexture,
  }
  custom?.names.forEach((name, i) => (uniforms[name] = (): UniformValue => current().custom?.values[i] ?? 0))
  const samplers: Record<string, () => GpuTexture | null> = {}
  MAPS.forEach(({ field }, i) => {
    if (maps & (1 << i)) samplers[field] = (): GpuTexture | null => current().textures[i]
  })
  const declarations = Object.keys(samplers).map((name) => `uniform sampler2D ${name};`)
  const readsSurface = shaded || (features & MATERIAL.ALPHA_MASK) !== 0
  const customSurface = features & MATERIAL.CUSTOM_SURFACE ? custom?.surfaceSource : ''

  return {
    vertexChunks: [{ source: vertex }, ...(deformation ? [deformation] : [])],
    vertex: (features & MATERIAL.DISPLACED ? custom?.vertexSource : '') + meshVertex,
    fragmentChunks: readsSurface
      ? [
          { source: [surface, ...declarations, materialMaps].join('\n'), samplers },
          ...chunks,
          ...(features & MATERIAL.ADDITIVE ? [ADDITIVE] : []),
          ...(geometry & GEOMETRY.SIDES_IN_TURN ? [SIDES] : []),
          { source: customSurface + readSurface },
        ]
      : [{ source: surface }, ...chunks],
    defines: {
      ...definesOf(features, maps, geometry),
      INSTANCES_PER_ROW,
      ENTRIES_PER_ROW,
      SWIFTSHADER: context.device.capabilities.swiftShader,
      ANISOTROPIC_FILTER: context.device.capabilities.anisotropy > 1,
      PASS_POSITION: readsSurface,
    },
    layouts: readsSurface ? [viewLayout, materialLayout] : [viewLayout],
    uniforms,
  }
}

/** The variant's maps, less the least needed ones for which the chunks' samplers leave no texture unit. */
function withinTextureUnits({ device, problems }: Context, variant: MeshVariant, material: MaterialRecord): number {
  const taken = new Set(flatten(variant.chunks).flatMap((chunk) => Object.keys(chunk.samplers ?? {})))
  const own = variant.features & MATERIAL.CUSTOM_SURFACE ? (material.custom?.samplerCount ?? 0) : 0
  let free = device.capabilities.textureUnits - taken.size - own
  let { maps } = variant
  MAPS.forEach(({ field }, i) => {
    if (!(maps & (1 << i)) || free-- > 0) return
    maps &= ~(1 << i)
    problems.warning(`${material.label}: its ${field} is left out, as this device has no texture unit for it.`)
  })
  return maps
}
