import { box, createGeometry, plane, sphere, standardMaterial } from 'relievo'
import { afterAll, beforeEach, describe, expect, test } from 'vitest'
import { gap, pixelAt, srgbByte } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

const stage = createStage({ size: [48, 48] })
afterAll(() => stage.renderer.dispose())
beforeEach(() => stage.clear())

const unlit = (baseColor, more) =>
  standardMaterial({ unlit: true, baseColor, alphaMode: baseColor.length === 4 ? 'blend' : 'opaque', ...more })
const square = plane()
const addCard = (material, z, scale = 2) =>
  stage.add({ Transform: { position: [0, 0, z], rotation: [1, 0, 0, 1], scale }, Mesh: { geometry: square, material } })
/** Layers from far to near, each over the last. */
const over = (...layers) =>
  layers.reduce((below, [r, g, b, a = 1]) => [r, g, b].map((c, i) => a * c + (1 - a) * below[i]), [0, 0, 0])
const expectMiddle = async (linear) =>
  expect(gap(pixelAt(await stage.draw(), 24, 24), linear.map(srgbByte))).toBeLessThan(1.5)

describe.each([true, false])('antialias: %s', (antialias) => {
  function addCamera(position = [0, 0, 5], lookAt = [0, 0, 0], more = {}) {
    stage.add({ DirectionalLight: {} })
    return stage.add({ Transform: { position, lookAt }, Camera: { toneMapping: 'none', antialias, ...more } })
  }

  test('two-sided blended meshes show each near side over its far one, from either end, in one draw', async () => {
    const [red, blue] = [
      [1, 0, 0, 0.6],
      [0, 0, 1, 0.6],
    ]
    const { positions, indices } = box()
    const colors = Array.from({ length: positions.length / 3 }, (_, i) =>
      positions[3 * i + 2] > 0 ? red : blue,
    ).flat()
    const Mesh = {
      geometry: createGeometry({ positions, indices, colors }),
      material: unlit([1, 1, 1, 1], { alphaMode: 'blend', doubleSided: true }),
    }
    for (const z of [-1, 1]) stage.add({ Transform: { position: [0.1, 0.2, z] }, Mesh })
    const camera = addCamera()
    await expectMiddle(over(blue, red, blue, red))
    stage.put(camera, { Transform: { position: [0, 0, -5], lookAt: [0, 0, 0] } })
    await expectMiddle(over(red, blue, red, blue))
  })

  test('what is above a wide lake is drawn over it and what is below under it, wherever its middle is', async () => {
    const [water, puff] = [
      [0, 0.1, 0.5, 0.8],
      [1, 0.3, 0, 0.7],
    ]
    stage.add({
      Transform: { scale: 60, rotation: [0, 0.3, 0, 1] },
      Mesh: { geometry: square, material: unlit(water) },
    })
    const ball = stage.add({ Mesh: { geometry: sphere(), material: unlit(puff) } })
    const camera = addCamera()
    for (const [y, z] of [
      [1.5, 12],
      [1.5, -12],
      [-1.5, 12],
      [-1.5, -12],
    ]) {
      stage.put(ball, { Transform: { position: [0, y, z] } })
      stage.put(camera, { Transform: { position: [0, 6, z + 8], lookAt: [0, y, z] } })
      await expectMiddle(y > 0 ? over(water, puff) : over(puff, water))
    }
  })

  test("'add' adds, `order` outranks depth, and a marker without a depth test shows through a wall", async () => {
    addCamera()
    const [wall, near, far] = [
      [0.2, 0.2, 0.2],
      [1, 0, 0, 0.5],
      [0, 1, 0, 0.5],
    ]
    addCard(unlit(wall), 0)
    const [first, second] = [unlit(far), unlit(near)]
    addCard(first, 1)
    addCard(second, 2)
    await expectMiddle(over(wall, far, near))
    first.order = 1
    await expectMiddle(over(wall, near, far))
    first.alphaMode = 'add'
    await expectMiddle(over(wall, near).map((c, i) => c + 0.5 * far[i]))
    second.depthWrite = true
    await expectMiddle(over(wall, near))

    const marker = unlit([0, 0, 0.9], { order: 2 })
    addCard(marker, -3)
    await expectMiddle(over(wall, near))
    marker.depthTest = false
    await expectMiddle([0, 0, 0.9])
  })

  test('a marking in the plane of its road is whole with a depthBias, and not without', async () => {
    const rotation = [0.1, 0.3, 0.05, 1]
    const paint = unlit([1, 1, 1])
    stage.add({
      Transform: { rotation },
      Mesh: { geometry: plane({ width: 9, depth: 9, segments: 3 }), material: paint },
    })
    const road = stage.add({
      Transform: { rotation },
      Mesh: { geometry: plane({ width: 31, depth: 37, segments: 7 }), material: unlit([0, 0, 0]) },
    })
    addCamera([3, 5, 9])
    const white = async () => (await stage.draw()).data.filter((level, i) => i % 4 === 0 && level === 255).length
    const fighting = await white()
    paint.depthBias = 1
    const biased = await white()
    stage.put(road, { Mesh: { visible: false } })
    expect(biased).toBe(await white())
    expect(fighting).toBeLessThan(0.95 * biased)
  })

  test("a game's own geometry hides the blended meshes behind it, and not those in front", async () => {
    addCamera()
    const pane = addCard(unlit([1, 0, 0, 0.5]), -1)
    let draw
    const remove = stage.renderer.addSystem(
      (_world, frame) => {
        draw ??= frame.regl({
          vert: 'attribute vec2 p; uniform mat4 m; void main() { gl_Position = m * vec4(p, 0, 1); }',
          frag: 'void main() { gl_FragColor = vec4(0, 0.5, 0, 1); }',
          attributes: { p: [-1, -1, 1, -1, 0, 1] },
          uniforms: { m: frame.regl.prop('clipFromWorld') },
          count: 3,
        })
        draw(frame)
      },
      { after: 'shading' },
    )
    await expectMiddle([0, 0.5, 0])
    stage.Transform.z[pane] = 1
    await expectMiddle([0.5, 0.25, 0])
    remove()
  })
})
