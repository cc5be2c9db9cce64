import { quat } from 'gl-matrix'
import { plane, quilt } from 'relievo'
import { beforeEach, describe, expect, test } from 'vitest'
import { tracedOpenness } from '../../reference/occlusion.ts'
import { savePicture } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'
import { errorOf, errorWithout, mean, rms, scenesOn, SIZE, white } from './scenes.ts'

const [WIDTH, HEIGHT] = SIZE
const stage = createStage({ size: SIZE })
const { addBox, addFloor, addCamera, addCorner, openness, trace } = scenesOn(stage)
const [EYE, FOCUS] = [
  [2.2, 2.4, 3.6],
  [-0.2, 0.4, -0.5],
]
const differences = (a, b) => a.map((value, i) => value - b[i])

/** The control for a test that compares two pictures, which would pass on two blank ones. */
function expectOpenAndShut(picture) {
  expect(Math.max(...picture)).toBeGreaterThan(0.98)
  expect(Math.min(...picture)).toBeLessThan(0.7)
}

beforeEach(() => {
  stage.clear()
  stage.renderer.setSize(SIZE)
})

describe('against the same formula ray-traced on the triangles', () => {
  test('each quality is near it', async () => {
    addCorner()
    const camera = addCamera(EYE, FOCUS)
    const { samples } = trace(camera, { count: 1000 })
    const errors = {}
    for (const quality of ['low', 'medium', 'high']) {
      stage.put(camera, { AmbientOcclusion: { quality } })
      errors[quality] = errorOf(await openness(), samples) / errorWithout(samples)
      await savePicture(`occlusion-${quality}`, stage.renderer.readPixels())
    }
    expect(Math.max(errors.low, errors.medium, errors.high)).toBeLessThan(0.3)
    expect(errors.medium).toBeLessThan(errors.low)
  })

  test('an orthographic camera with a far plane of 10 km is as good as a perspective one', async () => {
    addCorner()
    const camera = addCamera(EYE, FOCUS)
    const { samples } = trace(camera)
    const perspective = errorOf(await openness(), samples)
    expect(perspective).toBeLessThan(0.3 * errorWithout(samples))
    for (const back of [1, 1000]) {
      const position = EYE.map((value, i) => FOCUS[i] + back * (value - FOCUS[i]))
      stage.put(camera, { Transform: { position }, Camera: { projection: 'orthographic', height: 4.2, far: 10_000 } })
      expect(errorOf(await openness(), trace(camera).samples)).toBeLessThan(1.15 * perspective)
    }
  })

  test('a camera 20 cm from a corner still sees it darken', async () => {
    addCorner()
    const { samples } = trace(addCamera([-1.55, 0.12, -1.35], [-1.7, 0, -1.5], { near: 0.01 }))
    expect(errorOf(await openness(), samples)).toBeLessThan(0.5 * errorWithout(samples))
  })

  /** The pixels of a low box that lie beside the silhouette of a taller one, whose top is fully open. */
  async function rimOfLowBox() {
    const SIDES = [
      [1, 0],
      [-1, 0],
      [0, 1],
      [0, -1],
    ]
    addFloor()
    const low = addBox([0, 0.2, 0], [1, 0.4, 1])
    for (const [x, z] of SIDES) addBox([x, 0.5, z], [1, 1, 1])
    const { caster, surfaceAt } = trace(addCamera([1, 3.6, 1.5], [0, 0.4, 0]), { count: 0 })
    const picture = await openness()
    await savePicture('occlusion-rim', stage.renderer.readPixels())
    const rim = picture.flatMap((value, i) => {
      const [x, y] = [(i % WIDTH) + 0.5, Math.floor(i / WIDTH) + 0.5]
      const hit = surfaceAt(x, y)
      if (hit?.entity !== low) return []
      const side = SIDES.find(([dx, dy]) => surfaceAt(x + dx, y + dy).distance < hit.distance - 0.3)
      if (!side) return []
      const inside = picture[i - 3 * (side[0] + side[1] * WIDTH)]
      const [truth, truthInside] = [hit, surfaceAt(x - 3 * side[0], y - 3 * side[1])].map(
        (point) => tracedOpenness(caster, point).weighted,
      )
      return [{ value, inside, truth, truthInside }]
    })
    expect(rim.length).toBeGreaterThan(30)
    return rim
  }

  test('a lower box among taller ones has no bright fringe', async () => {
    const rim = await rimOfLowBox()
    expect.soft(Math.max(...rim.map(({ value }) => value))).toBeLessThan(0.93)
    const [ours, truth] = [mean(rim.map(({ value }) => value)), mean(rim.map(({ truth }) => truth))]
    expect(ours - truth).toBeLessThan(0.3 * (1 - truth))
  })

  test("no light leaks from the taller boxes' tops onto the lower box's last pixel", async () => {
    const rim = await rimOfLowBox()
    expect(mean(rim.map(({ value, inside }) => value - inside))).toBeLessThan(0.005)
    // In a corner, the point three pixels inward is nearer another wall, and is truly the darker one.
    const trueRise = ({ truth, truthInside }) => Math.max(truth - truthInside, 0)
    expect(Math.max(...rim.map((pixel) => pixel.value - pixel.inside - trueRise(pixel)))).toBeLessThan(0.05)
  })
})

describe('what is open stays open', () => {
  test.each([
    ['to the horizon', 4000, { far: 5000 }],
    ['cut by the far plane', 4000, { far: 30 }],
    ['multisampled', 4000, { antialias: true }],
    ['with a near plane of 1 mm', 4000, { near: 0.001 }],
    ['with its edges in view', 6, {}],
    ['through an orthographic camera', 40, { projection: 'orthographic', near: -50, far: 10_000 }],
  ])('a bare floor %s, at any angle', async (_name, side, fields) => {
    stage.add({ Mesh: { geometry: plane({ width: side, depth: side, segments: 8 }), material: white } })
    const camera = addCamera([0, 1, 0], [0, 0, -1], fields)
    for (const [pitch, roll] of [
      [1, 0],
      [4, 30],
      [15, 0],
      [40, 77],
      [75, 200],
      [90, 0],
    ]) {
      const angle = (pitch * Math.PI) / 180
      const rotation = quat.rotateZ([], quat.setAxisAngle([], [1, 0, 0], -angle), (roll * Math.PI) / 180)
      stage.put(camera, { Transform: { position: [0, 8 * Math.sin(angle), 8 * Math.cos(angle)], rotation } })
      expect(Math.min(...(await openness())), `${pitch}° down`).toBeGreaterThanOrEqual(0.99)
    }
    addBox([0, 0.15, 0], [1, 0.3, 1])
    expect(Math.min(...(await openness()))).toBeLessThan(0.95)
  })

  test('a character well in front of a wall, or of the sky, has no halo', async () => {
    addBox([-5, 0, -0.1], [10, 10, 0.2])
    const character = addBox([0, 0, 1.7], [0.6, 1.7, 0.4])
    addCamera([0, 0, 6], [0, 0, 0])
    expect(Math.min(...(await openness()))).toBeGreaterThanOrEqual(0.98)
    stage.Transform.z[character] = 0.25
    expect(Math.min(...(await openness()))).toBeLessThan(0.9)
  })
})

describe('the result is a property of the scene', () => {
  test('the near and far planes do not change it', async () => {
    addCorner()
    const camera = addCamera(EYE, FOCUS, { near: 1, far: 40 })
    const tight = await openness()
    expectOpenAndShut(tight)
    stage.put(camera, { Camera: { near: 0.01, far: 100_000 } })
    expect(rms(differences(await openness(), tight))).toBeLessThan(0.004)
  })

  test('three times the resolution hardly changes it', async () => {
    addCorner()
    const { samples } = trace(addCamera(EYE, FOCUS))
    const coarse = await openness()
    stage.renderer.setSize([3 * WIDTH, 3 * HEIGHT])
    const fine = await openness()
    const same = coarse.map((_, i) => fine[(3 * Math.floor(i / WIDTH) + 1) * 3 * WIDTH + 3 * (i % WIDTH) + 1])
    expect(Math.abs(mean(same) - mean(coarse))).toBeLessThan(0.008)
    expect(errorOf(same, samples)).toBeLessThan(0.35 * errorWithout(samples))
  })

  test('the radius is in metres', async () => {
    addCorner()
    addCamera(EYE, FOCUS)
    const small = await openness()
    stage.clear()
    addCorner(10)
    const camera = addCamera(...[EYE, FOCUS].map((point) => point.map((value) => 10 * value)))
    expect(rms(differences(await openness(), small))).toBeGreaterThan(0.05)
    stage.put(camera, { AmbientOcclusion: { radius: 10 } })
    expect(rms(differences(await openness(), small))).toBeLessThan(0.004)
  })

  test('contrast is an exponent', async () => {
    addCorner()
    const camera = addCamera(EYE, FOCUS)
    const cubed = (await openness()).map((value) => value ** 3)
    expectOpenAndShut(cubed)
    stage.put(camera, { AmbientOcclusion: { contrast: 3 } })
    expect(Math.max(...differences(await openness(), cubed).map(Math.abs))).toBeLessThan(0.01)
  })

  test('it does not shimmer as the picture slides over the pattern of rays', async () => {
    addCorner()
    const camera = addCamera([0, 3, 4], [0, 0, -1], { projection: 'orthographic', height: 4 })
    const first = await openness()
    expectOpenAndShut(first)
    expect(await openness()).toEqual(first)
    for (const pixels of [1, 2, 3]) {
      stage.Transform.x[camera] = (pixels * 4) / HEIGHT
      const slid = await openness()
      const change = first.flatMap((value, i) => (i % WIDTH < pixels ? [] : [slid[i - pixels] - value]))
      expect(rms(change)).toBeLessThan(0.012)
    }
  })

  test('the off-axis views of a multiview camera agree, with no sparkle', async () => {
    // A wall in the plane of focus is in the same place in every view. The ledge on it is not.
    addBox([0, 0, -0.5], [20, 20, 1])
    addBox([0, -1, 0], [20, 0.2, 1.6])
    const camera = addCamera([0, 0, 4], [0, 0, 0])
    const { samples } = trace(camera)
    const display = quilt({ columns: 3, rows: 1 })
    stage.put(camera, { Multiview: { views: 3, viewCone: 0.7, focusDistance: 4, references: 'all', display } })
    stage.renderer.setSize([3 * WIDTH, HEIGHT])
    const all = await openness()
    await savePicture('occlusion-views', stage.renderer.readPixels())
    const [left, middle, right] = [0, 1, 2].map((view) => all.filter((_, i) => Math.floor(i / WIDTH) % 3 === view))
    for (const side of [left, right]) {
      expect(errorOf(side, samples)).toBeLessThan(0.4 * errorWithout(samples))
      expect(rms(differences(side, middle))).toBeLessThan(0.012)
    }
  })
})

test('a picture of one or a few pixels draws', async () => {
  addFloor()
  addCamera([0, 3, 1], [0, 0, 0])
  for (const size of [
    [1, 1],
    [2, 5],
    [7, 3],
  ]) {
    stage.renderer.setSize(size)
    expect(Math.min(...(await openness()))).toBeGreaterThanOrEqual(0.99)
  }
})

test('a bad value written into the store is reported once, and the frame goes on without occlusion', async () => {
  addCorner()
  const camera = addCamera(EYE, FOCUS)
  stage.AmbientOcclusion.radius[camera] = NaN
  await stage.draw({ expectErrors: true })
  const { data } = await stage.draw({ expectErrors: true })
  expect(data.every((byte) => byte === 255)).toBe(true)
  const errors = stage.problems.filter(({ severity }) => severity === 'error')
  expect(errors.map(({ message }) => message)).toEqual([
    expect.stringMatching(/AmbientOcclusion on entity \d+: radius/),
  ])
})
