import * as THREE from 'three'
import type { Contender } from '../harness/index.ts'
import { threePeer, type ThreePeer } from '../peers/three.ts'
import type { BenchScene } from '../scenes/scene.ts'
import { focusDistanceOf, type Row } from './quilts.ts'

/**
 * three.js drawing every view of the same rig, with one shadow map per frame.
 * It is spared the quilt: each view overwrites the last.
 */
export function threeViews(scene: BenchScene, { views, coneDegrees, size }: Row): Contender & { peer: ThreePeer } {
  const peer = threePeer(scene, { size })
  const { camera, renderer } = peer
  const focus = focusDistanceOf(scene)
  camera.updateMatrixWorld()
  const center = camera.matrixWorld.clone()
  const offset = new THREE.Matrix4()
  camera.matrixAutoUpdate = false
  renderer.shadowMap.autoUpdate = false
  return {
    peer,
    canvas: peer.canvas,
    render(): void {
      renderer.shadowMap.needsUpdate = true
      for (let view = 0; view < views; view++) {
        const slope = Math.tan(((coneDegrees * Math.PI) / 180) * (view / (views - 1) - 0.5))
        camera.matrix.multiplyMatrices(center, offset.makeTranslation(slope * focus, 0, 0))
        camera.updateMatrixWorld(true)
        camera.projectionMatrix.elements[8] = -slope * camera.projectionMatrix.elements[0]
        camera.projectionMatrixInverse.copy(camera.projectionMatrix).invert()
        peer.render()
        // A browser may drop what a later clear would wipe out.
        renderer.getContext().flush()
      }
    },
  }
}
