import type { GLTF } from '@gltf-transform/core'
import { mat4, quat, vec3 } from 'gl-matrix'
import type { Bounds } from '../base/vectors.ts'
import type { GltfNode, GltfScene } from './model.ts'

/** The file's scenes. A file that has none, as a library of parts may, gets one of all its nodes. */
export function readScenes(json: GLTF.IGLTF, nodes: readonly GltfNode[]): GltfScene[] {
  const children = nodes.map((): number[] => [])
  const roots: number[] = []
  nodes.forEach(({ parent }, index) => (children[parent] ?? roots).push(index))
  const scenes: GLTF.IScene[] = json.scenes?.length ? json.scenes : [{ nodes: roots }]

  return scenes.map(({ name = '', nodes: listed = [] }) => {
    const members = new Set<number>()
    const include = (index: number): void => {
      if (index < 0 || members.has(index)) return
      include(nodes[index].parent)
      members.add(index)
    }
    const reached = new Set(listed)
    for (const index of reached) {
      include(index)
      for (const child of children[index]) reached.add(child)
    }
    // Some exporters leave the skeleton out of the scene.
    for (const skin of new Set([...members].map((index) => nodes[index].skin))) skin?.joints.forEach(include)
    const ordered = [...members]
    return { name: String(name), nodes: ordered, bounds: boundsOf(ordered, nodes) }
  })
}

function boundsOf(members: readonly number[], nodes: readonly GltfNode[]): Bounds {
  const rootFromNode = new Map<number, mat4>()
  for (const index of members) {
    const { position, rotation, scale, parent } = nodes[index]
    const matrix = mat4.fromRotationTranslationScale([], quat.normalize([], rotation), position, scale)
    rootFromNode.set(index, mat4.multiply(matrix, rootFromNode.get(parent) ?? mat4.create(), matrix))
  }

  const min: [number, number, number] = [Infinity, Infinity, Infinity]
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity]
  const enclose = (point: vec3): void => {
    vec3.min(min, min, point)
    vec3.max(max, max, point)
  }
  for (const index of members) {
    const { geometry, skin } = nodes[index]
    if (!geometry?.positions.length) continue
    const { positions, joints, weights, bounds } = geometry
    if (skin && joints && weights) {
      const rootFromMesh = skin.joints.map((joint, i) =>
        mat4.multiply([], rootFromNode.get(joint) as mat4, skin.inverseBindMatrices.subarray(16 * i, 16 * i + 16)),
      )
      const [rest, pulled, sum] = [vec3.create(), vec3.create(), vec3.create()]
      for (let v = 0; v < positions.length / 3; v++) {
        vec3.set(rest, positions[3 * v], positions[3 * v + 1], positions[3 * v + 2])
        vec3.zero(sum)
        for (let k = 4 * v; k < 4 * v + 4; k++) {
          vec3.scaleAndAdd(sum, sum, vec3.transformMat4(pulled, rest, rootFromMesh[joints[k]]), weights[k])
        }
        enclose(sum)
      }
    } else {
      for (let corner = 0; corner < 8; corner++) {
        const point = [0, 1, 2].map((axis) => (corner & (1 << axis) ? bounds.max : bounds.min)[axis])
        enclose(vec3.transformMat4(point, point, rootFromNode.get(index) as mat4))
      }
    }
  }
  return min[0] <= max[0] ? { min, max } : { min: [0, 0, 0], max: [0, 0, 0] }
}
