import type { GLTF, Mesh, Root, Texture } from '@gltf-transform/core'
import type { StandardMaterial } from '../assets/material.ts'
import type { TextureSource } from '../assets/texture.ts'
import { pauses } from '../base/pauses.ts'
import { addTangentsInBackground } from './background-tangents.ts'
import { budget } from './check-sizes.ts'
import { readClips } from './clips.ts'
import { readGeometry } from './geometry.ts'
import { defaultMaterial, readMaterial } from './materials.ts'
import type { Gltf } from './model.ts'
import { readNodes, type Piece } from './nodes.ts'
import { variantNames, variantsOf } from './read-variants.ts'
import { readScenes } from './scenes.ts'
import { within } from './within.ts'

/** A file that has been fetched, checked and decoded. */
export interface Parsed {
  name: string
  json: GLTF.IGLTF
  root: Root
  /** Per node, its parent or −1. */
  parents: readonly number[]
  images: ReadonlyMap<Texture, TextureSource | null>
}

/** Turns the reader's document into the engine's own assets. */
export async function convert(
  { name, json, root, parents, images }: Parsed,
  warn: (problem: string) => void,
): Promise<Gltf> {
  const pause = pauses()
  await pause(true)
  const materials = new Map(
    root
      .listMaterials()
      .map((source, i) => [source, within(`materials[${i}]`, () => readMaterial(source, images, warn))]),
  )
  const listed = [...materials.values()]
  const variants = variantNames(json)
  let plain: StandardMaterial | undefined

  // Any number of primitives may name one accessor, and each gets its own indices and GPU copy.
  const spend = budget('its meshes')
  for (const primitive of root.listMeshes().flatMap((mesh) => mesh.listPrimitives())) {
    const accessors = [primitive, ...primitive.listTargets()].flatMap((holder) => holder.listAttributes())
    for (const accessor of [...accessors, primitive.getIndices()]) spend(4 * (accessor?.getArray()?.length ?? 0))
  }
  const meshes = new Map<Mesh, Piece[]>()
  for (const [index, mesh] of root.listMeshes().entries()) {
    const pieces: Piece[] = []
    meshes.set(mesh, pieces)
    for (const [i, primitive] of mesh.listPrimitives().entries()) {
      await pause()
      const place = `meshes[${index}].primitives[${i}]`
      const geometry = within(place, () => readGeometry(primitive, warn))
      if (!geometry) continue
      const source = primitive.getMaterial()
      const material = (source && materials.get(source)) ?? (plain ??= defaultMaterial())
      const definition = json.meshes?.[index].primitives[i]
      pieces.push({
        geometry,
        material,
        variants: within(place, () => variantsOf(definition, variants.length, listed)),
      })
    }
  }

  for (const pieces of meshes.values()) for (const piece of pieces) await addTangentsInBackground(piece)
  await pause()
  const nodes = readNodes(root, json, parents, meshes)
  const scenes = readScenes(json, nodes)
  const scene = json.scene ?? 0
  const accessors = root.listAccessors()
  return {
    kind: 'gltf',
    name,
    nodes,
    scenes,
    scene,
    bounds: scenes[scene].bounds,
    materials: [...listed, ...(plain ? [plain] : [])],
    variants,
    clips: readClips({ json, accessors, nodes, materials: listed, warn }),
  }
}
