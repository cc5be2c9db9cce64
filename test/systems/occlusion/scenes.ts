import { box, plane, sphere, standardMaterial } from 'relievo'
import { cameraRays, RayCaster } from '../../reference/ray-caster.ts'
import { sampleOpenness } from '../../reference/occlusion.ts'

export const SIZE = [161, 121]
export const white = standardMaterial({ roughness: 1 })
const [cube, ball, sheet] = [box(), sphere({ segments: 24 }), plane()]

/** Builders for small scenes on a stage, with the ray-traced truth about them. */
export function scenesOn(stage) {
  const mesh =
    (geometry) =>
    (position, scale, material = white) =>
      stage.add({ Transform: { position, scale }, Mesh: { geometry, material } })
  const [addBox, addBall] = [mesh(cube), mesh(ball)]
  const addFloor = (side = 30, material = white) => mesh(sheet)([0, 0, 0], [side, 1, side], material)

  return {
    addBox,
    addFloor,

    /** A camera that shows the openness. */
    addCamera: (position, lookAt, Camera = {}, AmbientOcclusion = {}) =>
      stage.add({
        Transform: { position, lookAt },
        Camera: { debugView: 'occlusion', antialias: false, ...Camera },
        AmbientOcclusion,
      }),

    /** A corner with a box and a ball in it, `unit` metres to the unit. */
    addCorner(unit = 1) {
      const scaled = (...lists) => lists.map((list) => list.map((value) => value * unit))
      addFloor(30 * unit)
      addBox(...scaled([0, 1.5, -1.7], [5, 3, 0.4]))
      addBox(...scaled([-1.9, 1.5, 0], [0.4, 3, 4]))
      addBox(...scaled([0.8, 0.35, -0.7], [0.9, 0.7, 0.9]))
      addBall(...scaled([-0.7, 0.5, -0.3], [1, 1, 1]))
    },

    /** The openness of every pixel, top row first. */
    async openness() {
      const { data } = await stage.draw()
      return Array.from({ length: data.length / 4 }, (_, i) => data[4 * i] / 255)
    },

    /** What each pixel shows, and the true openness at some of them. */
    trace(camera, { count = 500, radius = 1 } = {}) {
      const [width, height] = SIZE
      const caster = new RayCaster(stage.world)
      const rayAt = cameraRays(stage.world, camera, width, height)
      const surfaceAt = (x, y) => {
        const { origin, direction, near, far } = rayAt(x, y)
        return caster.cast(origin, direction, { near, far, cull: true })
      }
      return {
        caster,
        surfaceAt,
        samples: sampleOpenness(caster, surfaceAt, { width, height, count, radius, rays: 64 }),
      }
    },
  }
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length
export const rms = (values) => Math.sqrt(mean(values.map((value) => value * value)))
export const errorOf = (openness, samples) => rms(samples.map(({ pixel, weighted }) => openness[pixel] - weighted))
export const errorWithout = (samples) => rms(samples.map(({ weighted }) => 1 - weighted))
