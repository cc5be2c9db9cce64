import {
  box,
  createGeometry,
  createTexture,
  materialShader,
  standardMaterial,
  updateGeometry,
  updateTexture,
} from 'relievo'
import { beforeEach, describe, expect, test } from 'vitest'
import { addCard, addFlatCamera, shownAt, unlit } from '../../support/flat-scene.ts'
import { gap, srgbByte } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

const stage = createStage({ size: [64, 64] })
let camera
beforeEach(() => {
  stage.clear()
  camera = addFlatCamera(stage)
})

const [RED, GREEN, BLUE, GREY, BLACK] = [
  [255, 0, 0, 255],
  [0, 255, 0, 255],
  [0, 0, 255, 255],
  [128, 128, 128, 255],
  [0, 0, 0, 255],
]
const image = (width, ...texels) => ({ width, height: texels.length / width, data: Uint8Array.from(texels.flat()) })
const quadrants = (pixels) =>
  [
    [-1, 1],
    [1, 1],
    [-1, -1],
    [1, -1],
  ].map(([x, y]) => shownAt(pixels, x, y))
const MATT = { specular: 0, roughness: 1 }

describe('textures', () => {
  test('the top row is at v = 0, and sRGB comes back as it went in', async () => {
    addCard(
      stage,
      unlit([1, 1, 1], { baseColorTexture: createTexture(image(2, RED, GREEN, BLUE, GREY), { filter: 'nearest' }) }),
    )
    expect(quadrants(await stage.draw())).toEqual([RED, GREEN, BLUE, GREY])
  })

  test('an offset, new bytes and a new source all show in the next frame', async () => {
    const texture = createTexture(image(2, RED, GREEN, BLUE, GREY), { filter: 'nearest' })
    addCard(stage, unlit([1, 1, 1], { baseColorTexture: texture }))
    await stage.draw()
    texture.offset = [0.5, 0]
    expect(quadrants(await stage.draw())).toEqual([GREEN, RED, GREY, BLUE])
    texture.source.data.set(BLUE)
    updateTexture(texture)
    expect(quadrants(await stage.draw())[1]).toEqual(BLUE)
    updateTexture(texture, image(3, GREEN, GREEN, GREEN))
    expect(quadrants(await stage.draw())).toEqual([GREEN, GREEN, GREEN, GREEN])
  })

  test.each([false, true])("a normal map's +X is right and its +Y is up (with tangents: %s)", async (withTangents) => {
    const geometry = createGeometry({
      positions: [-2, 2, 0, -2, -2, 0, 2, 2, 0, 2, -2, 0],
      normals: [0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1],
      tangents: withTangents ? [1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1] : null,
      uvs: [0, 0, 0, 1, 1, 0, 1, 1],
      indices: [0, 1, 2, 2, 1, 3],
    })
    const normals = [
      [0.6, 0, 0.8],
      [-0.6, 0, 0.8],
      [0, 0.6, 0.8],
      [0, -0.6, 0.8],
    ]
    const texels = normals.map((n) => [...n.map((v) => Math.round(127.5 + 127.5 * v)), 255])
    stage.add({
      Mesh: {
        geometry,
        material: standardMaterial({
          ...MATT,
          normalTexture: createTexture(image(2, ...texels), { filter: 'nearest' }),
        }),
      },
    })
    stage.add({ Transform: { position: [2, 3, 6], lookAt: [0, 0, 0] }, DirectionalLight: { intensity: Math.PI } })
    const expected = normals.map(([x, y, z]) => srgbByte((2 * x + 3 * y + 6 * z) / 7))
    expect(
      gap(
        quadrants(await stage.draw()).map(([red]) => red),
        expected,
      ),
    ).toBeLessThan(1.5)
  })
})

describe('alpha', () => {
  test('a mask cuts out below its cutoff, and an opaque material ignores alpha', async () => {
    const baseColorTexture = createTexture(image(2, [255, 0, 0, 100], [255, 0, 0, 160]), { filter: 'nearest' })
    const material = unlit([1, 1, 1], { baseColorTexture, alphaMode: 'mask' })
    addCard(stage, material)
    expect(quadrants(await stage.draw())).toEqual([BLACK, RED, BLACK, RED])
    material.alphaMode = 'opaque'
    expect(quadrants(await stage.draw())).toEqual([RED, RED, RED, RED])
  })

  test.each([true, false])(
    'blended cards are laid far to near, whatever their order or batch (antialias: %s)',
    async (antialias) => {
      stage.Camera.antialias[camera] = antialias
      const [red, green] = [
        unlit([1, 0, 0, 0.5], { alphaMode: 'blend' }),
        unlit([0, 1, 0, 0.5], { alphaMode: 'blend' }),
      ]
      const nearest = addCard(stage, red, [0, 0, 3])
      addCard(stage, red, [0, 0, 1])
      addCard(stage, green, [0, 0, 2])
      addCard(stage, unlit([0, 0, 1]))
      addCard(stage, unlit([1, 1, 1]), [1.5, 1.5, 4], 1)
      const pixels = await stage.draw()
      expect(gap(shownAt(pixels, 0, 0), [0.625, 0.25, 0.125].map(srgbByte))).toBeLessThan(1)
      expect(shownAt(pixels, 1.5, 1.5)).toEqual([255, 255, 255, 255])
      stage.Transform.z[nearest] = 0.5
      expect(gap(shownAt(await stage.draw(), 0, 0), [0.375, 0.5, 0.125].map(srgbByte))).toBeLessThan(1)
    },
  )

  test('clear glass passes all but its Fresnel reflection', async () => {
    addCard(stage, unlit([0.5, 0.5, 0.5]))
    addCard(stage, standardMaterial({ transmission: 1, roughness: 0, ior: 3 }), [0, 0, 1], 2)
    stage.add({ DirectionalLight: { intensity: 0 } })
    expect(gap(shownAt(await stage.draw(), 0, 0), [srgbByte(0.5 * 0.75)])).toBeLessThan(1)
  })
})

describe('changes at run time', () => {
  test("a material's field, a mesh's material and its visibility", async () => {
    const material = unlit([1, 0, 0])
    const card = addCard(stage, material)
    await stage.draw()
    material.baseColor = [0, 1, 0]
    expect(shownAt(await stage.draw(), 0, 0)).toEqual(GREEN)
    stage.Mesh.material[card] = unlit([0, 0, 1])
    expect(shownAt(await stage.draw(), 0, 0)).toEqual(BLUE)
    stage.Mesh.visible[card] = false
    expect(shownAt(await stage.draw(), 0, 0)).toEqual(BLACK)
  })

  test('a geometry that moves into view, and grows', async () => {
    const geometry = createGeometry({ positions: [50, 0, 0, 52, 0, 0, 50, 2, 0] })
    stage.add({ Mesh: { geometry, material: unlit([1, 0, 0]) } })
    await stage.draw()
    expect(stage.renderer.stats.entitiesCulled).toBe(1)
    updateGeometry(geometry, { positions: [0, 0, 0, 3, 0, 0, 0, 3, 0, 0, 0, 0, -3, 0, 0, 0, -3, 0] })
    expect(quadrants(await stage.draw())).toEqual([BLACK, RED, RED, BLACK])
  })
})

describe("a game's GLSL", () => {
  test('colours the surface and moves the vertices, by uniforms that change', async () => {
    const shader = materialShader({
      vertex: 'void displace(inout Vertex vertex) { vertex.position.x += shift; }',
      surface:
        'void describe(inout Surface surface) { surface.baseColor = surface.uv.y < 0.5 ? tint : texture(swatch, surface.uv).rgb; }',
      uniforms: { shift: 0, tint: [1, 0, 0], swatch: createTexture(image(1, BLUE)) },
      maxDisplacement: 3,
    })
    addCard(stage, unlit([1, 1, 1], { shader }), [-10, 0, 0])
    expect(quadrants(await stage.draw())).toEqual([BLACK, BLACK, BLACK, BLACK])
    Object.assign(shader.uniforms, { shift: 2, tint: [0, 1, 0] })
    expect(quadrants(await stage.draw())).toEqual([GREEN, BLACK, BLUE, BLACK])
  })

  test('casts the shadow of its displaced shape', async () => {
    stage.Camera.debugView[camera] = 'shadow'
    const shader = materialShader({
      vertex: 'void displace(inout Vertex v) { v.position.y += lift; }',
      uniforms: { lift: 0 },
      maxDisplacement: 2,
    })
    addCard(stage, standardMaterial(), [0, 0, 0], 8)
    stage.add({ Transform: { position: [2, 0, 3] }, Mesh: { geometry: box(), material: standardMaterial({ shader }) } })
    stage.add({
      Transform: { position: [1, 0, 1], lookAt: [0, 0, 0] },
      DirectionalLight: {},
      Shadow: { resolution: 256 },
    })
    const lit = (pixels) => [shownAt(pixels, -1, 0)[0], shownAt(pixels, -1, 2)[0]]
    expect(lit(await stage.draw())).toEqual([0, 255])
    shader.uniforms.lift = 2
    expect(lit(await stage.draw())).toEqual([255, 0])
  })

  test('that does not compile is reported with its own line, and the rest is drawn', async () => {
    const shader = materialShader({
      surface: 'void describe(inout Surface s) {\n  s.alpha = 1.0;\n  s.baseColor = nonsense;\n}',
    })
    addCard(stage, unlit([1, 1, 1], { name: 'lava', shader }), [-2, 0, 0], 3)
    addCard(stage, unlit([0, 1, 0]), [2, 0, 0], 3)
    await stage.draw({ expectErrors: true })
    expect(quadrants(await stage.draw({ expectErrors: true }))).toEqual([BLACK, GREEN, BLACK, GREEN])
    expect(stage.problems.map((p) => p.message)).toEqual([expect.stringMatching(/'lava'.*\nline 3: 'nonsense'/)])
  })
})
