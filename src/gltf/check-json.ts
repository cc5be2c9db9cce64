import type { GLTF } from '@gltf-transform/core'
import { describe } from '../base/describe.ts'
import { LIMITS } from '../base/limits.ts'

const LISTS = [
  'accessors',
  'animations',
  'buffers',
  'bufferViews',
  'cameras',
  'images',
  'materials',
  'meshes',
  'nodes',
  'samplers',
  'scenes',
  'skins',
  'textures',
] as const

type List = (typeof LISTS)[number]
type Loose = Record<string, unknown>

/**
 * Where one part of a file points at another: a path, and the list that it indexes. `*` is every item or value, and a
 * final `!` says that the index must be there.
 */
const REFERENCES: [path: string, list: List][] = [
  ['scene', 'scenes'],
  ['scenes.*.nodes.*', 'nodes'],
  ['nodes.*.children.*', 'nodes'],
  ['nodes.*.mesh', 'meshes'],
  ['nodes.*.skin', 'skins'],
  ['nodes.*.camera', 'cameras'],
  ['nodes.*.extensions.EXT_mesh_gpu_instancing.attributes.*', 'accessors'],
  ['skins.*.joints.*', 'nodes'],
  ['skins.*.skeleton', 'nodes'],
  ['skins.*.inverseBindMatrices', 'accessors'],
  ['meshes.*.primitives.*.attributes.*', 'accessors'],
  ['meshes.*.primitives.*.targets.*.*', 'accessors'],
  ['meshes.*.primitives.*.indices', 'accessors'],
  ['meshes.*.primitives.*.material', 'materials'],
  ['meshes.*.primitives.*.extensions.KHR_draco_mesh_compression.bufferView!', 'bufferViews'],
  ['meshes.*.primitives.*.extensions.KHR_materials_variants.mappings.*.material!', 'materials'],
  ['animations.*.samplers.*.input!', 'accessors'],
  ['animations.*.samplers.*.output!', 'accessors'],
  ['animations.*.channels.*.target.node', 'nodes'],
  ['materials.*.*.index', 'textures'],
  ['materials.*.pbrMetallicRoughness.*.index', 'textures'],
  ['materials.*.extensions.*.*.index', 'textures'],
  ['materials.*.extensions.MOZ_lightmap.index!', 'textures'],
  ['textures.*.source', 'images'],
  ['textures.*.extensions.*.source', 'images'],
  ['textures.*.sampler', 'samplers'],
  ['images.*.bufferView', 'bufferViews'],
  ['accessors.*.bufferView', 'bufferViews'],
  ['accessors.*.sparse.indices.bufferView!', 'bufferViews'],
  ['accessors.*.sparse.values.bufferView!', 'bufferViews'],
  ['bufferViews.*.buffer!', 'buffers'],
  ['bufferViews.*.extensions.EXT_meshopt_compression.buffer!', 'buffers'],
]

/** Throws unless the file's lists are lists of objects. Nothing else may be read before this. */
export function checkLists(json: GLTF.IGLTF): void {
  for (const name of [...LISTS, 'extensionsUsed', 'extensionsRequired'] as const) {
    const list: unknown = json[name]
    const kind = name.startsWith('extensions') ? 'string' : 'object'
    if (list !== undefined && !(Array.isArray(list) && list.every((item) => item !== null && typeof item === kind))) {
      throw new Error(`${name} must be a list of ${kind}s (got ${describe(list)}).`)
    }
  }
}

/** Throws unless every index in the file names something that is there. */
export function checkReferences(json: GLTF.IGLTF): void {
  for (const [path, list] of REFERENCES) {
    const count = json[list]?.length ?? 0
    const steps = path.replace('!', '').split('.')
    const trail: string[] = []
    const visit = (value: unknown, depth: number): void => {
      if (depth === steps.length) {
        if (value === undefined && !path.endsWith('!')) return
        if (Number.isInteger(value) && (value as number) >= 0 && (value as number) < count) return
        const place = trail.join('.').replace(/\.(\d+)/g, '[$1]')
        throw new Error(`${place} must name one of the file's ${count} ${list} (got ${describe(value)}).`)
      }
      if (typeof value !== 'object' || value === null) return
      for (const key of steps[depth] === '*' ? Object.keys(value) : [steps[depth]]) {
        trail[depth] = key
        if (key !== 'extras') visit((value as Loose)[key], depth + 1)
      }
    }
    visit(json, 0)
  }
}

/** Per node, its parent or −1. Throws unless the nodes form trees that are within the depth limit. */
export function checkHierarchy({ nodes = [] }: GLTF.IGLTF): number[] {
  const parents = nodes.map(() => -1)
  nodes.forEach(({ children = [] }, parent) => {
    if (!Array.isArray(children)) throw new Error(`nodes[${parent}].children must be a list.`)
    for (const child of children) {
      if (parents[child] >= 0) throw new Error(`nodes[${child}] has two parents, ${parents[child]} and ${parent}.`)
      parents[child] = parent
    }
  })
  // The root entity stands above the file's nodes, and a mesh's instances and primitives below.
  const limit = LIMITS.hierarchyDepth - 2
  const reached = new Set<number>()
  let generation = [...parents.keys()].filter((node) => parents[node] < 0)
  for (let depth = 1; generation.length > 0; depth++) {
    if (depth > limit) throw new Error(`its nodes are nested more than ${limit} deep, which is the limit.`)
    for (const node of generation) reached.add(node)
    generation = generation.flatMap((node) => nodes[node].children ?? [])
  }
  const lost = parents.findIndex((_, node) => !reached.has(node))
  if (lost >= 0) throw new Error(`the ancestors of nodes[${lost}] form a cycle.`)
  return parents
}
