import { addComponent, removeComponent, removeEntity } from 'bitecs'
import { plane, standardMaterial, uniformEnvironment, updateTexture } from 'relievo'
import { expect, test } from 'vitest'
import { gap, linearOf, pixelAt, shareDiffering } from '../../support/pictures.ts'
import { blotOf, flatStage, lightAt, paintedTexture } from './flat-stage.ts'

const stage = flatStage()
const sprite = (Sprite, position = [0, 0, 0], Transform = {}) =>
  stage.add({ Transform: { position, ...Transform }, Sprite })
const [RED, GREEN, BLUE, WHITE] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [1, 1, 1],
]
const QUARTERS = [RED, GREEN, BLUE, WHITE]
const quartered = (side) =>
  paintedTexture(side, side, (x, y) => [...QUARTERS[+(2 * x >= side) + 2 * +(2 * y >= side)], 1].map((c) => 255 * c))

test('size, anchor, rotation and scale place the quad', async () => {
  const e = sprite({ size: [2, 0.5], anchor: [0, 1] }, [-1, 0, 0])
  expect(blotOf(await stage.draw()).box).toEqual([24, 36, 72, 48])
  stage.put(e, { Sprite: { rotation: Math.PI / 2 }, Transform: { scale: 0.5 } })
  expect(blotOf(await stage.draw()).box).toEqual([18, 24, 24, 48])
  stage.Sprite.visible[e] = false
  expect(blotOf(await stage.draw()).sum).toBe(0)
})

test.each([
  ['camera', 48, 48],
  ['upright', 48, 48 * Math.cos(Math.PI / 4)],
  ['none', 48 * Math.cos(Math.PI / 3), undefined],
])('facing %s, it is foreshortened as the formula says', async (facing, width, height) => {
  const [up, around] = [Math.PI / 4, Math.PI / 3]
  const position = [Math.cos(up) * Math.sin(around), Math.sin(up), Math.cos(up) * Math.cos(around)].map((c) => 10 * c)
  stage.put(stage.camera, { Transform: { position, lookAt: [0, 0, 0] } })
  sprite({ size: 2, facing })
  const { sum } = blotOf(await stage.draw())
  expect(sum / (width * (height ?? 48 * Math.cos(up)))).toBeCloseTo(1, 1)
})

test('an image is upright, and a negative scale mirrors it', async () => {
  const e = sprite({ texture: quartered(6), size: 2 })
  const corners = (picture) => [-0.6, 0.6].flatMap((y) => [-0.6, 0.6].map((x) => lightAt(picture, x, -y)))
  expect(corners(await stage.draw())).toEqual(QUARTERS)
  stage.Transform.sx[e] = -1
  expect(corners(await stage.draw())).toEqual([GREEN, RED, WHITE, BLUE])
})

test('a flipbook shows one frame to its very edge, near or far, and plays', async () => {
  const e = sprite({ texture: quartered(64), frames: [2, 2], size: 4 })
  for (const [frame, size, color] of [
    [1.9, 4, GREEN],
    [6, 1 / 12, BLUE],
    [-1, 1, WHITE],
  ]) {
    stage.put(e, { Sprite: { frame, size } })
    const picture = await stage.draw()
    for (const c of [0, 1, 2]) expect(blotOf(picture, c).sum).toBeCloseTo(color[c] * (24 * size) ** 2, 1)
  }
  stage.put(e, { Sprite: { framesPerSecond: 10 } })
  const first = QUARTERS.findIndex(gapless(lightAt(await stage.draw(), 0, 0)))
  expect(lightAt(await stage.play(0.2), 0, 0)).toEqual(QUARTERS[(first + 2) % 4])
})

const gapless = (light) => (color) => gap(light, color) < 0.01

test('clear texels leave no fringe, and half-clear ones are blended as such', async () => {
  stage.wall([0, 0, -1], WHITE)
  const texture = paintedTexture(4, 4, (x) => (x % 2 ? [255, 255, 255, 255] : [0, 0, 0, 0]))
  const e = sprite({ texture, size: 3 })
  expect(blotOf(await stage.draw(), 0).sum / 96 ** 2).toBeGreaterThan(0.995)
  stage.put(e, { Sprite: { texture: paintedTexture(1, 1, () => [255, 0, 0, 102]), color: [0.5, 0.5, 0.5] } })
  expect(gap(lightAt(await stage.draw(), 0, 0), [0.8, 0.6, 0.6])).toBeLessThan(0.01)
})

test('a texture that is updated, and one that tiles, are drawn too', async () => {
  const texture = quartered(2)
  sprite({ texture, size: 1 }, [-1, 0, 0])
  sprite({ texture: Object.assign(quartered(8), { scale: [2, 1] }), size: 2 }, [1, 0, 0])
  const picture = await stage.draw()
  expect([0.25, 0.75, 1.25, 1.75].map((x) => lightAt(picture, x, 0.5))).toEqual([RED, GREEN, RED, GREEN])
  texture.source.data.fill(255)
  updateTexture(texture)
  expect(lightAt(await stage.draw(), -1.3, 0.3)).toEqual(WHITE)
})

test('sprites and blended meshes are laid over each other from far to near', async () => {
  const material = standardMaterial({ unlit: true, baseColor: [0, 1, 0, 0.5], alphaMode: 'blend' })
  const rotation = [Math.SQRT1_2, 0, 0, Math.SQRT1_2]
  const near = sprite({ color: [0, 0, 1, 0.5] }, [0, 0, 2])
  stage.add({ Transform: { rotation }, Mesh: { geometry: plane(), material } })
  sprite({ color: [1, 0, 0, 0.5] }, [0, 0, -2])
  sprite({ color: [0.4, 0, 0], blend: 'add' }, [0, 0, 1])
  expect(gap(lightAt(await stage.draw(), 0, 0), [0.125 + 0.2, 0.25, 0.5])).toBeLessThan(0.01)
  stage.Transform.z[near] = -3
  expect(gap(lightAt(await stage.draw(), 0, 0), [0.25 + 0.4, 0.5, 0.125])).toBeLessThan(0.01)
})

test('at one place the newer is in front, whatever was removed; onTop shows through a wall; layers hide', async () => {
  const first = sprite({ color: RED })
  sprite({ color: GREEN })
  const last = sprite({ color: BLUE })
  removeEntity(stage.world, first)
  expect(lightAt(await stage.draw(), 0, 0)).toEqual(BLUE)
  stage.wall([0, 0, 1], WHITE)
  expect(lightAt(await stage.draw(), 0, 0)).toEqual(WHITE)
  stage.put(last, { Sprite: { onTop: true, softness: 1 } })
  expect(lightAt(await stage.draw(), 0, 0)).toEqual(BLUE)
  stage.put(last, { Sprite: { layers: 2 } })
  stage.Camera.layers[stage.camera] = 1
  expect(lightAt(await stage.draw(), 0, 0)).toEqual(WHITE)
})

test.each([
  ['orthographic', true],
  ['perspective', true],
  ['perspective', false],
])('it fades with the gap to the surface behind it (%s, antialias %s)', async (projection, antialias) => {
  stage.put(stage.camera, { Camera: { projection, antialias } })
  stage.wall([0, 0, 0], [0, 0, 0])
  const e = sprite({ softness: 2 })
  for (const z of [0.2, 1, 3]) {
    stage.Transform.z[e] = z
    expect(lightAt(await stage.draw(), 0, 0)[0]).toBeCloseTo(Math.min(z / 2, 1), 1.7)
  }
})

test('fog colours an alpha sprite, and only dims an additive one', async () => {
  stage.put(stage.camera, { Fog: { color: BLUE, density: 0.1 } })
  sprite({ color: RED }, [-1, 0, 0])
  sprite({ color: RED, blend: 'add' }, [1, 0, 0])
  const picture = await stage.draw()
  expect(gap(lightAt(picture, -1, 0), [Math.exp(-1), 0, 1 - Math.exp(-1)])).toBeLessThan(0.01)
  expect(gap(lightAt(picture, 1, 0), [Math.exp(-1), 0, 0])).toBeLessThan(0.01)
})

test('a lit sprite is a matt surface under the sun and the sky, and takes shadows; an unlit one beside it is not', async () => {
  stage.add({
    DirectionalLight: { intensity: 1.5 },
    Transform: { position: [0, 1, 1], lookAt: [0, 0, 0] },
    Shadow: { resolution: 256 },
  })
  stage.add({ Environment: { map: uniformEnvironment([0.2, 0.2, 0.2]), background: false } })
  sprite({ color: [0.8, 0.8, 0.8], lit: true, size: [4, 1] })
  sprite({ color: [0.8, 0.8, 0.8] }, [0, -1.5, 0])
  stage.wall([1, 3, 3], WHITE, 1.5)
  stage.put(stage.wall([0, 0, 0], WHITE), { Transform: { position: [0, -2, 0], scale: [4, 0.1, 4] } })
  const picture = await stage.draw()
  expect(lightAt(picture, -1, 0)[0]).toBeCloseTo(0.8 * (0.2 + (1.5 * Math.SQRT1_2) / Math.PI), 1.6)
  expect(lightAt(picture, 1, 0)[0]).toBeCloseTo(0.8 * 0.2, 1.6)
  expect(lightAt(picture, 0, -1.5)[0]).toBeCloseTo(0.8, 2)
})

test.each([
  [8, 16],
  [8, 520],
  [40, 3],
])(
  '5,000 sprites over %i textures of %i texels, alpha and additive, take one draw in the right order',
  async (count, side) => {
    const bytes = (t) => [40 + 5 * t, (t * 97) % 256, (t * 57) % 256, 255]
    const textures = Array.from({ length: count }, (_, t) => paintedTexture(side, side, () => bytes(t)))
    const cells = Array.from({ length: 576 }, () => [])
    const one = sprite({ size: 0.01 }, [0, 0, -9])
    await stage.draw()
    const { drawCalls } = stage.renderer.stats
    removeEntity(stage.world, one)
    for (let i = 0; i < 5000; i++) {
      const [cell, z, t, add] = [i % 576, (i * 0.618034) % 1, (i * 7 + (i >> 6)) % count, i % 5 < 2]
      const position = [((cell % 24) - 11.5) / 6, (11.5 - Math.floor(cell / 24)) / 6, z]
      sprite({ texture: textures[t], size: 1 / 6, color: [0.3, 0.3, 0.3, 0.6], blend: add ? 'add' : 'alpha' }, position)
      cells[cell].push({ z, t, add })
    }
    const picture = await stage.draw()
    const errors = cells.map((stack, cell) => {
      const light = stack
        .sort((a, b) => a.z - b.z)
        .reduce(
          (under, { t, add }) => under.map((c, i) => c * (add ? 1 : 0.4) + 0.18 * linearOf(bytes(t)[i])),
          [0, 0, 0],
        )
      return gap(pixelAt(picture, 4 * (cell % 24) + 2, 4 * Math.floor(cell / 24) + 2).map(linearOf), light)
    })
    expect(Math.max(...errors)).toBeLessThan(0.012)
    stage.renderer.render(1 / 60)
    expect(stage.renderer.stats).toMatchObject({ drawCalls, uploadedBytes: 0 })
  },
)

test('100 km out it looks the same', async () => {
  const e = sprite({ texture: quartered(8), rotation: 0.4 }, [0.013, 0.027, 0])
  const before = await stage.draw()
  for (const moved of [e, stage.camera]) stage.Transform.x[moved] += 100_000.37
  expect(shareDiffering(await stage.draw(), before)).toBe(0)
})

test('a bad value in a column is reported, and the others are drawn', async () => {
  const bad = sprite({}, [-1, 0, 0])
  sprite({}, [1, 0, 0])
  stage.Sprite.size[bad] = NaN
  expect(blotOf(await stage.draw({ expectErrors: true })).box).toEqual([60, 36, 84, 60])
  expect(stage.problems.map(({ message }) => message)).toEqual([
    expect.stringMatching(`^Sprite on entity ${bad}: size`),
  ])
})

test('a lit sprite takes the shadow of the sun outside the box that holds the meshes', async () => {
  stage.add({
    DirectionalLight: {},
    Transform: { position: [0, 1, 1], lookAt: [0, 0, 0] },
    Shadow: { resolution: 256 },
  })
  sprite({ lit: true, size: [4, 1] })
  stage.wall([1, 3, 3], WHITE, 1.5)
  const picture = await stage.draw()
  expect([lightAt(picture, -1, 0)[0] > 0.1, lightAt(picture, 1, 0)[0]]).toEqual([true, 0])
})

test("sprites and text take an ancestor's Tint, and lose it with it", async () => {
  const root = stage.add({ Tint: { color: [1, 0.5, 0], opacity: 0.5, emissive: [0, 0, 0.4] } })
  const label = stage.add({
    Transform: { position: [1, 0, 0] },
    Text: { value: 'I', size: 3, font: 'bold sans-serif' },
  })
  for (const e of [sprite({}, [-1, 0, 0]), label]) addComponent(stage.world, e, stage.ChildOf(root))
  const tinted = await stage.draw()
  removeComponent(stage.world, root, stage.Tint)
  const plain = await stage.draw()
  for (const x of [-1, 1]) {
    expect(gap(lightAt(tinted, x, 0), [0.5, 0.25, 0.2])).toBeLessThan(0.01)
    expect(lightAt(plain, x, 0)).toEqual(WHITE)
  }
})
