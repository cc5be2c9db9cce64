import { vec3 } from 'gl-matrix'
import { createGeometry, createTexture, standardMaterial, uniformEnvironment } from 'relievo'
import { spawnGltf } from 'relievo/gltf'
import { beforeEach, expect, test } from 'vitest'
import { dataUri, Draft } from '../gltf/files.ts'
import { filmReflectance } from '../reference/thin-film.ts'
import { addCard, addFlatCamera, shownAt } from '../support/flat-scene.ts'
import { gap, linearOf, srgbByte } from '../support/pictures.ts'
import { createStage } from '../support/stage.ts'

const stage = createStage({ size: [16, 16] })
beforeEach(stage.clear)

const texels = (...values) => ({ width: values.length, height: 1, data: Uint8Array.from(values.flat()) })
const shown = async (x = 0) => shownAt(await stage.draw(), x, 0).slice(0, 3)
const CORNERS = [-4, -4, 0, 4, -4, 0, 4, 4, 0, -4, 4, 0]
const SQUARE = {
  positions: CORNERS,
  normals: [0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1],
  uvs: [0, 1, 1, 1, 1, 0, 0, 0],
  uvs1: [1, 1, 0, 1, 0, 0, 1, 0],
  indices: [0, 1, 2, 0, 2, 3],
}

test.each([
  ['from its uvs', {}],
  ['from its tangents', { tangents: Array(4).fill([1, 0, 0, 1]).flat() }],
])("anisotropy stretches a highlight as glTF's formula does, in a direction %s", async (_, more) => {
  addFlatCamera(stage)
  const fields = { baseColor: [0.2, 0.2, 0.2], metallic: 1, roughness: 0.4, anisotropy: 0.7, anisotropyRotation: 0.6 }
  const material = standardMaterial(fields)
  stage.add({ Mesh: { geometry: createGeometry({ ...SQUARE, ...more }), material } })
  const sun = stage.add({ DirectionalLight: { intensity: 4 } })
  const [ab, at] = [0.16, 0.16 + 0.84 * 0.49]
  const truths = []
  for (const azimuth of [0.6, -0.6, 2.2]) {
    const toward = (angle) => [Math.sin(0.7) * Math.cos(angle), Math.sin(0.7) * Math.sin(angle), Math.cos(0.7)]
    stage.put(sun, { Transform: { position: toward(azimuth), lookAt: [0, 0, 0] } })
    const l = toward(azimuth - 0.6)
    const h = vec3.normalize([], vec3.add([], l, [0, 0, 1]))
    const distribution = 1 / (Math.PI * at * ab * ((h[0] / at) ** 2 + (h[1] / ab) ** 2 + h[2] ** 2) ** 2)
    const visibility = 0.5 / (l[2] + Math.hypot(at * l[0], ab * l[1], l[2]))
    truths.push(srgbByte(4 * 0.2 * distribution * visibility * l[2]))
    expect(gap(await shown(), truths.slice(-1))).toBeLessThan(2)
  }
  expect(truths[0] - truths[2]).toBeGreaterThan(50)
})

test('a thin film has the colours that interference gives it', async () => {
  addFlatCamera(stage, { exposure: 4 })
  stage.add({ Environment: { map: uniformEnvironment(), background: false } })
  const material = standardMaterial({ baseColor: [0, 0, 0], roughness: 0, iridescence: 1, iridescenceIor: 1.8 })
  addCard(stage, material)
  for (const nanometres of [180, 250, 330]) {
    material.iridescenceThicknessMaximum = nanometres
    const truth = filmReflectance(1.8, 1.5, nanometres)
    expect(
      gap(
        (await shown()).map((byte) => linearOf(byte) / 4),
        truth,
      ),
    ).toBeLessThan(0.012)
    expect(gap([0.04, 0.04, 0.04], truth)).toBeGreaterThan(0.05)
  }
})

test("a lightmap lies on the second uv set, and takes the place of the sky's diffuse light", async () => {
  addFlatCamera(stage)
  const lightmapTexture = createTexture(texels([255, 0, 0, 255], [0, 128, 0, 255]), { filter: 'nearest' })
  const material = standardMaterial({
    baseColor: [0.25, 0.25, 0.25],
    specular: 0,
    lightmapTexture,
    lightmapIntensity: 2,
  })
  const square = stage.add({ Mesh: { geometry: createGeometry(SQUARE), material } })
  const truth = [0, srgbByte(0.5 * linearOf(128)), 0, srgbByte(0.5), 0, 0]
  expect(gap([...(await shown(-2)), ...(await shown(2))], truth)).toBeLessThan(1.5)
  stage.add({ Environment: { map: uniformEnvironment() } })
  expect(gap([...(await shown(-2)), ...(await shown(2))], truth)).toBeLessThan(1.5)
  stage.Mesh.geometry[square] = createGeometry({ ...SQUARE, uvs1: null })
  expect(gap([...(await shown(2)), ...(await shown(-2))], truth), 'with one uv set').toBeLessThan(1.5)
})

/** A square under a sun, with a glTF material whose texture 0 is one texel. */
async function fromFile(material, fill = 'white') {
  const canvas = new OffscreenCanvas(1, 1)
  Object.assign(canvas.getContext('2d'), { fillStyle: fill }).fillRect(0, 0, 1, 1)
  const uri = dataUri(new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer()))
  const draft = new Draft()
  draft.node({ mesh: draft.mesh(draft.primitive(CORNERS, { mode: 6, material: 0 })) })
  const extensionsUsed = Object.keys(material.extensions ?? {})
  draft.with({ extensionsUsed, materials: [material], images: [{ uri }], textures: [{ source: 0 }] })
  stage.clear()
  addFlatCamera(stage)
  stage.add({ Transform: { position: [1, 0, 3], lookAt: [0, 0, 0] }, DirectionalLight: { intensity: 0.5 } })
  spawnGltf(stage.world, await draft.load({ onWarning: (message) => expect.fail(message) }))
  return shown()
}

test('a specular-glossiness metal with a texture looks like its metallic-roughness twin', async () => {
  const old = { diffuseFactor: [0, 0, 0, 1], glossinessFactor: 0.75, specularGlossinessTexture: { index: 0 } }
  const drawn = await fromFile({ extensions: { KHR_materials_pbrSpecularGlossiness: old } }, 'rgb(255 0 0 / 80%)')
  const twin = (roughnessFactor) =>
    fromFile({ pbrMetallicRoughness: { baseColorFactor: [1, 0, 0, 1], roughnessFactor } })
  expect(gap(drawn, await twin(0.4))).toBeLessThan(2)
  expect(gap(drawn, await twin(0.25))).toBeGreaterThan(10)
})

test("a file's MOZ_lightmap adds its light", async () => {
  const pbrMetallicRoughness = { metallicFactor: 0 }
  const [plain] = await fromFile({ pbrMetallicRoughness })
  const [baked] = await fromFile({ pbrMetallicRoughness, extensions: { MOZ_lightmap: { index: 0, intensity: 0.5 } } })
  expect(linearOf(baked) - linearOf(plain)).toBeCloseTo(0.5, 1)
})
