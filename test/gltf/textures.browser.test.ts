import { loadGltf, spawnGltf } from 'relievo/gltf'
import { beforeEach, expect, test } from 'vitest'
import { alphaModeOf } from '../../src/assets/material.ts'
import { gap, pixelAt } from '../support/pictures.ts'
import { createStage } from '../support/stage.ts'
import { dataUri, Draft, textured } from './files.ts'
import avif from './fixtures/quarters.avif?url'
import etc1s from './fixtures/quarters-etc1s.ktx2?url'
import uastc from './fixtures/quarters-uastc.ktx2?url'

/** Every image here is 16 × 16, with these quarters in reading order. The KTX2 ones are from Basis Universal's encoder. */
const [RED, GREEN, BLUE, GREY] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [128, 128, 128],
]
const QUARTERS = [RED, GREEN, BLUE, GREY]

const stage = createStage({ size: [32, 32] })
beforeEach(stage.clear)

async function encoded(type) {
  const canvas = new OffscreenCanvas(16, 16)
  const context = canvas.getContext('2d')
  QUARTERS.forEach((color, i) => {
    context.fillStyle = `rgb(${color})`
    context.fillRect(8 * (i % 2), 8 * (i >> 1), 8, 8)
  })
  return new Uint8Array(await (await canvas.convertToBlob({ type, quality: 1 })).arrayBuffer())
}

const fetched = async (url) => new Uint8Array(await (await fetch(url)).arrayBuffer())

/** An unlit square that fills the view. Its second uv set is the first, mirrored left to right. */
function square(bytes, { texture = { source: 0 }, info = {}, used = [], ...more } = {}) {
  const draft = new Draft()
  const attributes = {
    TEXCOORD_0: draft.accessor('VEC2', [0, 1, 1, 1, 0, 0, 1, 0]),
    TEXCOORD_1: draft.accessor('VEC2', [1, 1, 0, 1, 1, 0, 0, 0]),
  }
  const corners = [-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0]
  draft.node({ mesh: draft.mesh(draft.primitive(corners, { mode: 5, material: 0, attributes })) })
  const pbrMetallicRoughness = { baseColorTexture: { index: 0, ...info } }
  return draft.with({
    extensionsUsed: ['KHR_materials_unlit', ...used],
    images: [{ uri: dataUri(bytes) }, { uri: 'a fallback that is never fetched.png' }],
    textures: [texture],
    materials: [{ pbrMetallicRoughness, extensions: { KHR_materials_unlit: {} } }],
    ...more,
  })
}

async function shown(draft) {
  spawnGltf(stage.world, await draft.load())
  const Camera = { projection: 'orthographic', height: 2, toneMapping: 'none', antialias: false }
  stage.add({ Transform: { position: [0, 0, 1] }, Camera })
  const picture = await stage.draw()
  return [0, 1, 2, 3].flatMap((i) => pixelAt(picture, 8 + 16 * (i % 2), 8 + 16 * (i >> 1)).slice(0, 3))
}

const through = (name) => ({ used: [name], texture: { source: 1, extensions: { [name]: { source: 0 } } } })

test.each([
  ['PNG', () => encoded('image/png'), {}, 1],
  ['JPEG', () => encoded('image/jpeg'), {}, 6],
  ['WebP', () => encoded('image/webp'), through('EXT_texture_webp'), 6],
  ['AVIF', () => fetched(avif), through('EXT_texture_avif'), 1],
  ['KTX2 with ETC1S', () => fetched(etc1s), through('KHR_texture_basisu'), 12],
  ['KTX2 with UASTC', () => fetched(uastc), through('KHR_texture_basisu'), 3],
])('%s is shown upright, in its own colours', async (_, bytes, options, levels) => {
  expect(gap(await shown(square(await bytes(), options)), QUARTERS.flat())).toBeLessThanOrEqual(levels)
})

const moved = (transform) => ({
  used: ['KHR_texture_transform'],
  info: { extensions: { KHR_texture_transform: transform } },
})
const wrapped = (wrapS) => ({ ...moved({ offset: [1, 0] }), samplers: [{ wrapS }], texture: { source: 0, sampler: 0 } })

test.each([
  ['the second uv set', { info: { texCoord: 1 } }, [GREEN, RED, GREY, BLUE]],
  ['an offset', moved({ offset: [0, 0.5] }), [BLUE, GREY, RED, GREEN]],
  ['a quarter turn', moved({ rotation: Math.PI / 2 }), [BLUE, RED, GREY, GREEN]],
  ['clamping', wrapped(33071), [GREEN, GREEN, GREY, GREY]],
  ['mirroring', wrapped(33648), [GREEN, RED, GREY, BLUE]],
])('%s lays the image as glTF says', async (_, options, expected) => {
  expect(gap(await shown(square(await encoded('image/png'), options)), expected.flat())).toBeLessThanOrEqual(1)
})

test('a KTX2 image gives every level in the best format on offer, or as plain bytes', async () => {
  const { materials } = await square(await fetched(uastc), through('KHR_texture_basisu')).load()
  const outcome = (supported) => {
    const { format, levels } = materials[0].baseColorTexture.source.transcode(supported)
    return [format, ...levels.map(({ length }) => length)]
  }
  expect(outcome(['bc3', 'bc7'])).toEqual(['bc7', 256, 64, 16, 16, 16])
  expect(outcome([])).toEqual(['rgba8', 1024, 256, 64, 16, 4])
})

test('models that hold the same image share it, and others do not', async () => {
  const [png, webp] = [await encoded('image/png'), await encoded('image/webp')]
  const models = await Promise.all([png, png, webp].map((bytes) => textured({ uri: dataUri(bytes) }).load()))
  expect(new Set(models.map(({ materials }) => materials[0].baseColorTexture.source)).size).toBe(2)
})

test.each([
  ['a.png', () => encoded('image/png')],
  ['a.jpg', () => encoded('image/jpeg')],
  ['a.webp', () => encoded('image/webp')],
  ['a.ktx2', () => fetched(uastc)],
])('a cut-off %s is named', async (name, read) => {
  const bytes = await read()
  const files = [textured({ uri: name }).file(), new File([bytes.subarray(0, bytes.length - 24)], name)]
  await expect(loadGltf(files)).rejects.toThrow(new RegExp(`^model.gltf: the texture '${name}' .*cut off`))
})

test('a material that is marked BLEND is solid if the texels that it shows are, until it is faded', async () => {
  const canvas = new OffscreenCanvas(16, 16)
  canvas.getContext('2d').fillRect(0, 0, 8, 16)
  const halfClear = new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer())
  const blended = async (bytes, options, colors?) => {
    const draft = square(bytes, options)
    draft.json.materials[0].alphaMode = 'BLEND'
    if (colors) draft.json.meshes[0].primitives[0].attributes.COLOR_0 = draft.accessor('VEC4', Array(16).fill(colors))
    return (await draft.load()).materials[0]
  }
  const materials = await Promise.all([
    blended(await encoded('image/png')),
    blended(halfClear, moved({ scale: [0.5, 1], offset: [-1, 3] })),
    blended(halfClear),
    blended(halfClear, moved({ scale: [0.55, 1] })),
    blended(await encoded('image/png'), {}, 0.5),
  ])
  expect(materials.map(alphaModeOf)).toEqual(['opaque', 'opaque', 'blend', 'blend', 'blend'])
  materials[0].baseColor = [1, 1, 1, 0.5]
  expect(alphaModeOf(materials[0])).toBe('blend')
})

// The image is 16 texels across the picture's 32 pixels. A sampler that blends texels, or levels, makes colours that it does not hold.
test.each([
  ['NEAREST', 9728, 1.7, false],
  ['LINEAR', 9729, 1.7, true],
  ['NEAREST_MIPMAP_NEAREST', 9984, 1.7, false],
  ['LINEAR_MIPMAP_NEAREST', 9985, 1.7, true],
  ['NEAREST_MIPMAP_NEAREST', 9984, 10.3, false],
  ['NEAREST_MIPMAP_LINEAR', 9986, 10.3, true],
])('a sampler that shrinks by %s (%i, at %d) is followed', async (_, minFilter, texels, blends) => {
  const options = { ...moved({ scale: [2 * texels, 2 * texels] }), texture: { source: 0, sampler: 0 } }
  await shown(square(await encoded('image/png'), { ...options, samplers: [{ magFilter: 9729, minFilter }] }))
  const picture = await stage.draw()
  const row = Array.from({ length: 32 }, (_, x) => pixelAt(picture, x, 0).slice(0, 3))
  expect(row.some((color) => QUARTERS.every((own) => gap(color, own) > 3))).toBe(blends)
})
