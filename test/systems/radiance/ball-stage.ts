import { vec3 } from 'gl-matrix'
import { createEnvironment, sphere } from 'relievo'
import { ballError, ballPoints } from '../../reference/ball-view.ts'
import { integrator, paintPanorama } from '../../reference/radiance-integral.ts'
import { createStage } from '../../support/stage.ts'

export const SIZE = [128, 96]
export const BALL = sphere({ radius: 1, segments: 96 })
const SUN = vec3.normalize([], [0.6, 0.45, 0.66])

/** A blue sky over dark ground, with a warm window, a green wall and a small sun. */
export function studioLight(direction, sun = 600) {
  const [x, y, z] = direction
  if (vec3.dot(direction, SUN) > 0.9994 && sun > 0) return [sun, 0.9 * sun, 0.7 * sun]
  if (x < -0.7 && y > 0.1 && y < 0.5) return [4, 3, 2]
  if (z < -0.8) return [0.1, 0.9, 0.2]
  return y > 0 ? [0.25, 0.4, 0.8] : [0.08, 0.06, 0.04]
}

export function studio(light = studioLight) {
  const panorama = paintPanorama(256, (direction) => light(direction))
  return { map: createEnvironment(panorama), integrate: integrator(panorama, 512) }
}

/** The RMSE, in 8-bit levels, between a picture of a view and `radiance(normal, toEye)`. */
export function errorOf(picture, view, radiance) {
  const points = ballPoints(view, 4)
  return ballError(
    picture,
    points,
    points.map(({ normal, toEye }) => radiance(normal, toEye)),
  )
}

export function createBallStage() {
  const stage = createStage({ size: SIZE })
  return {
    ...stage,
    /** Starts afresh with a ball, a camera, and the environment if there is one. */
    show(material, view, map = null) {
      stage.clear()
      const ball = stage.add({
        Mesh: { geometry: BALL, material },
        Transform: { position: view.centres[0], scale: Array(3).fill(view.radius) },
      })
      const camera = stage.add({ Camera: { antialias: false }, Transform: { position: view.eye, lookAt: [0, 0, 0] } })
      // Every scene has a light, dark until a test turns it up, so that they all share their shaders.
      const light = stage.add({ DirectionalLight: { intensity: 0 } })
      return { ball, camera, light, sky: map && stage.add({ Environment: { map, background: false } }) }
    },
    /** One frame as a game draws it, within the budget. */
    step() {
      stage.renderer.render(1 / 60)
      return stage.renderer.readPixels()
    },
  }
}
