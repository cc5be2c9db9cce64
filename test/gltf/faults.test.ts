import { createWorld } from 'bitecs'
import fc from 'fast-check'
import { loadGltf, spawnGltf } from 'relievo/gltf'
import { expect, test } from 'vitest'
import { LIMITS } from '../../src/base/limits.ts'
import { dataUri, Draft, gridGlb, pngHeader, skinnedBar, textured, triangle } from './files.ts'

const failure = (promise) =>
  promise.then(
    () => 'it loaded',
    (error) => error.message,
  )

const chain = (length) => Array.from({ length }, (_, i) => (i < length - 1 ? { children: [i + 1] } : {}))

test.each([
  ['glTF 1.0', (j) => (j.asset.version = '1.0'), 'this is a glTF 1.0 file'],
  ['1.0 with no asset', (j) => Object.assign(j, { asset: undefined, meshes: {} }), 'this is a glTF 1.0 file'],
  ['other JSON', (j) => delete j.asset, 'this is not a glTF file'],
  ['a required extension', (j) => (j.extensionsRequired = ['ACME_fur']), "not supported: 'ACME_fur'"],
  ['a short buffer', (j) => (j.buffers[0].byteLength = 40), 'buffers[0] is cut off: it has 36 of 40 bytes'],
  ['a buffer with no data', (j) => delete j.buffers[0].uri, 'buffers[0] is missing'],
  ['a side file of bytes', (j) => (j.buffers[0].uri = 'a.bin'), "'a.bin' could not be read: the model has no address"],
  ['a view past its buffer', (j) => (j.bufferViews[0].byteOffset = 4), 'bufferViews[0] needs 40 bytes of buffers[0]'],
  ['an accessor past its view', (j) => (j.accessors[0].count = 6), 'accessors[0] needs 72 bytes of bufferViews[0]'],
  ['a missing mesh', (j) => (j.nodes[0].mesh = 3), "nodes[0].mesh must name one of the file's 1 meshes (got 3)"],
  ['a cycle', (j) => (j.nodes = [{ children: [1] }, { children: [0] }]), 'ancestors of nodes[0] form a cycle'],
  ['two parents', (j) => j.nodes.push({ children: [0] }, { children: [0] }), 'nodes[0] has two parents'],
  ['a bad translation', (j) => (j.nodes[0].translation = [1, null, 0]), 'nodes[0]: translation must be 3 finite'],
  ['a bad material', (j) => (j.materials = [{ alphaMode: 'ADD' }]), 'materials[0]: alphaMode must be one of'],
  ['a huge buffer', (j) => (j.buffers[0] = { uri: 'a.bin', byteLength: 2 ** 40 }), 'its buffers would take'],
  [
    'a huge empty accessor',
    (j) => j.accessors.push({ type: 'VEC4', componentType: 5126, count: 1e9 }),
    'over the limit',
  ],
  ['a deep hierarchy', (j) => (j.nodes = chain(50_000)), 'nested more than 1022 deep'],
  [
    'a meshopt bomb',
    (j) =>
      (j.bufferViews[0].extensions = { EXT_meshopt_compression: { ...j.bufferViews[0], count: 1e9, byteStride: 12 } }),
    'its compressed buffer views would take',
  ],
])('%s is refused with the file and the cause', async (_, spoil, cause) => {
  const draft = triangle()
  spoil(draft.json)
  const message = await failure(draft.load())
  expect(message).toMatch(/^model\.gltf: /)
  expect(message).toContain(cause)
})

test('the deepest hierarchy allowed spawns', async () => {
  const model = await new Draft().with({ nodes: chain(LIMITS.hierarchyDepth - 2) }).load()
  expect(spawnGltf(createWorld(), model)).toBe(1)
})

test.each([
  [pngHeader(60_000, 60_000), '60000 × 60000 is over the limit'],
  [pngHeader(4, 4).subarray(0, 18), 'is cut off or damaged'],
  [new Uint8Array(64), 'is not a PNG, JPEG, WebP, AVIF or KTX2 image'],
])('an image is judged by its header, before it is decoded (%#)', async (bytes, cause) => {
  const message = await failure(textured({ name: 'skin', uri: dataUri(bytes) }).load())
  expect(message).toContain("model.gltf: the texture 'skin'")
  expect(message).toContain(cause)
})

test('faults of skins and clips name their place', async () => {
  const fewJoints = skinnedBar()
  fewJoints.json.skins[0].joints.pop()
  expect(await failure(fewJoints.load())).toContain('nodes[2]: its mesh uses 2 joints, and its skin has 1.')
  const backwards = triangle().animation('a', [0, 'scale', [1, 0], [1, 1, 1, 2, 2, 2]])
  expect(await failure(backwards.load())).toContain('animations[0]: channels[0] has keys that go back in time.')
})

test('an optional extension that is not supported gives one warning', async () => {
  const warnings = []
  const draft = triangle().with({ extensionsUsed: ['ACME_fur', 'ACME_fur', 'KHR_materials_ior'] })
  await draft.load({ onWarning: (message) => warnings.push(message) })
  expect(warnings).toEqual(["model.gltf: the extension 'ACME_fur' is not supported, and is ignored."])
})

test('a file cut off at any byte says so', async () => {
  const text = new Uint8Array(await triangle().file().arrayBuffer())
  for (const whole of [await gridGlb(), text]) {
    for (let length = 4; length < whole.length; length += 7) {
      expect(await failure(loadGltf(new File([whole.slice(0, length)], 'a.glb')))).toMatch(/^a\.glb: .*cut off/)
    }
  }
})

test('a binary glTF 1.0 and other formats are named', async () => {
  const old = await gridGlb()
  old[4] = 1
  expect(await failure(loadGltf(new File([old], 'old.glb')))).toContain('old.glb: this is a glTF 1.0 file')
  const pointer = new File(['version https://git-lfs.github.com/spec/v1\noid sha256:0'], 'a.glb')
  expect(await failure(loadGltf(pointer))).toContain('Git LFS pointer')
})

async function expectModelOrNamedError(file) {
  const outcome = await loadGltf(file, { onWarning() {} }).catch((error) => error)
  if (outcome instanceof Error) expect(outcome.message).toMatch(/^model\.gltf: ./)
  else expect(spawnGltf(createWorld(), outcome)).toBe(1)
}

test('with any value of the JSON replaced, a load gives a model that spawns, or a named error', async () => {
  const { json } = skinnedBar().with({ scenes: [{ nodes: [0, 2] }] })
  const pathsIn = (value) =>
    Object.entries(typeof value === 'object' ? value : {}).flatMap(([key, item]) => [
      [key],
      ...pathsIn(item).map((path) => [key, ...path]),
    ])
  const junk = fc.constantFrom(
    undefined,
    null,
    -1,
    0,
    1,
    2,
    0.5,
    1e12,
    '',
    '0',
    'x',
    true,
    [],
    [0],
    [null],
    {},
    { a: 1 },
  )
  const property = fc.asyncProperty(fc.constantFrom(...pathsIn(json)), junk, (path, value) => {
    const draft = new Draft().with(JSON.parse(JSON.stringify(json)))
    path.slice(0, -1).reduce((holder, key) => holder[key], draft.json)[path.at(-1)] = value
    return expectModelOrNamedError(draft.file())
  })
  await fc.assert(property, { seed: 1, numRuns: 600 })
})

test('so does a .glb with any bytes replaced', async () => {
  const whole = await gridGlb()
  const edits = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 })
  const property = fc.asyncProperty(edits, (list) => {
    const bytes = whole.slice()
    for (const [at, byte] of list) bytes[at] = byte
    return expectModelOrNamedError(new File([bytes], 'model.gltf'))
  })
  await fc.assert(property, { seed: 1, numRuns: 300 })
})
