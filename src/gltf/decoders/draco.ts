// @ts-expect-error The package has no types. Despite its name, this build runs in browsers too.
import createDecoder from 'draco3dgltf/draco_decoder_gltf_nodejs.js'
import { LIMITS } from '../../base/limits.ts'
import { bytesOfDataUri } from '../data-uri.ts'

export interface DracoRequest {
  /** The decoder's WebAssembly, as a data URI. It is sent along so that the package holds it once for both threads. */
  wasm: string
  meshes: { bytes: Uint8Array; attributes: { id: number; componentType: number }[] }[]
}

export interface DracoMesh {
  vertices: number
  /** 32 bits each. */
  indices: Uint8Array<ArrayBuffer>
  attributes: Uint8Array<ArrayBuffer>[]
}

/** The part of Draco's interface that is used. */
interface Draco {
  Decoder: new () => Decoder
  Mesh: new () => Mesh
  HEAPU8: Uint8Array<ArrayBuffer>
  _malloc(bytes: number): number
  _free(address: number): void
  destroy(object: object): void
}

interface Mesh {
  num_points(): number
  num_faces(): number
}

interface Decoder {
  DecodeArrayToMesh(bytes: Uint8Array, length: number, mesh: Mesh): { ok(): boolean }
  GetAttributeByUniqueId(mesh: Mesh, id: number): { ptr: number; num_components(): number }
  GetTrianglesUInt32Array(mesh: Mesh, bytes: number, address: number): boolean
  GetAttributeDataArrayForAllPoints(
    mesh: Mesh,
    attribute: object,
    type: number,
    bytes: number,
    address: number,
  ): boolean
}

/** Per glTF component type, Draco's number for it and its size. */
const TYPES: Record<number, [type: number, bytes: number]> = {
  5120: [1, 1],
  5121: [2, 1],
  5122: [3, 2],
  5123: [4, 2],
  5125: [6, 4],
  5126: [9, 4],
}

let started: Promise<Draco> | undefined

export async function decodeDraco({ wasm, meshes }: DracoRequest): Promise<DracoMesh[]> {
  const create = createDecoder as (options: object) => Promise<Draco>
  const draco = await (started ??= create({ wasmBinary: bytesOfDataUri(wasm) }))
  let total = 0
  const copied = (bytes: number, write: (bytes: number, address: number) => boolean): Uint8Array<ArrayBuffer> => {
    if ((total += bytes) > LIMITS.bufferBytes) throw new Error(`Draco meshes of over ${LIMITS.bufferBytes} bytes`)
    const address = draco._malloc(bytes)
    const data = write(bytes, address) && draco.HEAPU8.slice(address, address + bytes)
    draco._free(address)
    if (!data) throw new Error('a Draco attribute does not fit its accessor')
    return data
  }

  return meshes.map(({ bytes, attributes }) => {
    const [decoder, mesh] = [new draco.Decoder(), new draco.Mesh()]
    try {
      if (!decoder.DecodeArrayToMesh(bytes, bytes.length, mesh).ok()) throw new Error('a Draco mesh cannot be decoded')
      const vertices = mesh.num_points()
      return {
        vertices,
        indices: copied(mesh.num_faces() * 12, (...place) => decoder.GetTrianglesUInt32Array(mesh, ...place)),
        attributes: attributes.map(({ id, componentType }) => {
          const attribute = decoder.GetAttributeByUniqueId(mesh, id)
          if (!attribute.ptr) throw new Error(`a Draco mesh has no attribute ${id}`)
          const [type, size] = TYPES[componentType]
          return copied(vertices * attribute.num_components() * size, (...place) =>
            decoder.GetAttributeDataArrayForAllPoints(mesh, attribute, type, ...place),
          )
        }),
      }
    } finally {
      draco.destroy(mesh)
      draco.destroy(decoder)
    }
  })
}
