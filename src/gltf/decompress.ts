import type { GLTF } from '@gltf-transform/core'
import { messageOf } from '../base/describe.ts'
import { backgroundJob } from '../base/worker.ts'
import { checkSizes } from './check-sizes.ts'
import type { DracoMesh, DracoRequest } from './decoders/draco.ts'
import type { MeshoptView } from './decoders/meshopt.ts'
import type { Resources } from './resources.ts'

type Files = Resources['bytes']
type Span = Pick<GLTF.IBufferView, 'buffer' | 'byteOffset' | 'byteLength'>

const MESHOPT = 'EXT_meshopt_compression'
const DRACO = 'KHR_draco_mesh_compression'

const meshopt = backgroundJob<MeshoptView[], Uint8Array<ArrayBuffer>[]>({
  worker: () => import('./decoders/meshopt.worker.ts?worker&inline'),
  local: async () => (await fetchDecoder('meshopt', import('./decoders/meshopt.ts'))).decodeMeshopt,
})

const draco = backgroundJob<DracoRequest, DracoMesh[]>({
  worker: () => import('./decoders/draco.worker.ts?worker&inline'),
  local: async () => (await fetchDecoder('Draco', import('./decoders/draco.ts'))).decodeDraco,
})

class MissingDecoder extends Error {}

/** A decoder's module, or an error that says which one did not arrive. */
export function fetchDecoder<T>(name: string, module: Promise<T>): Promise<T> {
  return module.catch((error: unknown) => {
    throw new MissingDecoder(`the ${name} decoder could not be loaded (${messageOf(error)}).`, { cause: error })
  })
}

/** The error for data that a decoder or the reader could not make sense of. */
export function damaged(error: unknown): Error {
  if (error instanceof MissingDecoder) return error
  return new Error(`its data is damaged (${messageOf(error)}).`, { cause: error })
}

/** Decodes meshopt and Draco data in workers, and rewrites the file as if it had never been compressed. */
export async function decompress(json: GLTF.IGLTF, files: Files): Promise<void> {
  try {
    if (json.extensionsUsed?.includes(MESHOPT)) await decompressViews(json, files)
    if (json.extensionsUsed?.includes(DRACO)) await decompressMeshes(json, files)
  } catch (error) {
    throw damaged(error)
  }
}

async function decompressViews(json: GLTF.IGLTF, files: Files): Promise<void> {
  const views = (json.bufferViews ?? []).filter((view) => view.extensions?.[MESHOPT])
  const packed = views.map((view) => {
    const { count, byteStride, mode, filter, ...span } = view.extensions?.[MESHOPT] as Span & MeshoptView
    return { count, byteStride, mode, filter, bytes: copyOf(json, files, span) }
  })
  const plain = await meshopt(
    packed,
    packed.map(({ bytes }) => bytes.buffer),
  )
  views.forEach((view, i) => Object.assign(view, store(json, files, plain[i]), { extensions: undefined }))
}

async function decompressMeshes(json: GLTF.IGLTF, files: Files): Promise<void> {
  const { wasm } = await fetchDecoder('Draco', import('./decoders/draco-wasm.ts'))
  const { accessors = [], bufferViews = [] } = json
  // Primitives that differ only in their material name the same data.
  const distinct = new Map<string, { view: number; indices?: number; attributes: [accessor: number, id: number][] }>()
  for (const primitive of (json.meshes ?? []).flatMap(({ primitives = [] }) => primitives)) {
    const packed = primitive.extensions?.[DRACO] as { bufferView: number; attributes: object } | undefined
    if (!packed) continue
    const named = Object.entries(packed.attributes).filter(([name]) => name in primitive.attributes)
    const attributes = named.map(([name, id]): [number, number] => [primitive.attributes[name], Number(id)])
    const mesh = { view: packed.bufferView, indices: primitive.indices, attributes }
    distinct.set(JSON.stringify(mesh), mesh)
  }
  const meshes = [...distinct.values()].map(({ view, attributes }) => ({
    bytes: copyOf(json, files, bufferViews[view]),
    attributes: attributes.map(([accessor, id]) => ({ id, componentType: accessors[accessor].componentType })),
  }))
  const decoded = await draco(
    { wasm, meshes },
    meshes.map(({ bytes }) => bytes.buffer),
  )

  const fill = (accessor: number, data: Uint8Array<ArrayBuffer>, fields: Partial<GLTF.IAccessor>): void => {
    const bufferView = bufferViews.push(store(json, files, data)) - 1
    Object.assign(accessors[accessor], { bufferView, byteOffset: 0, ...fields })
  }
  ;[...distinct.values()].forEach(({ indices, attributes }, i) => {
    const mesh = decoded[i]
    attributes.forEach(([accessor], k) => fill(accessor, mesh.attributes[k], { count: mesh.vertices }))
    if (indices !== undefined) fill(indices, mesh.indices, { componentType: 5125, count: mesh.indices.length / 4 })
  })
  checkSizes(json)
}

/** A copy, since a worker is sent the whole buffer behind a view. */
function copyOf(json: GLTF.IGLTF, files: Files, { buffer, byteOffset = 0, byteLength }: Span): Uint8Array<ArrayBuffer> {
  return files[json.buffers?.[buffer].uri as string].slice(byteOffset, byteOffset + byteLength)
}

function store(json: GLTF.IGLTF, files: Files, data: Uint8Array<ArrayBuffer>): Span {
  const buffers = (json.buffers ??= [])
  const uri = `buffer ${buffers.length}`
  files[uri] = data
  return { buffer: buffers.push({ uri, byteLength: data.length }) - 1, byteOffset: 0, byteLength: data.length }
}
