import type { GLTF } from '@gltf-transform/core'
import type { AnimatedProperty } from '../assets/animation/clip.ts'
import type { StandardMaterial } from '../assets/material.ts'
import type { Texture } from '../assets/texture.ts'
import type { Table } from '../components/store.ts'
import { tablesOf } from '../components/tables.ts'
import { isNodeVisible, setNodeVisible } from '../components/visibility.ts'
import type { GltfNode } from './model.ts'

/** What a file's pointers can name. `materials` is in the file's order. */
export interface PointedAt {
  readonly json: GLTF.IGLTF
  readonly nodes: readonly GltfNode[]
  readonly materials: readonly StandardMaterial[]
}

type Target = Omit<AnimatedProperty, 'name'>
type Fields = Record<string, unknown>

/** Where a field's name here is not glTF's less its "Factor". */
const FIELDS = new Map([
  ['normalTexture/scale', 'normalScale'],
  ['clearcoatNormalTexture/scale', 'clearcoatNormalScale'],
  ['occlusionTexture/strength', 'occlusionStrength'],
  ['anisotropyStrength', 'anisotropy'],
  ['spot/innerConeAngle', 'innerAngle'],
  ['spot/outerConeAngle', 'outerAngle'],
  ['perspective/yfov', 'fovY'],
  ['perspective/znear', 'near'],
  ['perspective/zfar', 'far'],
  ['orthographic/ymag', 'height'],
  ['orthographic/znear', 'near'],
  ['orthographic/zfar', 'far'],
])

/** Finds what the JSON pointers of KHR_animation_pointer stand for. */
export class Pointers {
  readonly properties: AnimatedProperty[] = []

  private readonly indices = new Map<string, number | undefined>()
  /** Per material, its emissive factor and then its strength. The material holds only their product. */
  private readonly emissions = new Map<number, number[]>()

  constructor(private readonly source: PointedAt) {}

  /** The pointer's place in `properties`. Undefined if it names nothing that can be animated. */
  indexOf(pointer: string): number | undefined {
    if (!this.indices.has(pointer)) {
      const target = this.resolve(pointer)
      this.indices.set(pointer, target && this.properties.push({ name: pointer, ...target }) - 1)
    }
    return this.indices.get(pointer)
  }

  private resolve(pointer: string): Target | undefined {
    const [, list, number, path] =
      /^\/(nodes|materials|cameras|extensions\/KHR_lights_punctual\/lights)\/(\d+)\/(.+)$/.exec(pointer) ?? []
    const index = Number(number)
    const { json, nodes } = this.source
    const users = (indexIn: (node: GLTF.INode) => unknown): number[] =>
      (json.nodes ?? []).flatMap((node, i) => (indexIn(node) === index ? i : []))
    const field = FIELDS.get(path) ?? path
    if (list === undefined) return undefined
    if (list === 'nodes') return nodes[index] && nodeTarget(nodes[index], index, path)
    if (list === 'materials') return this.materialTarget(index, path)
    if (list === 'cameras') {
      const holders = users(({ camera }) => camera)
      return componentTarget('Camera', holders, nodes[holders[0]]?.camera, field)
    }
    const holders = users(({ extensions }) => (extensions?.KHR_lights_punctual as Fields | undefined)?.light)
    const light = nodes[holders[0]]?.light
    return light ? componentTarget(light.component, holders, light.fields, field) : undefined
  }

  private materialTarget(index: number, whole: string): Target | undefined {
    const material = this.source.materials.at(index)
    if (!material) return undefined
    const path = whole.replace(/^(pbrMetallicRoughness|extensions\/KHR_materials_(?!pbrSpecularGlossiness)\w+)\//, '')
    if (path === 'emissiveFactor' || path === 'emissiveStrength') return this.emissionTarget(index, path)
    const [, slot, part] = /^(\w+Texture)\/extensions\/KHR_texture_transform\/(offset|rotation|scale)$/.exec(path) ?? []
    if (!slot) return fieldTarget(material, FIELDS.get(path) ?? path.replace(/Factor$/, ''), 0)
    const texture = (material as unknown as Record<string, Texture | null | undefined>)[slot]
    // Outside a browser the textures are left out, and the clip is still sound.
    if (texture === null) return { rest: part === 'rotation' ? [0] : [0, 0], write: () => {} }
    return texture && fieldTarget(texture, part, -Infinity)
  }

  private emissionTarget(index: number, path: string): Target {
    const material = this.source.materials[index]
    const { emissiveFactor = [0, 0, 0], extensions } = this.source.json.materials?.[index] ?? {}
    const { emissiveStrength = 1 } = Object(extensions?.KHR_materials_emissive_strength) as {
      emissiveStrength?: number
    }
    const parts = this.emissions.get(index) ?? [...emissiveFactor, emissiveStrength]
    this.emissions.set(index, parts)
    const [first, end] = path === 'emissiveFactor' ? [0, 3] : [3, 4]
    const emissive: [number, number, number] = [0.5, 0.5, 0.5]
    return {
      rest: parts.slice(first, end),
      write(_world, _entities, values, at): void {
        for (let k = first; k < end; k++) parts[k] = Math.max(values[at + k - first], 0)
        for (let k = 0; k < 3; k++) emissive[k] = parts[k] * parts[3]
        if (!material.unlit) material.emissive = emissive
      },
    }
  }
}

function nodeTarget({ visible, weights }: GltfNode, node: number, path: string): Target | undefined {
  if (path === 'extensions/KHR_node_visibility/visible') {
    return {
      rest: [Number(visible)],
      write(world, entities, values, at): void {
        if (entities[node] !== 0) setNodeVisible(world, entities[node], values[at] >= 0.5)
      },
    }
  }
  const target = Number(/^weights\/(\d+)$/.exec(path)?.[1])
  if (!(target < weights.length)) return undefined
  return {
    rest: [weights[target]],
    write(world, entities, values, at): void {
      const { Morph } = tablesOf(world)
      const list = Morph.has(entities[node]) ? Morph.store.weights[entities[node]] : null
      if (list) list[target] = values[at]
    },
  }
}

/** A number, or a list of them, of a material or a texture. A spline may overshoot, so values are kept from `min` up. */
function fieldTarget(holder: object, field: string, min: number): Target | undefined {
  const fields = holder as Fields
  const rest = numbersIn(fields, field)
  const list = Array.isArray(fields[field]) && rest?.slice()
  const least = field === 'anisotropyRotation' || field.endsWith('Scale') ? -Infinity : min
  return (
    rest && {
      rest,
      write(_world, _entities, values, at): void {
        for (let k = 0; list && k < list.length; k++) list[k] = Math.max(values[at + k], least)
        fields[field] = list || Math.max(values[at], least)
      },
    }
  )
}

/** A field of a light or a camera, on each of the nodes that hold it. */
function componentTarget(
  component: 'Camera' | 'DirectionalLight' | 'PointLight' | 'SpotLight',
  holders: readonly number[],
  fields: object | null | undefined,
  field: string,
): Target | undefined {
  // glTF gives half of an orthographic camera's height.
  const factor = field === 'height' ? 2 : 1
  const rest = numbersIn(Object(fields) as Fields, field)?.map((value) => value / factor)
  return (
    rest && {
      rest,
      write(world, entities, values, at): void {
        const table = tablesOf(world)[component] as unknown as Table<Record<string, number | number[]>>
        const column = table.store[field]
        for (let i = 0; i < holders.length; i++) {
          const e = entities[holders[i]]
          // A hidden light is one whose intensity is held at 0.
          if (!table.has(e) || (field === 'intensity' && !isNodeVisible(world, e))) continue
          if (rest.length === 1) column[e] = Math.max(factor * values[at], field === 'near' ? -Infinity : 0)
          else for (let k = 0; k < rest.length; k++) (column[e] as number[])[k] = Math.max(values[at + k], 0)
        }
      },
    }
  )
}

/** A field as a list of numbers, if it is one. An endless range becomes a very long one, which can be mixed. */
function numbersIn(fields: Fields, field: string): number[] | undefined {
  const values = Object.hasOwn(fields, field) ? [fields[field]].flat() : [null]
  return values.every((value) => typeof value === 'number') ? values.map((value) => Math.min(value, 1e9)) : undefined
}
