import { MeshoptDecoder } from 'meshoptimizer/decoder'

/** A compressed buffer view. */
export interface MeshoptView {
  bytes: Uint8Array
  count: number
  byteStride: number
  mode: string
  filter?: string
}

export async function decodeMeshopt(views: MeshoptView[]): Promise<Uint8Array<ArrayBuffer>[]> {
  await MeshoptDecoder.ready
  return views.map(({ bytes, count, byteStride, mode, filter }) => {
    const plain = new Uint8Array(count * byteStride)
    MeshoptDecoder.decodeGltfBuffer(plain, count, byteStride, bytes, mode, filter)
    return plain
  })
}
