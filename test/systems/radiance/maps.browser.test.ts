import { removeEntity } from 'bitecs'
import { vec3 } from 'gl-matrix'
import { box, ggxBrdf, proceduralSky, radianceMaterial, updateSky } from 'relievo'
import { afterAll, expect, it } from 'vitest'
import { MATERIAL_BYTES, TOTAL_BYTES } from '../../../systems/radiance/limits.ts'
import { sourceSetOf } from '../../../systems/radiance/source-set.ts'
import { ballPoints, ballView } from '../../reference/ball-view.ts'
import { ggx } from '../../reference/brdf-formulas.ts'
import { gap, pixelAt, shareDiffering } from '../../support/pictures.ts'
import { BALL, createBallStage, errorOf, SIZE, studio } from './ball-stage.ts'

const stage = createBallStage()
const { stats } = stage.renderer
afterAll(() => stage.renderer.dispose())
const { map, integrate } = studio()
const view = ballView(0.2, 0.3, SIZE, [[0, 0]], 1.5)
const metal = { baseColor: [1, 0.9, 0.8], metallic: 1, roughness: 0.5 }
const truth = (normal, toEye) => integrate(ggx(metal), normal, toEye)
const material = (fields = {}) => radianceMaterial({ brdf: ggxBrdf(metal), ...fields })
const [CUBE, NARROW] = [box(), ggxBrdf({ roughness: 0.17 })]
const points = ballPoints(view, 1)

/** The RMS difference over the ball, in levels. */
function distance(a, b) {
  return Math.sqrt(
    points.reduce((sum, { pixel }) => sum + (a.data[4 * pixel + 1] - b.data[4 * pixel + 1]) ** 2, 0) / points.length,
  )
}
const stepsOf = (pictures) => pictures.slice(1).map((picture, i) => distance(picture, pictures[i]))

it("gets closer to the integral with more sources, and closest with the view's own direction", async () => {
  const errors = []
  for (const sources of [[[1, 0, -1]], 12, 162, [view.eye]]) {
    stage.show(material({ sources }), view, map)
    errors.push(errorOf(await stage.draw(), view, truth))
  }
  expect(errors[0]).toBeGreaterThan(2 * errors[1])
  expect(errors[1]).toBeGreaterThan(errors[2])
  expect(Math.max(errors[2], errors[3])).toBeLessThan(3)
})

it.each(['corner', 'edge'])(
  "orbits across a source triangle's %s with no step larger than those beside it",
  async (kind) => {
    const { directions } = sourceSetOf(12)
    const corner = directions.find(([, y, z]) => y > 0.5 && z > 0.8)
    const neighbour = directions.find(([x, y]) => x > 0.5 && y > 0.8)
    const crossing = kind === 'corner' ? corner : vec3.normalize([], vec3.add([], corner, neighbour))
    const { camera } = stage.show(material({ sources: 12 }), view, map)
    const pictures = []
    for (let i = -3.5; i < 4; i++) {
      const { eye } = ballView(Math.atan2(crossing[0], crossing[2]) + 0.02 * i, Math.asin(crossing[1]), SIZE)
      stage.put(camera, { Transform: { position: eye, lookAt: [0, 0, 0] } })
      pictures.push(i < -3 ? await stage.draw() : stage.step())
    }
    const steps = stepsOf(pictures)
    // Rounding to 8 bits moves a step by a few percent.
    for (const i of [3, 4]) expect(steps[i]).toBeLessThan(1.05 * Math.max(steps[1], steps[2], steps[5], steps[6]))
  },
)

it('does nothing for a still view, or for a material that is out of view', async () => {
  const { camera } = stage.show(material(), view, map)
  await stage.draw()
  stage.step()
  expect([stats.radianceMapsBaked, stats.radianceMapsUpdated]).toEqual([0, 0])
  stage.put(camera, { Transform: { position: [5, 0, 0], lookAt: [9, 0, 0] } })
  stage.step()
  expect([stats.radianceMapsBaked, stats.radianceMapsUpdated]).toEqual([0, 0])
  stage.put(camera, { Transform: { lookAt: [0, 0, 0] } })
  for (let i = 0; i < 3; i++) stage.step()
  expect(stats.radianceMapsUpdated).toBe(1)
})

it('turns and brightens the environment with the maps that it has', async () => {
  const { sky } = stage.show(material(), view, map)
  stage.put(sky, { Environment: { rotation: 1 } })
  await stage.draw()
  stage.put(sky, { Environment: { rotation: 1.01, intensity: 0.5 } })
  const picture = stage.step()
  expect(stats.radianceMapsBaked).toBe(0)
  const turned = (direction) => vec3.rotateY([], direction, [0, 0, 0], -1.01)
  expect(
    errorOf(picture, view, (normal, toEye) => truth(turned(normal), turned(toEye)).map((value) => value / 2)),
  ).toBeLessThan(3)
})

it('spreads the first bakes over frames, is lit meanwhile, and eases into the finished picture', async () => {
  const { ball } = stage.show(material(), view, map)
  const finished = await stage.draw()
  stage.put(ball, { Mesh: { material: material() } })
  const baked = []
  const pictures = Array.from({ length: 14 }, () => {
    const picture = stage.step()
    baked.push(stats.radianceMapsBaked)
    return picture
  })
  expect(baked[0]).toBeLessThan(3)
  expect(baked.reduce((a, b) => a + b)).toBe(3)
  const way = distance(pictures[0], finished)
  expect(way).toBeGreaterThan(1)
  expect(way).toBeLessThan(10)
  expect(Math.max(...stepsOf(pictures))).toBeLessThan(way / 2)
  expect(shareDiffering(pictures.at(-1), finished, 1)).toBe(0)
})

it('follows a moving sky without a jump', async () => {
  const sunAt = (frame) => [Math.cos(frame / 60), 0.25, Math.sin(frame / 60)]
  const sky = proceduralSky({ sunDirection: sunAt(0) })
  stage.show(material(), view, sky)
  const pictures = [await stage.draw()]
  for (let frame = 1; frame <= 70; frame++) {
    if (frame <= 36) updateSky(sky, { sunDirection: sunAt(frame) })
    pictures.push(stage.step())
  }
  const way = distance(pictures[0], pictures.at(-1))
  expect(way).toBeGreaterThan(5)
  expect(Math.max(...stepsOf(pictures))).toBeLessThan(way / 8)
  stage.show(material(), view, sky)
  expect(distance(pictures.at(-1), await stage.draw())).toBeLessThan(0.5)
})

it('gives each of two cameras the map for its own view', async () => {
  const half = (azimuth, left) => ({
    Camera: { antialias: false, viewport: [left, 0, 0.5, 1] },
    Transform: { position: ballView(azimuth, 0.3, SIZE).eye, lookAt: [0, 0, 0] },
  })
  const { camera } = stage.show(material(), view, map)
  stage.put(camera, half(0.2, 0))
  const alone = await stage.draw()
  stage.put(camera, half(2.5, 0.5))
  const other = await stage.draw()
  stage.put(camera, half(0.2, 0))
  await stage.draw()
  stage.add(half(2.5, 0.5))
  const both = Array.from({ length: 8 }, () => stage.step()).at(-1)
  for (let y = 30; y < 66; y += 3) expect(pixelAt(both, 20, y)).toEqual(pixelAt(alone, 20, y))
  for (let y = 30; y < 66; y += 3) expect(gap(pixelAt(both, 68, y), pixelAt(other, 68, y))).toBeLessThanOrEqual(1)
  expect(gap(pixelAt(both, 68, 48), pixelAt(both, 20, 48)), 'the two views differ').toBeGreaterThan(3)
  expect(shareDiffering(both, await stage.draw(), 1)).toBe(0)
})

it('stays within its memory for a narrow lobe on a full orbit, and frees it with the last entity', async () => {
  const { ball, camera } = stage.show(null, view, map)
  await stage.draw()
  const before = stats.memory.radiance
  stage.put(ball, { Mesh: { geometry: BALL, material: radianceMaterial({ brdf: NARROW }) } })
  for (let i = 0; i < 8; i++) {
    stage.put(camera, { Transform: { position: ballView(0.8 * i, 0.3, SIZE).eye, lookAt: [0, 0, 0] } })
    stage.step()
  }
  expect(stats.memory.radiance - before).toBeGreaterThan(MATERIAL_BYTES / 4)
  expect(stats.memory.radiance - before).toBeLessThanOrEqual(MATERIAL_BYTES)
  removeEntity(stage.world, ball)
  stage.step()
  expect(stats.memory.radiance - before).toBeLessThanOrEqual(4)
})

it('keeps to the cap on all maps, says so, and makes room from what is out of view', () => {
  stage.show(null, view, map)
  const crowd = () =>
    Array.from({ length: 60 }, () =>
      stage.add({ Mesh: { geometry: CUBE, material: radianceMaterial({ brdf: NARROW }) } }),
    )
  stage.step()
  const before = stats.memory.radiance
  const first = crowd()
  stage.step()
  expect(stats.memory.radiance - before).toBeGreaterThan(0.9 * TOTAL_BYTES)
  // Albedo tables, of under a kilobyte each, are made whatever the cap.
  expect(stats.memory.radiance - before).toBeLessThan(TOTAL_BYTES + 60_000)
  expect(stage.problems.pop().message).toMatch(/need more than 32 MB/)
  for (const entity of first) stage.put(entity, { Transform: { position: [0, 99, 0] } })
  for (let i = 0; i < 3; i++) stage.step()
  expect(stats.memory.radiance - before).toBeLessThanOrEqual(TOTAL_BYTES - 2 * MATERIAL_BYTES)
})

it('draws the sources, their warps and the blend in the debug view', async () => {
  const { camera } = stage.show(material({ sources: 12 }), view, map)
  stage.put(camera, { Camera: { debugView: 'radiance' } })
  const picture = await stage.draw()
  const panel = (index) =>
    [-4, 0, 4].flatMap((dx) => [-4, 0, 4].map((dy) => pixelAt(picture, ((index + 0.5) * 128) / 7 + dx, 86 + dy)[1]))
  const apart = (a, b) => Math.hypot(...panel(a).map((level, i) => level - panel(b)[i]))
  // Sources are pictures from different sides. Their warps are all pictures from this one.
  expect(Math.max(apart(3, 6), apart(4, 6), apart(5, 6))).toBeLessThan(
    Math.max(apart(0, 6), apart(1, 6), apart(2, 6)) / 2,
  )
})

it('shows the same picture after the context is lost in the middle of a bake', async () => {
  const { ball } = stage.show(material(), view, map)
  const before = await stage.draw()
  expect(new Set(before.data).size, 'a shaded ball').toBeGreaterThan(50)
  stage.put(ball, { Mesh: { material: material() } })
  stage.step()
  const extension = stage.gl.getExtension('WEBGL_lose_context')
  const event = (name) =>
    new Promise((resolve) => stage.canvas.addEventListener(name, () => setTimeout(resolve), { once: true }))
  extension.loseContext()
  await event('webglcontextlost')
  extension.restoreContext()
  await event('webglcontextrestored')
  expect(shareDiffering(await stage.draw(), before, 0)).toBe(0)
})
