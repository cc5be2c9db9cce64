import { PNG } from 'pngjs'

// Small files of each kind that the viewer opens, in the form that Playwright's setInputFiles takes.

export const file = (name: string, content: string | Buffer) => ({ name, mimeType: '', buffer: Buffer.from(content) })

export function png(name: string, width: number, height: number, paint: (x: number, y: number) => number[]) {
  const image = new PNG({ width, height })
  for (let i = 0; i < width * height; i++) image.data.set([...paint(i % width, Math.floor(i / width)), 255], 4 * i)
  return file(name, PNG.sync.write(image))
}

/** A Radiance panorama that is blue all over. */
export function blueSky(name: string) {
  const texels = Buffer.alloc(4 * 4 * 2, Buffer.from([8, 8, 200, 128]))
  return file(name, Buffer.concat([Buffer.from('#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 2 +X 4\n'), texels]))
}

/** A green, unlit square with two clips. Its buffer and its texture are side files. */
export function greenCard(name = 'Card.GLTF', changes = {}) {
  const numbers = [-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0, 0, 1, 1, 1, 0, 0, 1, 0, 0, 0.2, 0, 0, 0, 0, 0.1, 0]
  const accessor = (first: number, count: number, type: string, more = {}) => ({
    bufferView: 0,
    byteOffset: 4 * first,
    componentType: 5126,
    count,
    type,
    ...more,
  })
  const clip = (name: string) => ({
    name,
    samplers: [{ input: 2, output: 3 }],
    channels: [{ sampler: 0, target: { node: 0, path: 'translation' } }],
  })
  const gltf = {
    asset: { version: '2.0' },
    extensionsUsed: ['KHR_materials_unlit'],
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0, TEXCOORD_0: 1 }, mode: 5, material: 0 }] }],
    materials: [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 } }, extensions: { KHR_materials_unlit: {} } }],
    textures: [{ source: 0 }],
    images: [{ uri: 'textures/green%20paint.png' }],
    animations: [clip('Hop'), clip('<b>Skip</b>')],
    accessors: [
      accessor(0, 4, 'VEC3', { min: [-1, -1, 0], max: [1, 1, 0] }),
      accessor(12, 4, 'VEC2'),
      accessor(20, 2, 'SCALAR', { min: [0], max: [0.2] }),
      accessor(22, 2, 'VEC3'),
    ],
    bufferViews: [{ buffer: 0, byteLength: 4 * numbers.length }],
    buffers: [{ uri: 'card.bin', byteLength: 4 * numbers.length }],
  }
  return [
    file(name, JSON.stringify({ ...gltf, ...changes })),
    file('card.bin', Buffer.from(Float32Array.from(numbers).buffer)),
    png('green paint.png', 2, 2, () => [0, 200, 0]),
  ]
}
