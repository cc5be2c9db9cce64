import type { GLTF, Mesh, Node, Root } from '@gltf-transform/core'
import type { InstancedMesh } from '@gltf-transform/extensions'
import { SMALLEST_SCALE } from '../assets/animation/clip.ts'
import { jointsNeeded } from '../assets/animation/skeleton.ts'
import type { Geometry } from '../assets/geometry.ts'
import type { StandardMaterial } from '../assets/material.ts'
import { describe } from '../base/describe.ts'
import { isNumbers } from '../base/fields.ts'
import type { Vec3, Vec4 } from '../base/vectors.ts'
import { floatsOf } from './accessors.ts'
import { lightOf, readCamera, readLight, readSkin } from './attachments.ts'
import type { GltfNode, GltfSkin } from './model.ts'
import { within } from './within.ts'

/** One primitive of a mesh. */
export interface Piece {
  geometry: Geometry
  material: StandardMaterial
  variants: GltfNode['variants']
}

type Placement = Pick<GltfNode, 'position' | 'rotation' | 'scale'>

/** The most nodes in one model, with each instance and primitive counted as one. */
export const MAX_NODES = 1_000_000

const BLANK: GltfNode = {
  name: '',
  parent: -1,
  position: [0, 0, 0],
  rotation: [0, 0, 0, 1],
  scale: [1, 1, 1],
  weights: [],
  geometry: null,
  material: null,
  variants: [],
  visible: true,
  skin: null,
  light: null,
  camera: null,
  extras: {},
}

/** An entity holds one geometry, so a node with several primitives or instances gets a child for each. */
export function readNodes(
  root: Root,
  json: GLTF.IGLTF,
  parents: readonly number[],
  meshes: ReadonlyMap<Mesh | null, Piece[]>,
): GltfNode[] {
  const skins = root
    .listSkins()
    .map((skin, i) => within(`skins[${i}]`, () => readSkin(skin, json.skins?.[i].joints ?? [])))
  const sources = root.listNodes()
  const piecesOf = (node: Node): Piece[] => meshes.get(node.getMesh()) ?? []
  const total = sources.reduce((sum, node) => sum + instanceCount(node) * Math.max(piecesOf(node).length, 1), 0)
  if (total > MAX_NODES) throw new Error(`it has ${total} nodes and instances, over the limit of ${MAX_NODES}.`)

  const added: GltfNode[] = []
  const add = (node: Partial<GltfNode>): number => sources.length + added.push({ ...BLANK, ...node }) - 1
  const nodes = sources.map((node, index) =>
    within(`nodes[${index}]`, (): GltfNode => {
      const definition = json.nodes?.[index] ?? {}
      const pieces = piecesOf(node).map((piece) => ({ ...piece, skin: skinFor(piece, skins[definition.skin ?? -1]) }))
      const instances = instancesOf(node)
      const alone = pieces.length === 1 && !instances
      for (const placement of alone ? [] : (instances ?? [{}])) {
        for (const piece of pieces) add({ parent: index, ...placement, ...piece })
      }
      const [light, camera] = [lightOf(node), node.getCamera()]
      const lens = json.cameras?.[definition.camera ?? -1]?.perspective
      return {
        ...BLANK,
        name: String(node.getName()),
        parent: parents[index],
        ...placementOf(node, definition),
        weights: weightsOf(node, pieces),
        ...(alone && pieces[0]),
        light: light && readLight(light),
        camera: camera && readCamera(camera, lens !== undefined && lens.zfar === undefined),
        visible: (definition.extensions?.KHR_node_visibility as { visible?: boolean } | undefined)?.visible !== false,
        extras: node.getExtras(),
      }
    }),
  )
  return [...nodes, ...added]
}

function skinFor({ geometry }: Piece, skin: GltfSkin | undefined): GltfSkin | null {
  if (!skin || !geometry.joints) return null
  const needed = jointsNeeded(geometry)
  if (needed <= skin.joints.length) return skin
  throw new Error(`its mesh uses ${needed} joints, and its skin has ${skin.joints.length}.`)
}

function weightsOf(node: Node, pieces: readonly Piece[]): number[] {
  const length = pieces.reduce((most, { geometry }) => Math.max(most, geometry.morphTargets.length), 0)
  const given = node.getWeights().length > 0 ? node.getWeights() : (node.getMesh()?.getWeights() ?? [])
  const weights = Array.from({ length }, (_, i) => given[i] ?? 0)
  if (isNumbers(weights, length)) return weights
  throw new Error(`weights must be finite numbers (got ${describe(given)}).`)
}

function placementOf(node: Node, { matrix }: GLTF.INode): Placement {
  if (matrix !== undefined && !isNumbers(matrix, 16)) throw new Error('matrix must be 16 finite numbers.')
  // A matrix that scales by 0 has no rotation to find.
  const flattened = matrix !== undefined && !isNumbers(node.getRotation(), 4)
  return checked(node.getTranslation(), flattened ? BLANK.rotation : node.getRotation(), node.getScale())
}

function checked(position: ArrayLike<number>, rotation: ArrayLike<number>, scale: ArrayLike<number>): Placement {
  const numbers = (name: string, values: ArrayLike<number>, length: number): readonly number[] => {
    if (isNumbers(values, length)) return Array.from(values)
    throw new Error(`${name} must be ${length} finite numbers (got ${describe(values)}).`)
  }
  const turn = numbers('rotation', rotation, 4) as Vec4
  const [x, y, z] = numbers('scale', scale, 3).map((factor) => factor || SMALLEST_SCALE)
  return {
    position: numbers('translation', position, 3) as Vec3,
    rotation: turn.some(Boolean) ? turn : BLANK.rotation,
    scale: [x, y, z],
  }
}

function instancing(node: Node): InstancedMesh | null {
  return node.getExtension<InstancedMesh>('EXT_mesh_gpu_instancing')
}

function instanceCount(node: Node): number {
  return instancing(node)?.listAttributes()[0]?.getCount() ?? 1
}

function instancesOf(node: Node): Placement[] | null {
  const instances = instancing(node)
  if (!instances) return null
  const [position, rotation, scale] = (['position', 'rotation', 'scale'] as const).map((field) => {
    const accessor = instances.getAttribute(field === 'position' ? 'TRANSLATION' : field.toUpperCase())
    const { length } = BLANK[field]
    return (i: number) => (accessor ? floatsOf(accessor).subarray(i * length, (i + 1) * length) : BLANK[field])
  })
  return Array.from({ length: instanceCount(node) }, (_, i) => checked(position(i), rotation(i), scale(i)))
}
