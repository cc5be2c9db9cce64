import { query } from 'bitecs'
import { mat4, vec3 } from 'gl-matrix'
import { box, plane, sphere, standardMaterial, torusKnot, worldMatrix } from 'relievo'
import { afterAll, beforeEach } from 'vitest'
import { RayCaster } from '../../reference/ray-caster.ts'
import {
  countBlemishes,
  multisampledTruth,
  scoreShadows,
  shadowTruth,
  visibilityIn,
  whereReadable,
} from '../../reference/shadow-truth.ts'
import { pixelAt } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

export const twoSided = standardMaterial({ doubleSided: true })

/** A stage whose cameras show the first shadow's visibility. It is cleared before each test. */
export function createShadowStage([width, height] = [160, 120]) {
  const stage = createStage({ size: [width, height] })
  const { world, add } = stage
  beforeEach(() => stage.clear())
  afterAll(() => stage.renderer.dispose())

  const mesh = (geometry, position = [0, 0, 0], transform = {}, fields = {}) =>
    add({ Mesh: { geometry, ...fields }, Transform: { position, ...transform } })

  return {
    ...stage,
    mesh,
    floor: (side = 12, at = [0, 0, 0]) => mesh(plane({ width: side, depth: side }), at),
    block: ([width, height, depth], position) => mesh(box({ width, height, depth }), position),
    camera: (position, lookAt, fields = {}) =>
      add({
        Transform: { position, lookAt },
        Camera: { debugView: 'shadow', antialias: false, clearColor: [1, 1, 1], ...fields },
      }),

    sun(elevationDegrees, azimuthDegrees = 65, Shadow = {}) {
      const [up, around] = [elevationDegrees, azimuthDegrees].map((degrees) => (degrees * Math.PI) / 180)
      const position = [Math.cos(up) * Math.sin(around), Math.sin(up), Math.cos(up) * Math.cos(around)]
      return add({ Transform: { position, lookAt: [0, 0, 0] }, DirectionalLight: {}, Shadow })
    },

    /** A floor with a ball, a knot and a slab, scaled by `size` and then moved by `x`. */
    stillLife(size = 1, x = 0) {
      const put = (geometry, [a, b, c]) => mesh(geometry, [x + size * a, size * b, size * c], { scale: size })
      put(plane({ width: 12, depth: 12 }), [0, 0, 0])
      put(sphere({ radius: 0.7, segments: 24 }), [-1.3, 0.7, 0.5])
      put(torusKnot({ radius: 0.6, tube: 0.15, segments: 48, sides: 8 }), [1.2, 1.1, 0])
      put(box({ width: 1.5, height: 1.2, depth: 0.02 }), [0, 0.6, -1.5])
    },

    /** Scores a picture against ray casts of the world as it is now. `shaded` is the share that is truly in shadow. */
    judge(picture, camera, light, leastCosine = 0.1) {
      const caster = new RayCaster(world)
      const truth = shadowTruth(world, light, caster, caster.view(camera, width, height), width, leastCosine)
      const unshadowed = { data: new Uint8Array(picture.data.length).fill(255) }
      const shaded = scoreShadows(truth, unshadowed).wrong
      return { ...scoreShadows(truth, picture), blemishes: countBlemishes(truth, picture), shaded }
    },

    /** A camera with the default anti-aliasing, which the debug view lacks. It shows linear light. */
    realCamera: (position, lookAt, fields = {}) =>
      add({ Transform: { position, lookAt }, Camera: { toneMapping: 'none', ...fields } }),

    /** The real picture, and the same with nothing receiving shadows. */
    async withAndWithout() {
      const meshes = [...query(world, [stage.Mesh])].filter((entity) => stage.Mesh.receiveShadow[entity])
      for (const entity of meshes) stage.Mesh.receiveShadow[entity] = false
      const unshadowed = await stage.draw()
      for (const entity of meshes) stage.Mesh.receiveShadow[entity] = true
      return [await stage.draw(), unshadowed]
    },

    /** `judge` for those two pictures. */
    judgeReal([shadowed, unshadowed], camera, light) {
      const caster = new RayCaster(world)
      const traced = multisampledTruth(world, light, caster, camera, caster.view(camera, width, height), width)
      const truth = whereReadable(traced, unshadowed)
      const shaded = scoreShadows(truth, visibilityIn(unshadowed, unshadowed)).wrong
      return { ...scoreShadows(truth, visibilityIn(shadowed, unshadowed)), shaded }
    },

    /** The red byte at which a perspective camera that fills the canvas shows a point. */
    shownAt(picture, camera, point, channel = 0) {
      const [x, y, z] = vec3.transformMat4([], point, mat4.invert([], worldMatrix(world, camera)))
      const scale = height / 2 / Math.tan(stage.Camera.fovY[camera] / 2) / -z
      const [column, row] = [width / 2 + x * scale, height / 2 - y * scale]
      if (!(z < 0 && column >= 0 && column < width && row >= 0 && row < height))
        throw new Error(`${point} is not in view.`)
      return pixelAt(picture, column, row)[channel]
    },
  }
}
