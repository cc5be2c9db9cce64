import { mat4, quat, vec3 } from 'gl-matrix'
import { createTexture, matcap, photographedBalls, radianceMaterial, updateTexture } from 'relievo'
import { afterAll, expect, it } from 'vitest'
import { evenDirections } from '../../../systems/radiance/triangulate.ts'
import { ballView } from '../../reference/ball-view.ts'
import { gap, pixelAt, srgbByte } from '../../support/pictures.ts'
import { createBallStage, errorOf, SIZE } from './ball-stage.ts'

const stage = createBallStage()
afterAll(() => stage.renderer.dispose())
const view = ballView(0.5, 0.3, SIZE, [[0.15, 0]], 1.4)

const colorOf = (direction) => [...direction].map((value) => 0.4 + 0.3 * Math.sin(2.5 * value))
const matt = (normal) => colorOf(normal)
const shiny = (normal, toEye) => colorOf(vec3.subtract([], vec3.scale([], normal, 2 * vec3.dot(normal, toEye)), toEye))

/** An orthographic picture of a ball, on magenta, from a camera that is rolled by `roll`. */
function photograph(radiance, toEye, roll = 0, side = 128) {
  const rotation = mat4.getRotation([], mat4.targetTo([], toEye, [0, 0, 0], [0, 1, 0]))
  quat.rotateZ(rotation, rotation, roll)
  const data = new Uint8ClampedArray(4 * side * side)
  for (let i = 0; i < side * side; i++) {
    const [x, y] = [(2 * (i % side) + 1) / side - 1, 1 - (2 * Math.floor(i / side) + 1) / side]
    const normal = vec3.transformQuat([], [x, y, Math.sqrt(1 - x * x - y * y)], rotation)
    data.set([...(x * x + y * y < 1 ? radiance(normal, toEye).map(srgbByte) : [255, 0, 255]), 255], 4 * i)
  }
  return { image: createTexture({ width: side, height: side, data }), rotation }
}

const ring = [0, 1, 2, 3, 4, 5].map((i) => [Math.sin((i * Math.PI) / 3), 0, Math.cos((i * Math.PI) / 3)])

it.each([
  ['a shiny ball from all round', shiny, 'mirror', 'normal', evenDirections(12)],
  ['a matt ball from all round', matt, 'normal', 'mirror', evenDirections(12)],
  ['a shiny ball from a turntable', shiny, 'mirror', 'normal', ring],
])('shows %s from a new side', async (_name, radiance, warp, wrongWarp, directions) => {
  const photographs = directions.map((direction, i) => photograph(radiance, direction, i))
  const material = radianceMaterial({ brdf: photographedBalls(photographs, { warp }) })
  stage.show(material, view)
  expect(errorOf(await stage.draw(), view, radiance)).toBeLessThan(3)
  material.brdf = photographedBalls(photographs, { warp: wrongWarp })
  expect(errorOf(await stage.draw(), view, radiance)).toBeGreaterThan(5)
})

it('shows a matcap as it is from any side, and takes a new picture', async () => {
  const { image } = photograph(matt, [0, 0, 1], 0, 96)
  const { camera } = stage.show(radianceMaterial({ brdf: matcap(image) }), ballView(2, 0.4, SIZE))
  stage.put(camera, { Camera: { projection: 'orthographic', height: 2, toneMapping: 'none' } })
  const largestGap = (picture) => {
    const places = [20, 48, 75].flatMap((x) => [20, 48, 75].map((y) => [x, y]))
    return Math.max(...places.map(([x, y]) => gap(pixelAt(picture, x + 16, y), pixelAt(image.source, x, y))))
  }
  const first = await stage.draw()
  expect(largestGap(first)).toBeLessThan(2)
  updateTexture(image, photograph(matt, [0, 0, 1], 2, 96).image.source)
  expect(largestGap(first)).toBeGreaterThan(20)
  expect(largestGap(await stage.draw())).toBeLessThan(2)
})
