// Filtering and alpha: cut-outs near and far, and the colour of clear texels.
import { createTexture, materialShader, plane, renderTexture, standardMaterial, updateTexture } from 'relievo'
import { beforeEach, describe, expect, test } from 'vitest'
import { addCard, addFlatCamera, shownAt, unlit } from '../../support/flat-scene.ts'
import { linearOf, pixelAt, savePicture } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

const SIZE = 96
const stage = createStage({ size: [SIZE, SIZE] })
let camera
beforeEach(() => {
  stage.clear()
  camera = addFlatCamera(stage)
})

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length
const channel = ({ data }, c) => [...data.filter((_, i) => i % 4 === c)]
const GREY = [0.5, 0.5, 0.5]
/** The share of the picture that is grey, if the rest is black. */
const meanLight = (picture) => 2 * mean(channel(picture, 1).map(linearOf))

function image(side, texelAt) {
  const data = new Uint8Array(4 * side * side)
  for (let i = 0; i < side * side; i++) data.set(texelAt(i % side, Math.floor(i / side)), 4 * i)
  return { width: side, height: side, data }
}

/** White specks of 4 × 4 texels at random, which cover about `share` of a texture that is otherwise of alpha `rest`. */
function specks(share, alpha = 255, rest = 0) {
  let seed = 11
  const cells = Array.from({ length: 64 * 64 }, () => (seed = (seed * 16807) % 2147483647) / 2147483647 < share)
  const source = image(256, (x, y) => [255, 255, 255, cells[64 * (y >> 2) + (x >> 2)] ? alpha : rest])
  return { source, cover: mean(cells.map(Number)) }
}

const cutOut = (baseColorTexture, fields = {}) => unlit(GREY, { alphaMode: 'mask', baseColorTexture, ...fields })

describe.each([true, false])('with antialias %s, a cut-out', (antialias) => {
  beforeEach(() => void (stage.Camera.antialias[camera] = antialias))

  test.each([0.15, 0.4, 0.8])('that covers %d does so at any distance', async (share) => {
    const { source, cover } = specks(share)
    const texture = createTexture(source)
    addCard(stage, cutOut(texture), [0, 0, 0], 8)
    for (const repeats of [0.37, 0.9, 1.7, 4.3, 19, 150]) {
      texture.scale = [repeats, repeats]
      const picture = await stage.draw()
      await savePicture(`cut-out-${antialias}-${share}-${repeats}`, picture)
      expect.soft(Math.abs(meanLight(picture) - cover), `${repeats} repeats`).toBeLessThan(0.05)
    }
  })

  test('follows its cutoff from afar, however alpha is spread, and as the cutoff changes', async () => {
    const { source, cover } = specks(0.3, 200, 100)
    const material = cutOut(createTexture(source, { scale: [9, 9], filter: 'nearest' }))
    addCard(stage, material, [0, 0, 0], 8)
    await stage.draw()
    const memory = stage.renderer.stats.memory.textures
    for (const [alphaCutoff, truth] of [
      [0.3, 1],
      [0.6, cover],
      [0.9, 0],
    ]) {
      material.alphaCutoff = alphaCutoff
      expect(Math.abs(meanLight(await stage.draw()) - truth)).toBeLessThan(truth === cover ? 0.04 : 0.01)
    }
    expect(stage.renderer.stats.memory.textures).toBeLessThanOrEqual(memory)
  })
})

test("a distant sign's straight edge does not fray", async () => {
  const texture = createTexture(
    image(256, (_, y) => [255, 255, 255, y < 128 ? 255 : 0]),
    { scale: [1.45, 1.45] },
  )
  const sign = addCard(stage, cutOut(texture), [0, 0, 0], 8)
  let frayed = 0
  for (let step = 0; step < 8; step++) {
    stage.Transform.y[sign] = step / 48
    const greens = channel(await stage.draw(), 1).map((byte) => 2 * linearOf(byte))
    for (let y = 24; y < 42; y++) {
      const row = greens.slice(y * SIZE, (y + 1) * SIZE)
      frayed += row.filter((cover) => Math.abs(cover - mean(row)) > 0.4).length
    }
  }
  // Where the card's two triangles meet, a pixel can still stray.
  expect(frayed).toBeLessThan(4)
})

test("a cut-out's outline is as smooth as a triangle's", async () => {
  const inside = (x, y, radius) => Math.hypot(x, y) < radius
  const disc = image(32, (x, y) => [
    255,
    255,
    255,
    Math.max(0, Math.min(255, 127.5 + 60 * (12 - Math.hypot(x - 15.5, y - 15.5)))),
  ])
  addCard(stage, cutOut(createTexture(disc)), [0, 0, 0], 8)
  const errorOf = (picture) => {
    const errors = channel(picture, 1).flatMap((byte, i) => {
      const [x, y] = [(i % SIZE) - 48, Math.floor(i / SIZE) - 48]
      const truth = mean(
        Array.from({ length: 64 }, (_, s) => Number(inside(x + ((s & 7) + 0.5) / 8, y + ((s >> 3) + 0.5) / 8, 36))),
      )
      return truth > 0 && truth < 1 ? [Math.abs(2 * linearOf(byte) - truth)] : []
    })
    return mean(errors)
  }
  expect(errorOf(await stage.draw())).toBeLessThan(0.12)
  stage.Camera.antialias[camera] = false
  expect(errorOf(await stage.draw())).toBeGreaterThan(0.2)
})

test('distant cut-outs behind one another hide more than one does', async () => {
  const { source, cover } = specks(0.3)
  for (let layer = 0; layer < 6; layer++) {
    const texture = createTexture(source, { scale: [9, 9], rotation: layer })
    addCard(stage, cutOut(texture), [0, 0, layer], 8)
  }
  expect(meanLight(await stage.draw())).toBeGreaterThan(0.7 * (1 - (1 - cover) ** 6))
})

test("a cut-out's shadow stops its share of the light, however coarse the map", async () => {
  const { source, cover } = specks(0.35)
  const texture = createTexture(source)
  stage.add({
    Mesh: { geometry: plane({ width: 40, depth: 40 }), material: standardMaterial({ baseColor: GREY, specular: 0 }) },
  })
  stage.add({
    Transform: { position: [0, 20, 0] },
    Mesh: { geometry: plane({ width: 9, depth: 9 }), material: cutOut(texture) },
  })
  stage.add({
    Transform: { position: [0, 9, 0], rotation: [-1, 0, 0, 1] },
    DirectionalLight: { intensity: Math.PI },
    Shadow: { resolution: 128 },
  })
  stage.put(camera, { Transform: { position: [0, 10, 0], rotation: [-1, 0, 0, 1] } })
  for (const repeats of [0.4, 2, 11]) {
    texture.scale = [repeats, repeats]
    expect.soft(Math.abs(1 - meanLight(await stage.draw()) - cover), `${repeats} repeats`).toBeLessThan(0.07)
  }
})

describe("a clear texel's colour", () => {
  // Green in the middle, and clear magenta around it.
  const badge = () => image(8, (x, y) => (Math.min(x, y, 7 - x, 7 - y) >= 2 ? [0, 255, 0, 255] : [255, 0, 255, 0]))
  function canvasOf({ width, height, data }) {
    const canvas = Object.assign(document.createElement('canvas'), { width, height })
    canvas.getContext('2d').putImageData(new ImageData(new Uint8ClampedArray(data), width, height), 0, 0)
    return canvas
  }
  const SOURCES = {
    bytes: () => createTexture(badge()),
    'a canvas': () => createTexture(canvasOf(badge())),
    'a bitmap': async () =>
      createTexture(
        await createImageBitmap(new ImageData(new Uint8ClampedArray(badge().data), 8), { premultiplyAlpha: 'none' }),
      ),
    'a transcoded image': () =>
      createTexture({ width: 8, height: 8, transcode: () => ({ format: 'rgba8', levels: [badge().data] }) }),
    "a camera's picture": () => {
      const target = renderTexture(8, 8)
      addFlatCamera(stage, { target, layers: 2, order: -1, clearColor: [0, 0, 0, 0] })
      addCard(stage, unlit([0, 1, 0]), [0, 0, 0], 4, { layers: 2 })
      stage.Camera.layers[camera] = 1
      return target
    },
  }

  test.each(Object.keys(SOURCES))('leaves no fringe around %s', async (name) => {
    // Over green, the badge is invisible unless another colour leaks in.
    stage.put(camera, { Camera: { clearColor: [0, 0.5, 0] } })
    const material = unlit(GREY, { baseColorTexture: await SOURCES[name]() })
    for (const [x, size] of [
      [-1, 5],
      [3, 0.3],
    ])
      addCard(stage, material, [x, 0, 0], size)
    const worst = (picture) => Math.max(...channel(picture, 0), 188 - Math.min(...channel(picture, 1)))
    await stage.draw()
    for (const alphaMode of ['mask', 'blend']) {
      material.alphaMode = alphaMode
      stage.put(camera, { Camera: { clearColor: [0, 0.5, 0] } })
      expect(worst(await stage.draw()), alphaMode).toBeLessThan(4)
      stage.put(camera, { Camera: { clearColor: [0, 0, 0] } })
      const onBlack = await stage.draw()
      expect([shownAt(onBlack, -1, 0)[1], shownAt(onBlack, -3.2, 0)[1]]).toEqual([188, 0])
    }
  })

  test('still shows where alpha is ignored, beside a material that blends the same texture', async () => {
    const baseColorTexture = createTexture(badge())
    const shader = materialShader({ surface: 'void describe(inout Surface s) { s.alpha = 1.0; }' })
    const looks = [{}, { alphaMode: 'mask', alphaCutoff: 0 }, { alphaMode: 'blend', shader }, { alphaMode: 'blend' }]
    looks.forEach((look, i) => addCard(stage, unlit([1, 1, 1], { baseColorTexture, ...look }), [2 * i - 3, 0, 0], 2))
    const picture = await stage.draw()
    expect(looks.map((_, i) => shownAt(picture, 2 * i - 3.8, 0)[0])).toEqual([255, 255, 255, 0])
  })

  test('stays hidden when the texture is updated', async () => {
    const baseColorTexture = createTexture(badge())
    addCard(stage, unlit([1, 1, 1], { baseColorTexture, alphaMode: 'blend' }), [0, 0, 0], 8)
    await stage.draw()
    updateTexture(
      baseColorTexture,
      image(2, (x) => (x ? [0, 0, 255, 255] : [255, 0, 0, 0])),
    )
    const picture = await stage.draw()
    expect(Math.max(...channel(picture, 0), ...channel(picture, 1))).toBe(0)
    expect(pixelAt(picture, 72, 48)[2]).toBeGreaterThan(250)
  })
})
