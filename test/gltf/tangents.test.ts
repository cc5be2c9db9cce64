import { expect, test } from 'vitest'
import { Draft, dataUri, pngHeader } from './files.ts'

/** Two squares that face +Z and share an edge. Their uvs are mirrored about it, and in the second set turned. */
async function mirrored({ normalTexture = { index: 0 }, more = () => ({}) } = {}) {
  const draft = new Draft()
  const corners = [-1, 0, 1].flatMap((x) => [0, 1].map((y) => [x, y]))
  const each = (type, value) => draft.accessor(type, corners.flatMap(value))
  const attributes = {
    NORMAL: each('VEC3', () => [0, 0, 1]),
    TEXCOORD_0: each('VEC2', ([x, y]) => [Math.abs(x), 1 - y]),
    TEXCOORD_1: each('VEC2', ([x, y]) => [y, x]),
    ...more(each),
  }
  const indices = draft.accessor('SCALAR', Uint16Array.of(0, 2, 1, 1, 2, 3, 2, 4, 3, 3, 4, 5))
  const targets = [{ POSITION: each('VEC3', ([x, y]) => [0, 0, x + 2 * y]) }]
  const positions = corners.flatMap(([x, y]) => [x, y, 0])
  draft.node({ mesh: draft.mesh(draft.primitive(positions, { attributes, indices, targets, material: 0 })) })
  draft.with({
    images: [{ uri: dataUri(pngHeader(1, 1), 'image/png') }],
    textures: [{ source: 0 }],
    materials: [normalTexture ? { normalTexture } : {}],
  })
  return (await draft.load({ onWarning: () => {} })).nodes[0].geometry
}

const tangentsOf = ({ indices, tangents }) =>
  Array.from(indices, (v) =>
    Array.from(tangents.subarray(4 * v, 4 * v + 4), (part) => Math.round(1e4 * part) / 1e4 + 0),
  )

test('a normal map gets tangents along u, with its green up the image, split at a mirrored seam', async () => {
  const geometry = await mirrored()
  expect(tangentsOf(geometry)).toEqual([...Array(6).fill([-1, 0, 0, -1]), ...Array(6).fill([1, 0, 0, 1])])
  const { positions, morphTargets } = geometry
  expect(positions.length).toBe(3 * 8)
  for (let v = 0; v < 8; v++)
    expect(morphTargets[0].positions[3 * v + 2]).toBe(positions[3 * v] + 2 * positions[3 * v + 1])
})

test("they follow the map's own uv set", async () => {
  expect(tangentsOf(await mirrored({ normalTexture: { index: 0, texCoord: 1 } }))).toEqual(Array(12).fill([0, 1, 0, 1]))
})

test("a file's own tangents are kept, and a mesh with no normal map gets none", async () => {
  const own = await mirrored({ more: (each) => ({ TANGENT: each('VEC4', () => [0, -1, 0, 1]) }) })
  expect(tangentsOf(own)).toEqual(Array(12).fill([0, -1, 0, 1]))
  expect((await mirrored({ normalTexture: null })).tangents).toBeNull()
})
