import { removeEntity } from 'bitecs'
import { box, createTexture, sphere, standardMaterial, updateTexture } from 'relievo'
import { afterAll, beforeEach, expect, test, vi } from 'vitest'
import { capabilitiesOf } from '../../../src/gpu/capabilities.ts'
import { addCard, addFlatCamera, shownAt, unlit } from '../../support/flat-scene.ts'
import { gap, linearOf, pixelAt, shareDiffering, srgbByte } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'
import { seeded } from './cube-text.ts'

const stage = createStage()
afterAll(() => stage.renderer.dispose())
beforeEach(() => stage.clear())

const BLACK = unlit([0, 0, 0])
const flat = (rgba, width = 4, height = width) => ({
  width,
  height,
  data: Uint8Array.from({ length: 4 * width * height }, (_, i) => rgba[i % 4]),
})
const addDecal = (Decal, position = [0, 0, 0], scale = 4) => stage.add({ Transform: { position, scale }, Decal })

test('it wraps upright over a ball, and fades as the ball turns away', async () => {
  addFlatCamera(stage)
  stage.add({ Mesh: { geometry: sphere({ radius: 3.5, segments: 96 }), material: BLACK } })
  const data = Uint8Array.of(255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 255, 255, 255, 0)
  addDecal({ texture: createTexture({ width: 2, height: 2, data }, { filter: 'nearest' }), maxAngle: 1 }, [0, 0, 0], 10)
  const picture = await stage.draw()
  let fading = 0
  for (let row = 0; row < 96; row++) {
    for (let column = 0; column < 96; column++) {
      const [x, y] = [(column + 0.5) / 12 - 4, 4 - (row + 0.5) / 12]
      const facing = Math.sqrt(Math.max(1 - (x * x + y * y) / 3.5 ** 2, 0))
      const t = Math.min(Math.max((facing - Math.cos(1)) / (Math.cos(0.75) - Math.cos(1)), 0), 1)
      const quarter = (x > 0 ? 1 : 0) + (y < 0 ? 2 : 0)
      const expected = [0, 1, 2].map((channel) => (channel === quarter ? t * t * (3 - 2 * t) : 0))
      if (gap(pixelAt(picture, column, row).map(linearOf), expected) > 0.03) expect.fail(`pixel ${column}, ${row}`)
      if (t > 0.1 && t < 0.9) fading++
    }
  }
  expect(fading).toBeGreaterThan(300)
})

test('it keeps to its box, its layers and the near side of a wall', async () => {
  const camera = addFlatCamera(stage)
  const wall = stage.add({ Transform: { scale: [8, 8, 0.1] }, Mesh: { geometry: box(), material: BLACK } })
  addCard(stage, BLACK, [1, 1, 0.5], 1, { layers: 1 << 31 })
  addCard(stage, BLACK, [-1, 1, 2.5], 1)
  const decal = addDecal({ layers: 1 })
  const reds = async () => {
    const picture = await stage.draw()
    return [
      [0, 0],
      [2.2, 0],
      [1, 1],
      [-1, 1],
    ].map(([x, y]) => shownAt(picture, x, y)[0])
  }
  expect(await reds()).toEqual([255, 0, 0, 0])
  stage.put(decal, { Decal: { layers: 0x80000001 } })
  stage.Mesh.layers[wall] = 2
  expect(await reds()).toEqual([0, 0, 255, 0])
  stage.Mesh.layers[wall] = 1
  stage.put(camera, { Transform: { position: [0, 0, -10], lookAt: [0, 0, 0] } })
  expect(await reds()).toEqual([0, 0, 0, 0])
})

test('it is lit and shadowed as a material of its colour is, beside a lit sprite', async () => {
  addFlatCamera(stage)
  stage.add({
    Transform: { position: [3, 0, 4], lookAt: [0, 0, 0] },
    DirectionalLight: {},
    Shadow: { resolution: 256 },
  })
  stage.add({ Transform: { position: [-3, 3, 1] }, Sprite: { lit: true } })
  addCard(stage, standardMaterial(), [1.5, 0, 2], 1)
  const wall = addCard(stage, standardMaterial({ baseColor: [0.8, 0.3, 0.1], roughness: 0.9 }), [0, 0, 0], 8)
  const truth = await stage.draw()
  expect(shownAt(truth, 0, 0)[0]).toBeLessThan(shownAt(truth, 0, 2)[0] / 2)
  stage.put(wall, { Mesh: { material: standardMaterial({ metallic: 1, roughness: 0.3 }) } })
  expect(shareDiffering(await stage.draw(), truth)).toBeGreaterThan(0.8)
  addDecal({ color: [0.8, 0.3, 0.1], roughness: 0.9 }, [0, 0, 0], [9, 9, 1])
  expect(shareDiffering(await stage.draw(), truth)).toBe(0)
})

/** `rounding` is how far, in pixels, the rasteriser is allowed to move a vertex. */
async function matchManyDecals(rounding) {
  const FAR = 1e6
  const camera = stage.add({ Transform: { position: [FAR, 0, 0] }, Camera: { toneMapping: 'none', fovY: Math.PI / 2 } })
  // A floor 2 m below the eye.
  stage.add({ Transform: { position: [FAR, -2.5, 0], scale: [40, 1, 40] }, Mesh: { geometry: box(), material: BLACK } })
  const first = addDecal({}, [0, 0, 0])
  await stage.draw()
  const { drawCalls } = stage.renderer.stats
  const links = vi.spyOn(stage.gl, 'linkProgram')
  removeEntity(stage.world, first)

  const random = seeded(3)
  const colors = Array.from({ length: 8 }, (_, i) => [30 * i + 40, 255 - 30 * i, 255 * (i % 2), 255])
  const textures = colors.map((color, i) => createTexture(flat(color, 3 + 40 * i, 100)))
  const decals = Array.from({ length: 600 }, (_, i) => {
    // Those that cover the whole floor overflow the finest grid's lists.
    const [x, z, size] = i < 60 ? [0, 0, 39] : [12 * random() - 6, -2 - 8 * random(), 0.2 + 0.6 * random()]
    const Transform = { position: [FAR + x, -2, z], scale: size, rotation: [-Math.SQRT1_2, 0, 0, Math.SQRT1_2] }
    stage.add({ Transform, Decal: { texture: textures[i % 8] } })
    return { x, z, size, color: colors[i % 8] }
  })
  await stage.draw()
  stage.renderer.render(0)
  expect([links.mock.calls.length, stage.renderer.stats.drawCalls]).toEqual([0, drawCalls])
  links.mockRestore()

  const tested = new Set()
  for (const ahead of [0, 3]) {
    stage.Transform.z[camera] = -ahead
    const picture = await stage.draw()
    const floorAt = (column, row) => [(2 * (column - 48)) / (row - 48), -96 / (row - 48) - ahead]
    for (let row = 56; row < 96; row++) {
      for (let column = 0; column < 96; column++) {
        // A pixel counts if the topmost decal that touches its patch of floor covers all of it. The patch has a margin,
        // as a GPU takes one slope for two rows.
        const margin = 1 / (row - 48) + rounding
        const corners = [0, 1, 2, 3].map((i) =>
          floorAt(column + (i & 1 ? 1 + rounding : -rounding), row + (i < 2 ? -margin : 1 + margin)),
        )
        const offsets = ({ x, z, size }) => [x, z].map((centre, i) => corners.map((c) => (c[i] - centre) / size))
        const top = decals.findLast((d) => offsets(d).every((o) => Math.min(...o) < 0.5 && Math.max(...o) > -0.5))
        if (
          offsets(top)
            .flat()
            .some((o) => Math.abs(o) > 0.5)
        )
          continue
        expect(gap(pixelAt(picture, column, row), top.color), `pixel ${column}, ${row}`).toBeLessThan(3)
        tested.add(top)
      }
    }
  }
  expect(tested.size).toBeGreaterThan(80)
}

test('600 of eight textures match a ray cast, far from the origin, with no more draws or programs', () =>
  matchManyDecals(1 / 16))

// SwiftShader rounds vertices to a sixteenth of a pixel, which leaves a pixel at an edge 3 levels off.
const unlessRounded = capabilitiesOf(stage.gl).swiftShader ? test.fails : test
unlessRounded('they do so with no allowance for rounding', () => matchManyDecals(0))

test('order, opacity, a changed texture and a bad value all take effect', async () => {
  addFlatCamera(stage)
  addCard(stage, BLACK, [0, 0, 0], 8)
  const texture = createTexture(flat([255, 0, 0, 255]))
  const old = addDecal({ texture })
  addDecal({ color: [0, 1, 0, 0.25] })
  const error = async (color, options) => gap(shownAt(await stage.draw(options), 0, 0), color.map(srgbByte))
  expect(await error([0.75, 0.25, 0])).toBeLessThan(1.5)
  updateTexture(texture, flat([0, 0, 255, 255], 1500, 2))
  stage.Decal.order[old] = 1
  expect(await error([0, 0, 1])).toBeLessThan(1.5)
  stage.Decal.maxAngle[old] = -1
  expect(await error([0, 0.25, 0], { expectErrors: true })).toBeLessThan(1.5)
  expect(stage.problems.at(-1).message).toMatch(/^Decal on entity \d+: maxAngle must be .* It is not drawn/)
})
