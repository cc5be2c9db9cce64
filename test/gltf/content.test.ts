import { WebIO } from '@gltf-transform/core'
import { EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions'
import draco from 'draco3dgltf'
import fc from 'fast-check'
import { MeshoptEncoder } from 'meshoptimizer/encoder'
import { loadGltf } from 'relievo/gltf'
import { describe, expect, test } from 'vitest'
import { asList } from '../../src/gltf/geometry.ts'
import { Draft, gridDocument, skinnedBar, triangle, TRIANGLE } from './files.ts'

async function geometryOf(build) {
  const draft = new Draft()
  draft.node({ mesh: draft.mesh(build(draft)) })
  return (await draft.load({ onWarning() {} })).nodes[0].geometry
}

/** Twice the signed area of each triangle, seen from +Z. */
function areas({ positions: p, indices }) {
  return Array.from({ length: indices.length / 3 }, (_, t) => {
    const [a, b, c] = Array.from(indices.slice(3 * t, 3 * t + 3), (index) => 3 * index)
    return (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[c] - p[a]) * (p[b + 1] - p[a + 1])
  })
}

describe('geometry', () => {
  test.each([
    [0, 'points', [9, 8, 7, 6, 5]],
    [1, 'lines', [9, 8, 7, 6]],
    [2, 'lines', [9, 8, 8, 7, 7, 6, 6, 5, 5, 9]],
    [3, 'lines', [9, 8, 8, 7, 7, 6, 6, 5]],
    [4, 'triangles', [9, 8, 7]],
    [5, 'triangles', [9, 8, 7, 8, 6, 7, 7, 6, 5]],
    [6, 'triangles', [8, 7, 9, 7, 6, 9, 6, 5, 9]],
  ])('mode %i becomes a list of %s', (mode, name, indices) => {
    const list = asList(mode, [9, 8, 7, 6, 5], 10)
    expect([list.mode, Array.from(list.indices)]).toEqual([name, indices])
  })

  test('any mode and count gives whole primitives of existing vertices', () => {
    const property = fc.property(fc.nat(6), fc.nat(12), (mode, vertices) => {
      const list = asList(mode, null, vertices)
      expect((list.indices?.length ?? vertices) % { points: 1, lines: 2, triangles: 3 }[list.mode]).toBe(0)
      expect(Array.from(list.indices ?? []).every((index) => index < vertices)).toBe(true)
    })
    fc.assert(property, { seed: 1 })
  })

  test('interleaved and normalised attributes', async () => {
    const geometry = await geometryOf((draft) => {
      const rows = new Int16Array([0, 0, 0, 0, 0, 32767, 2, 0, 0, 0, -32768, 0, 0, 3, 0, 0, 32767, 32767])
      const shared = { bufferView: draft.view(rows, { byteStride: 12 }), componentType: 5122, count: 3 }
      draft.json.accessors.push(
        { ...shared, type: 'VEC3' },
        { ...shared, type: 'VEC2', byteOffset: 8, normalized: true },
      )
      const COLOR_0 = draft.accessor('VEC4', new Uint8Array(12).fill(255), { normalized: true })
      return { attributes: { POSITION: 0, TEXCOORD_1: 1, COLOR_0 } }
    })
    expect([...geometry.positions]).toEqual([0, 0, 0, 2, 0, 0, 0, 3, 0])
    expect([...geometry.uvs1]).toEqual([0, 1, -1, 0, 1, 1])
    expect([...geometry.colors]).toEqual(Array(12).fill(1))
    expect(geometry.normals).toBeNull()
  })

  test('a sparse accessor that begins part of the way into its view', async () => {
    const geometry = await geometryOf((draft) => {
      const sparse = {
        count: 1,
        indices: { bufferView: draft.view(new Uint16Array([2])), componentType: 5123 },
        values: { bufferView: draft.view(new Float32Array([7, 8, 9])) },
      }
      return {
        attributes: { POSITION: draft.accessor('VEC3', [5, 5, 5, ...TRIANGLE], { byteOffset: 12, count: 3, sparse }) },
      }
    })
    expect([...geometry.positions]).toEqual([0, 0, 0, 1, 0, 0, 7, 8, 9])
  })

  test('tangents that are not finite are dropped', async () => {
    const geometry = await geometryOf((draft) => {
      const attributes = {
        NORMAL: draft.accessor('VEC3', TRIANGLE),
        TANGENT: draft.accessor('VEC4', Array(12).fill(NaN)),
      }
      return draft.primitive(TRIANGLE, { attributes })
    })
    expect([geometry.normals.length, geometry.tangents]).toEqual([9, null])
  })

  test('of eight joints the four strongest are kept, and their weights sum to 1', async () => {
    const { joints, weights } = await geometryOf((draft) => {
      const attributes = {
        JOINTS_0: draft.accessor('VEC4', new Uint8Array([1, 2, 3, 4])),
        WEIGHTS_0: draft.accessor('VEC4', [0.25, 0.05, 0.125, 0.05]),
        JOINTS_1: draft.accessor('VEC4', new Uint8Array([5, 6, 7, 8])),
        WEIGHTS_1: draft.accessor('VEC4', [0.01, 0.5, 0.125, 0]),
      }
      return draft.primitive([0, 0, 0], { mode: 0, attributes })
    })
    expect(Object.fromEntries([...joints].map((joint, i) => [joint, weights[i]]))).toEqual({
      1: 0.25,
      3: 0.125,
      6: 0.5,
      7: 0.125,
    })
  })

  test.each([
    ['meshopt', EXTMeshoptCompression, async () => (await MeshoptEncoder.ready, { 'meshopt.encoder': MeshoptEncoder })],
    ['Draco', KHRDracoMeshCompression, async () => ({ 'draco3d.encoder': await draco.createEncoderModule() })],
  ])('a grid compressed with %s comes back whole', async (_, extension, encoder) => {
    const document = gridDocument(9)
    document.createExtension(extension).setRequired(true)
    const writer = new WebIO().registerExtensions([extension]).registerDependencies(await encoder())
    const { geometry } = (await loadGltf(await writer.writeBinary(document))).nodes[0]
    expect(areas(geometry)).toEqual(Array(128).fill(expect.closeTo(1, 2)))
    expect(geometry.bounds.max).toEqual([8, 8, 0].map((value) => expect.closeTo(value, 2)))
  })
})

test("materials take glTF's defaults and each extension's values", async () => {
  const extensions = {
    KHR_materials_emissive_strength: { emissiveStrength: 4 },
    KHR_materials_ior: { ior: 1.33 },
    KHR_materials_specular: { specularFactor: 0.5, specularColorFactor: [1, 0, 0] },
    KHR_materials_clearcoat: { clearcoatFactor: 1.0000001, clearcoatRoughnessFactor: 0.2 },
    KHR_materials_sheen: { sheenColorFactor: [0, 0, 1], sheenRoughnessFactor: 0.3 },
    KHR_materials_transmission: { transmissionFactor: 0.9 },
  }
  const material = { name: 'all', emissiveFactor: [1, 0.5, 0], alphaMode: 'MASK', alphaCutoff: 0.25, extensions }
  const { materials, nodes } = await triangle()
    .with({ extensionsUsed: Object.keys(extensions), materials: [material] })
    .load()
  expect(materials[0]).toMatchObject({
    name: 'all',
    emissive: [4, 2, 0],
    alphaMode: 'mask',
    alphaCutoff: 0.25,
    ior: 1.33,
    specular: 0.5,
    specularColor: [1, 0, 0],
    clearcoat: 1,
    clearcoatRoughness: 0.2,
    sheenColor: [0, 0, 1],
    sheenRoughness: 0.3,
    transmission: 0.9,
  })
  expect(nodes[0].material).toBe(materials[1])
  expect(materials[1]).toMatchObject({ metallic: 1, roughness: 1, unlit: false })
})

test('an unlit material leaves out the fallbacks that would show', async () => {
  const extensions = { KHR_materials_unlit: {}, KHR_materials_transmission: { transmissionFactor: 1 } }
  const { materials } = await triangle()
    .with({ extensionsUsed: Object.keys(extensions), materials: [{ emissiveFactor: [1, 1, 1], extensions }] })
    .load()
  expect(materials[0]).toMatchObject({ unlit: true, emissive: [0, 0, 0], transmission: 0 })
})

test('a matrix is taken apart, even one that mirrors or flattens', async () => {
  const draft = new Draft()
  draft.node({ mesh: draft.mesh(), matrix: [-2, 0, 0, 0, 0, 3, 0, 0, 0, 0, 1, 0, 5, 0, 0, 1] })
  draft.node({ matrix: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3, 1], extras: { health: 3 } })
  const { bounds, nodes } = await draft.load()
  expect(bounds).toEqual({ min: [3, 0, 0], max: [5, 3, 0] })
  expect(nodes[1]).toMatchObject({ position: [1, 2, 3], rotation: [0, 0, 0, 1], extras: { health: 3 } })
  expect(nodes[1].scale.every((factor) => factor > 0 && factor < 1e-5)).toBe(true)
})

test("a skinned mesh's bounds follow its joints, not its own node", async () => {
  const draft = skinnedBar()
  draft.json.nodes[0].translation = [10, 0, 0]
  draft.json.nodes[2].translation = [0, 0, 99]
  const { min, max } = (await draft.load()).bounds
  expect([...min, ...max]).toEqual([9.8, 0, 0, 10.2, 2, 0].map((value) => expect.closeTo(value, 5)))
})
