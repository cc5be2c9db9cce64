import { mat4, quat, vec3 } from 'gl-matrix'
import type { Clip, Track } from '../../src/assets/animation/clip.ts'
import { jointsOf, matchNodes } from './match-nodes.ts'
import { ancestorsOf, parentSpace, type Nodes } from './rest-pose.ts'

/** Ratios between the units that exporters use: metres to decimetres, inches, centimetres and millimetres. */
const UNIT_RATIOS = [1, 10, 1 / 0.0254, 100, 1000]
/** Metres to feet, and inches to centimetres. Bodies differ as much as this, so these have to fit closely. */
const SMALL_UNIT_RATIOS = [1 / 0.3048, 2.54]

/**
 * Fits a clip from another export of a rig to `nodes`. The exports may differ in their names, in their unit, and in the
 * turn of the nodes above the skeleton. Other differences, such as of proportion, are left as they are.
 */
export function retarget(clip: Clip, nodes: Nodes): { tracks: Track[]; unmatched: string[] } {
  const from = clip.nodes
  const matches = matchNodes(from, nodes)
  const joints = jointsOf(nodes)
  const wrappers = new Set(
    [...joints].flatMap((joint) => ancestorsOf(nodes, joint)).filter((node) => !joints.has(node)),
  )
  const size = sizeRatio(from, nodes, matches, joints)
  const tracks: Track[] = []
  const unmatched = new Set<string>()

  for (const track of clip.tracks) {
    const { path } = track
    const node = path === 'property' ? -1 : matches[track.node]
    if (path === 'property' || node < 0 || (path === 'weights' && track.size !== nodes[node].weights.length)) {
      unmatched.add((path === 'property' ? clip.properties : from)?.[track.node].name || `node ${track.node}`)
      continue
    }
    const [source, target] = [from[track.node], nodes[node]]
    // Baked exports also key the armature, whose values are that export's unit and axes.
    const idle = track.times.length === 1 && source[path].every((value, i) => Math.abs(value - track.values[i]) < 1e-4)
    if (idle && wrappers.has(node)) continue

    let { values } = track
    if (path === 'scale') {
      const unit =
        wrappers.has(node) || joints.has(node) ? asUnit(vec3.length(target.scale) / vec3.length(source.scale)) : 1
      values = values.map((value) => value * unit)
    } else if (path !== 'weights') {
      const spaces = [parentSpace(from, track.node), parentSpace(nodes, node)] as const
      const top = joints.has(node) && !joints.has(target.parent ?? -1)
      const turn = top ? axesTurn(...spaces, source.rotation, target.rotation) : quat.identity([])
      const unit = asUnit((size * scaleOf(spaces[0])) / scaleOf(spaces[1]))
      values = values.slice()
      for (let at = 0; at < values.length; at += track.size) {
        const value = values.subarray(at, at + track.size)
        if (path === 'rotation') quat.multiply(value, turn, value)
        else vec3.scale(value, vec3.transformQuat(value, value, turn), unit)
      }
    }
    tracks.push({ ...track, node, values })
  }
  return { tracks, unmatched: [...unmatched] }
}

/** How much larger the second rig stands than the first: the median over their bones. */
function sizeRatio(from: Nodes, to: Nodes, matches: readonly number[], joints: ReadonlySet<number>): number {
  const lengthOf = (nodes: Nodes, node: number): number =>
    vec3.length(nodes[node].position) * scaleOf(parentSpace(nodes, node))
  const ratios = matches
    .flatMap((node, source) =>
      node >= 0 && (joints.size === 0 || joints.has(node)) ? lengthOf(to, node) / lengthOf(from, source) : [],
    )
    .filter((ratio) => ratio > 0 && ratio < Infinity)
    .sort((a, b) => a - b)
  return ratios[ratios.length >> 1] ?? 1
}

/** The change of unit that a ratio of lengths stands for, or 1. */
function asUnit(ratio: number): number {
  if (ratio < 1) return 1 / asUnit(1 / ratio)
  const distance = (unit: number): number => Math.abs(Math.log(ratio / unit))
  const nearest = UNIT_RATIOS.reduce((best, unit) => (distance(unit) < distance(best) ? unit : best))
  return SMALL_UNIT_RATIOS.find((unit) => distance(unit) < 0.01) ?? (distance(nearest) < Math.log(2.5) ? nearest : 1)
}

/**
 * The rotation from one export's space above the top joint to the other's, as where one is Z-up under a turned
 * armature. It is none where the joint rests alike in both: the model as a whole was then turned on purpose.
 */
function axesTurn(from: mat4, to: mat4, restFrom: Readonly<quat>, restTo: Readonly<quat>): quat {
  const turn = quat.multiply([], quat.invert([], mat4.getRotation([], to)), mat4.getRotation([], from))
  const agreement = (rest: Readonly<quat>): number => Math.abs(quat.dot(rest, restTo))
  return agreement(quat.multiply([], turn, restFrom)) > agreement(restFrom) + 1e-3 ? turn : quat.identity([])
}

function scaleOf(matrix: mat4): number {
  return Math.cbrt(Math.abs(mat4.determinant(matrix)))
}
