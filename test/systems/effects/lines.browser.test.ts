import RAPIER from '@dimforge/rapier3d-compat'
import { debugBox, debugLine, debugLines, debugSphere } from 'relievo'
import { expect, test } from 'vitest'
import { gap, linearOf, savePicture } from '../../support/pictures.ts'
import { blotOf, flatStage, lightAt, SIDE } from './flat-stage.ts'

const stage = flatStage()

/** The worst difference between the picture and 64 samples a pixel of all that is within `width / 2` of the polyline. */
function worstError({ data }, points, width, alpha) {
  const within = (x, y) =>
    points.slice(1).some(([bx, by], i) => {
      const [ax, ay] = points[i]
      const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2 || 1)
      const t = Math.min(Math.max(along, 0), 1)
      return (x - ax - t * (bx - ax)) ** 2 + (y - ay - t * (by - ay)) ** 2 < (width / 2) ** 2
    })
  let worst = 0
  for (let i = 0; i < SIDE * SIDE; i++) {
    let hits = 0
    for (let s = 0; s < 64; s++) {
      hits += +within(
        ((i % SIDE) + ((s & 7) + 0.5) / 8 - 48) / 24,
        (48 - Math.floor(i / SIDE) - ((s >> 3) + 0.5) / 8) / 24,
      )
    }
    worst = Math.max(worst, Math.abs(linearOf(data[4 * i]) / alpha - hits / 64))
  }
  return worst
}

const flat = (...xy) => Array.from({ length: xy.length / 2 }, (_, i) => [xy[2 * i], xy[2 * i + 1], 0])
const ARC = Array.from({ length: 24 }, (_, i) => [1.2 * Math.cos(i / 6), 1.2 * Math.sin(i / 6), 0])

test.each([
  ['corners and a repeated point', flat(-1.5, -1, -1.5, 1, 0, 1, 0, 1, 1.5, -1.3), 0.5, 0.3],
  ['segments shorter than it is wide', ARC, 0.8, 0.12],
  ['less than a pixel of width', flat(-1.7, -1, 1.6, 0.4), 0.02, 0.12],
])('a translucent line with %s covers what a ray cast says, once', async (name, points, width, bound) => {
  stage.add({ Line: { points, width, color: [1, 1, 1, 0.5] } })
  const picture = await stage.draw()
  await savePicture(`line-${name.split(' ')[0]}`, picture)
  expect(worstError(picture, points, width, 0.5)).toBeLessThan(bound)
})

test('a closed line has a joint where it closes, follows its Transform, and sees its points change in place', async () => {
  const square = flat(-1, -1, 1, -1, 1, 1, -1, 1)
  const e = stage.add({
    Transform: { scale: 1.5 },
    Line: { points: square.flat(), closed: true, width: 0.25, color: [1, 1, 1, 0.5] },
  })
  const picture = await stage.draw()
  expect(blotOf(picture, 0, 0.25).box).toEqual([9, 9, 87, 87])
  expect(lightAt(picture, -1.5, -1.5)[0]).toBeCloseTo(0.5, 2)
  expect(lightAt(picture, -1.5, 0)[0]).toBeCloseTo(0.5, 2)
  stage.Line.points[e][0] = 0
  expect(lightAt(await stage.draw(), -1.5, 0)[0]).toBe(0)
})

test('width and colour follow their curves, between two points too', async () => {
  const color = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ]
  stage.add({ Line: { points: flat(-1.5, 0, 1.5, 0), width: [0.1, 1, 0.1], color } })
  const picture = await stage.draw()
  expect(gap(lightAt(picture, -0.75, 0), [0.5, 0.5, 0])).toBeLessThan(0.03)
  expect([lightAt(picture, 0, 0.4)[1] > 0.95, lightAt(picture, 0.75, 0.4)[1]]).toEqual([true, 0])
})

test('a line that passes the camera narrows with depth, lies on a floor, is fogged, and is hidden by a wall', async () => {
  stage.put(stage.camera, {
    Transform: { position: [0, 1, 0] },
    Camera: { projection: 'perspective', fovY: Math.PI / 2 },
  })
  stage.put(stage.wall([0, 0, 0], [0, 0, 0]), { Transform: { position: [0, -0.005, 0], scale: [80, 0.01, 80] } })
  const e = stage.add({ Line: { points: [0, 0, 5, 0, 0, -30], width: 0.25 } })
  const rowSum = ({ data }, row) => blotOf({ width: SIDE, height: 1, data: data.subarray(4 * SIDE * row) }).sum
  // A row that is n pixels below the horizon sees the floor at 48 / n m.
  const picture = await stage.draw()
  for (const n of [12.5, 40.5]) expect(rowSum(picture, 47.5 + n) / (0.25 * n)).toBeCloseTo(1, 1)
  stage.put(e, { Line: { width: 4, widthUnit: 'pixels' } })
  stage.put(stage.camera, { Fog: { color: [0, 0, 0], density: 0.2 } })
  expect(rowSum(await stage.draw(), 60)).toBeCloseTo(4 * Math.exp(-0.2 * Math.hypot(48 / 12.5, 1)), 1)
  stage.wall([0, 0, -2], [0, 0, 0])
  expect(rowSum(await stage.draw(), 60)).toBe(0)
})

test.each([10, 45])(
  'at %i frames a second a trail is as long as its lifetime, fades along it, and then goes',
  async (rate) => {
    const e = stage.add({ Transform: { position: [-1.5, 0, 0] }, Trail: { lifetime: 0.65, width: 0.25 } })
    await stage.draw()
    for (let i = 1; i <= rate; i++) {
      stage.Transform.x[e] = -1.5 + (3 * i) / rate
      stage.renderer.render(1 / rate)
    }
    const picture = await stage.draw()
    for (const x of [-1, 0, 1]) expect(lightAt(picture, x, 0)[0]).toBeCloseTo(Math.max(1 - (1.5 - x) / 1.95, 0), 1.4)
    expect(blotOf(await stage.play(0.8, 8)).sum).toBe(0)
  },
)

/** The next frame's picture. */
function frame(dt = 1 / 60) {
  stage.renderer.render(dt)
  return stage.renderer.readPixels()
}

test('debug shapes last one frame, or as long as asked', async () => {
  const { world } = stage
  debugBox(world, [0.5, 0, 0], [1, 2, 1], {
    color: [1, 0, 0],
    widthPixels: 2,
    rotation: [0, 0, Math.SQRT1_2, Math.SQRT1_2],
  })
  debugSphere(world, [0, 0, 0], 1.5, { color: [0, 0, 1], widthPixels: 2 })
  debugLine(world, [-1, -1.75, 0], [1, -1.75, 0], { color: [0, 1, 0], widthPixels: 2, seconds: 1, onTop: true })
  await stage.draw()
  const picture = frame()
  expect(blotOf(picture, 0).box).toEqual([35, 35, 85, 61])
  expect(blotOf(picture, 2).box).toEqual([11, 11, 85, 85])
  stage.wall([0, 0, 5], [0, 0, 0])
  await stage.draw()
  expect([0, 1, 2].map((c) => Math.round(blotOf(frame(), c).sum / 10))).toEqual([0, 10, 0])
  frame(1)
  expect(blotOf(frame(), 1).sum).toBe(0)
})

test("Rapier's debug buffers are drawn as they are", async () => {
  await RAPIER.init()
  const physics = new RAPIER.World({ x: 0, y: 0, z: 0 })
  physics.createCollider(RAPIER.ColliderDesc.cuboid(1, 0.5, 1).setTranslation(0, 1, 0))
  const buffers = physics.debugRender()
  debugLines(stage.world, buffers, { widthPixels: 2 })
  await stage.draw()
  const picture = frame()
  expect(blotOf(picture, 0, 0.05).box).toEqual([23, 11, 73, 37])
  expect(
    gap(
      lightAt(picture, 0, 0.5),
      [...buffers.colors.subarray(0, 3)].map((c) => linearOf(255 * c)),
    ),
  ).toBeLessThan(0.01)
  physics.free()
})

test('a swing that was sampled in few frames leaves a round trail', async () => {
  const e = stage.add({ Trail: { lifetime: 1, width: 0.1, fade: false } })
  for (let i = 0; i < 6; i++) {
    stage.put(e, { Transform: { position: [1.8 * Math.cos(i), 1.8 * Math.sin(i), 0] } })
    await stage.play(0.1)
  }
  const picture = await stage.draw()
  // The chord passes 0.22 m inside the circle.
  expect(
    [1.8, 1.58].map((radius) => lightAt(picture, radius * Math.cos(2.5), radius * Math.sin(2.5))[0] > 0.5),
  ).toEqual([true, false])
})
