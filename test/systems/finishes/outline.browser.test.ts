import { addComponent } from 'bitecs'
import { sphere } from 'relievo'
import { afterAll, beforeEach, expect, test } from 'vitest'
import { addCard, addFlatCamera, shownAt, unlit } from '../../support/flat-scene.ts'
import { pixelAt } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

const stage = createStage()
afterAll(() => stage.renderer.dispose())

const BALL = sphere({ radius: 1, segments: 64 })
const BLUE = unlit([0, 0, 0.5])
const RED = [1, 0, 0]
let camera

beforeEach(() => {
  stage.clear()
  camera = addFlatCamera(stage)
})

function addBall(position, parent, fields = {}) {
  const e = stage.add({ Transform: { position }, Mesh: { geometry: BALL, material: BLUE }, ...fields })
  if (parent) addComponent(stage.world, e, stage.ChildOf(parent))
  return e
}

const redsAt = (picture, ...points) => points.map(([x, y]) => Math.round(shownAt(picture, x, y)[0] / 255))

test.each([
  [1, {}],
  [5.5, { antialias: false, renderScale: 0.5 }],
])('a line of %s pixels follows the union of a root and its descendants, smoothly', async (width, Camera) => {
  stage.put(camera, { Camera })
  const root = stage.add({ Transform: {}, Outline: { color: RED, width } })
  addBall([1.3, 0.4, 2], addBall([-0.6, 0, 0], root))
  const picture = await stage.draw()
  const clamp = (x) => Math.min(Math.max(x, 0), 1)
  let [error, total, worst] = [0, 0, 0]
  for (let row = 0; row < 96; row++) {
    for (let column = 0; column < 96; column++) {
      const [x, y] = [(column + 0.5) / 12 - 4, 4 - (row + 0.5) / 12]
      const away = 12 * (Math.min(Math.hypot(x + 0.6, y), Math.hypot(x - 0.7, y - 0.4)) - 1)
      const expected = clamp(width + 0.5 - away) - clamp(0.5 - away)
      const difference = Math.abs(pixelAt(picture, column, row)[0] / 255 - expected)
      error += difference
      total += expected
      worst = Math.max(worst, difference)
    }
  }
  // A line without anti-aliasing is half a pixel out at worst, and a quarter along each of its two edges on average.
  expect(worst).toBeLessThan(0.45)
  expect((width * error) / total).toBeLessThan(0.3)
})

test('a wall hides it unless it goes through walls, and it never follows the edge of the wall', async () => {
  const ball = addBall([0, 0, 0], 0, { Outline: { color: RED, width: 4 } })
  addCard(stage, unlit([0, 0.5, 0]), [2, 0, 2], 4)
  const points = [
    [-1.15, 0],
    [1.15, 0],
    [0.2, 0],
    [-0.1, 0],
  ]
  expect(redsAt(await stage.draw(), ...points)).toEqual([1, 0, 0, 0])
  stage.Outline.throughWalls[ball] = true
  expect(redsAt(await stage.draw(), ...points)).toEqual([1, 1, 0, 0])
})

test('a hidden model neither shows nor breaks the line of one that is seen', async () => {
  addBall([0, 0, 3], 0, { Outline: { color: RED, width: 4 } })
  addCard(stage, unlit([0, 0.5, 0]), [0, 0, 0], 8)
  addBall([1.2, 0, -3], 0, { Outline: { color: RED, width: 4 } })
  expect(redsAt(await stage.draw(), [1.15, 0], [2.35, 0])).toEqual([1, 0])
})

test('a descendant can have a line of its own or none, and a bad value is reported', async () => {
  const root = addBall([0, 0, 0], 0, { Outline: { color: RED, width: 4 } })
  addBall([-2.6, 0, 0], root, { Outline: { width: 0 } })
  addBall([2.6, 0, 0], root, { Outline: { color: [0, 1, 0], width: 4 } })
  const tops = (picture) => [-2.6, 0, 2.6].map((x) => shownAt(picture, x, 1.15).slice(0, 2))
  expect(tops(await stage.draw())).toEqual([
    [0, 0],
    [255, 0],
    [0, 255],
  ])
  stage.Outline.width[root] = NaN
  expect(tops(await stage.draw({ expectErrors: true }))).toEqual([
    [0, 0],
    [0, 0],
    [0, 255],
  ])
  expect(stage.problems.at(-1).message).toMatch(/^Outline on entity \d+: width must be .* It is not drawn/)
})
