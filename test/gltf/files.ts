import { Document, WebIO } from '@gltf-transform/core'
import { loadGltf } from 'relievo/gltf'

const COMPONENT_TYPES = {
  Int8Array: 5120,
  Uint8Array: 5121,
  Int16Array: 5122,
  Uint16Array: 5123,
  Uint32Array: 5125,
  Float32Array: 5126,
}
const SIZES = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT4: 16 }

export const TRIANGLE = [0, 0, 0, 1, 0, 0, 0, 1, 0]

export const dataUri = (bytes, type = 'application/octet-stream') =>
  `data:${type};base64,${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))}`

export const encode = (json) => new TextEncoder().encode(JSON.stringify(json))

/** Writes glTF by hand, so that a test can also make files that no exporter would. */
export class Draft {
  json = { asset: { version: '2.0' }, buffers: [], bufferViews: [], accessors: [], meshes: [], nodes: [] }

  view(array, more = {}) {
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength)
    const buffer = this.json.buffers.push({ uri: dataUri(bytes), byteLength: bytes.length }) - 1
    return this.json.bufferViews.push({ buffer, byteLength: bytes.length, ...more }) - 1
  }

  accessor(type, values, more = {}) {
    const array = Array.isArray(values) ? new Float32Array(values) : values
    const componentType = COMPONENT_TYPES[array.constructor.name]
    const count = array.length / SIZES[type]
    return this.json.accessors.push({ bufferView: this.view(array), type, componentType, count, ...more }) - 1
  }

  primitive(positions = TRIANGLE, { attributes, ...more } = {}) {
    return { attributes: { POSITION: this.accessor('VEC3', positions), ...attributes }, ...more }
  }

  mesh(...primitives) {
    return this.json.meshes.push({ primitives: primitives.length > 0 ? primitives : [this.primitive()] }) - 1
  }

  node(fields) {
    return this.json.nodes.push(fields) - 1
  }

  /** Each channel is `[node, path, times, values, interpolation]`. */
  animation(name, ...channels) {
    const types = { translation: 'VEC3', scale: 'VEC3', rotation: 'VEC4', weights: 'SCALAR' }
    this.json.animations ??= []
    this.json.animations.push({
      name,
      channels: channels.map(([node, path], sampler) => ({ sampler, target: { node, path } })),
      samplers: channels.map(([, path, times, values, interpolation]) => ({
        input: this.accessor('SCALAR', times),
        output: this.accessor(types[path], values),
        interpolation,
      })),
    })
    return this
  }

  with(fields) {
    Object.assign(this.json, fields)
    return this
  }

  file(name = 'model.gltf') {
    return new File([encode(this.json)], name)
  }

  load(options = {}) {
    return loadGltf(this.file(), options)
  }
}

/** One node, 'tri', with one triangle. */
export function triangle() {
  const draft = new Draft()
  draft.node({ name: 'tri', mesh: draft.mesh() })
  return draft
}

/** A triangle whose material has the given image as its base colour. */
export function textured(image) {
  const draft = triangle()
  draft.json.meshes[0].primitives[0].material = 0
  return draft.with({
    images: [image],
    textures: [{ source: 0 }],
    materials: [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 } } }],
  })
}

/** A grid of `side` × `side` vertices as a document, for the library's writer and its encoders. */
export function gridDocument(side) {
  const document = new Document()
  const buffer = document.createBuffer()
  const positions = new Float32Array(side * side * 3).map((_, i) =>
    i % 3 === 2 ? 0 : i % 3 === 0 ? Math.floor(i / 3) % side : Math.floor(i / 3 / side),
  )
  const indices = []
  for (let v = 0; v < side * (side - 1); v++) {
    if (v % side < side - 1) indices.push(v, v + 1, v + side, v + 1, v + side + 1, v + side)
  }
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer)
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', accessor('VEC3', positions))
    .setIndices(accessor('SCALAR', new Uint16Array(indices)))
  document.createScene().addChild(document.createNode('grid').setMesh(document.createMesh().addPrimitive(primitive)))
  return document
}

export const gridGlb = (side = 3) => new WebIO().writeBinary(gridDocument(side))

/** The opening of a PNG that declares the given size. */
export function pngHeader(width, height) {
  const bytes = new Uint8Array(33)
  bytes.set([137, 80, 78, 71, 13, 10, 26, 10, 0, 0, 0, 13, 73, 72, 68, 82])
  new DataView(bytes.buffer).setUint32(16, width)
  new DataView(bytes.buffer).setUint32(20, height)
  return bytes
}

/** A bar from y = 0 to 2, of three rows of vertices, on the joints 'lower' (at the origin) and 'upper' (at y = 1). */
export function skinnedBar() {
  const draft = new Draft()
  const rows = [0, 1, 2]
  const pulls = [
    [1, 0, 0, 0],
    [0.5, 0.5, 0, 0],
    [0, 1, 0, 0],
  ]
  const primitive = draft.primitive(
    rows.flatMap((y) => [-0.2, y, 0, 0.2, y, 0]),
    {
      mode: 5,
      material: 0,
      attributes: {
        NORMAL: draft.accessor(
          'VEC3',
          rows.flatMap(() => [0, 0, 1, 0, 0, 1]),
        ),
        JOINTS_0: draft.accessor('VEC4', new Uint8Array(rows.flatMap(() => [0, 1, 0, 0, 0, 1, 0, 0]))),
        WEIGHTS_0: draft.accessor(
          'VEC4',
          pulls.flatMap((pull) => [...pull, ...pull]),
        ),
      },
      targets: [
        {
          POSITION: draft.accessor(
            'VEC3',
            rows.flatMap((y) => [-0.2 * y, 0, 0, 0.2 * y, 0, 0]),
          ),
        },
      ],
    },
  )
  draft.node({ name: 'lower', children: [1] })
  draft.node({ name: 'upper', translation: [0, 1, 0] })
  draft.node({ name: 'bar', mesh: draft.mesh(primitive), skin: 0 })
  const down = (y) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -y, 0, 1]
  return draft
    .with({
      skins: [{ joints: [0, 1], inverseBindMatrices: draft.accessor('MAT4', [...down(0), ...down(1)]) }],
      materials: [{ doubleSided: true, pbrMetallicRoughness: { metallicFactor: 0 } }],
    })
    .animation('bend', [1, 'rotation', [0, 1], [0, 0, 0, 1, 0, 0, Math.SQRT1_2, Math.SQRT1_2]])
    .animation('flare', [2, 'weights', [0, 1], [0, 1]])
}
