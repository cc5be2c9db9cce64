import * as THREE from 'three'
import { LightProbeGridWebGL } from 'three/addons/lighting/LightProbeGridWebGL.js'
import type { Vec2 } from 'relievo'
import { finishFrame } from '../harness/index.ts'
import { threePeer, type ThreePeer } from '../peers/three.ts'
import type { Staged } from './stage.ts'

const BOUNCES = 4

/** three.js with its probe grid baked, and the milliseconds that the bake took. */
export function threeWithGrid(staged: Staged, size: Vec2): [ThreePeer, number] {
  const peer = threePeer(staged, { size })
  // It would add the grid's light to that of the environment.
  peer.scene.environment = null
  const { centre, size: sides, spacing = 1 } = staged.spec.volume
  const [x, y, z] = sides.map((side) => Math.round(side / spacing))
  const grid = new LightProbeGridWebGL(sides[0] + 0.02, sides[1] + 0.02, sides[2] + 0.02, x, y, z)
  grid.position.copy(new THREE.Vector3(...centre))
  peer.scene.add(grid)
  const start = performance.now()
  grid.bake(peer.renderer, peer.scene, { bounces: BOUNCES, near: 0.02 })
  peer.render()
  finishFrame(peer.canvas)
  return [peer, performance.now() - start]
}
