import type { Tables } from '../../src/components/tables.ts'
import type { RootPath } from './root-path.ts'
import { multiplyRotations } from './sampling.ts'
import type { Voice } from './voice.ts'

/** Motions, each as metres along the model's X and Z, radians about its Y, and then the same for the part to apply. */
const total = new Float64Array(6)
const below = new Float64Array(6)
const own = new Float64Array(6)
/** One clip's motion in this frame. */
const travelled = new Float64Array(3)
/** The times between which `travel` goes. */
const leg = new Float64Array(2)
const rotation = new Float64Array(4)
const vector = new Float64Array(4)

/** Mixes the voices' root motion as their poses are mixed, reports it in `Playback`, and moves the root by it. */
export function moveRoot({ Playback, Transform }: Tables, root: number, voices: readonly Voice[]): void {
  const { moveX, moveY, moveZ, turn } = Playback.store
  moveX[root] = moveY[root] = moveZ[root] = turn[root] = 0
  let joint = -1
  for (let i = 0; i < voices.length; i++) {
    const { paths } = voices[i]
    for (let k = 0; k < paths.length; k++) joint = paths[k]?.offset ?? joint
  }
  if (joint < 0 || !Transform.has(root)) return
  mixMotions(voices, joint)

  const t = Transform.store
  const length = Math.sqrt(t.qx[root] ** 2 + t.qy[root] ** 2 + t.qz[root] ** 2 + t.qw[root] ** 2)
  rotation[0] = t.qx[root] / length
  rotation[1] = t.qy[root] / length
  rotation[2] = t.qz[root] / length
  rotation[3] = t.qw[root] / length
  inParentSpace(t, root, 0)
  moveX[root] = vector[0]
  moveY[root] = vector[1]
  moveZ[root] = vector[2]
  turn[root] = total[2]

  inParentSpace(t, root, 3)
  t.x[root] += vector[0]
  t.y[root] += vector[1]
  t.z[root] += vector[2]
  if (total[5] === 0) return
  vector[0] = vector[2] = 0
  // A mirrored character turns the other way.
  vector[1] = Math.sin(total[5] / 2) * Math.sign(t.sx[root] * t.sz[root])
  vector[3] = Math.cos(total[5] / 2)
  multiplyRotations(rotation, 0, rotation, 0, vector, 0)
  t.qx[root] = rotation[0]
  t.qy[root] = rotation[1]
  t.qz[root] = rotation[2]
  t.qw[root] = rotation[3]
}

/** Writes to `vector` the travel at `total[at]`, scaled and turned by the root's Transform. */
function inParentSpace({ sx, sz }: Tables['Transform']['store'], root: number, at: number): void {
  const x = total[at] * sx[root]
  const z = total[at + 1] * sz[root]
  // prettier-ignore
  const qx = rotation[0], qy = rotation[1], qz = rotation[2], qw = rotation[3]
  vector[0] = x * (1 - 2 * (qy * qy + qz * qz)) + 2 * z * (qx * qz + qy * qw)
  vector[1] = 2 * x * (qx * qy + qz * qw) + 2 * z * (qy * qz - qx * qw)
  vector[2] = 2 * x * (qx * qz - qy * qw) + z * (1 - 2 * (qx * qx + qy * qy))
}

function mixMotions(voices: readonly Voice[], joint: number): void {
  total.fill(0)
  for (let i = 0; i < voices.length; i++) {
    const voice = voices[i]
    const { layer, additive, rootMotion } = voice.state
    if (i === 0 || layer !== voices[i - 1].state.layer) below.set(total)
    own.set(below)
    for (let index = voice.lower; index <= voice.lower + Math.ceil(voice.between); index++) {
      const weight = voice.weight * (index === voice.lower ? 1 - voice.between : voice.between)
      const path = voice.paths[index]
      // A clip that holds the joint in place stops the motion of the layers below. One that leaves it alone does not.
      const replaces = !additive && (path || voice.bindings[index].offsets.includes(joint))
      travelled.fill(0)
      if (path) follow(voice, index, path)
      for (let k = 0; k < 6; k++) {
        own[k] += weight * ((k < 3 || rootMotion === true ? travelled[k % 3] : 0) - (replaces ? below[k] : 0))
      }
    }
    for (let k = 0; k < 6; k++) total[k] += voice.meanFaded * (own[k] - total[k])
  }
}

/** Adds up the stretch of the path that the voice went along in this frame, lap by lap. */
function follow(voice: Voice, index: number, path: RootPath): void {
  const { duration } = voice.bindings[index]
  const laps = Math.abs(voice.laps)
  for (let lap = 0; lap <= laps; lap++) {
    leg[0] = lap === 0 ? (voice.from * duration) / voice.duration : voice.laps > 0 ? 0 : duration
    leg[1] = lap === laps ? (voice.to * duration) / voice.duration : voice.laps > 0 ? duration : 0
    if (leg[0] !== leg[1]) travel(path)
  }
}

/** Adds the move of the model that keeps its joint on the path, which for a turn is a swing about the joint. */
function travel(path: RootPath): void {
  path.sample.time = leg[0]
  path.locate()
  const { x: fromX, z: fromZ, angle: fromAngle, startX, startZ } = path
  path.sample.time = leg[1]
  path.locate()
  const angle = path.angle - fromAngle - 2 * Math.PI * Math.round((path.angle - fromAngle) / (2 * Math.PI))
  for (let term = 0; term < 3; term++) {
    const x = term === 0 ? path.x - fromX : term === 1 ? startX : -startX
    const z = term === 0 ? path.z - fromZ : term === 1 ? startZ : -startZ
    const heading = travelled[2] + (term === 0 ? -fromAngle : term === 1 ? 0 : angle)
    travelled[0] += x * Math.cos(heading) + z * Math.sin(heading)
    travelled[1] += z * Math.cos(heading) - x * Math.sin(heading)
  }
  travelled[2] += angle
}
