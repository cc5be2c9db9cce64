import { describe } from '../base/describe.ts'
import { fileError, type SourceFile } from '../assets/read-source.ts'

/** A field of a tensor file. `bytes` is a view of the file. */
export interface Tensor {
  readonly type: number
  readonly shape: readonly number[]
  readonly bytes: DataView
}

export const UINT8 = 1
export const FLOAT32 = 10

const MAGIC = 'tensor_file\0'
/** By type: unsigned and signed integers of 8 to 64 bits, then floats of 16 to 64. */
const BYTES_PER_ITEM = [0, 1, 1, 2, 2, 4, 4, 8, 8, 2, 4, 8]

/**
 * Reads the little-endian container of the RGL material database: 12 bytes of magic, a version of two bytes and a 32-bit
 * count of fields. Each field has a name with a 16-bit length, a 16-bit rank, a type byte, a 64-bit offset and 64-bit sizes.
 */
export function readTensorFile({ name, bytes }: SourceFile): Map<string, Tensor> {
  let at = 0
  const view = (start: number, length: number): DataView => new DataView(bytes.buffer, bytes.byteOffset + start, length)
  const take = (length: number): DataView => {
    if (at + length > bytes.length) throw fileError(name, 'the file ends inside its header. Was it cut short?')
    return view((at += length) - length, length)
  }
  const text = (length: number): string => new TextDecoder().decode(take(length))
  const size = (): number => Number(take(8).getBigUint64(0, true))

  if (bytes.length < MAGIC.length || text(MAGIC.length) !== MAGIC) {
    throw fileError(name, "this is not an RGL .bsdf file: it does not begin with 'tensor_file'.")
  }
  const [major, minor] = [take(1).getUint8(0), take(1).getUint8(0)]
  if (major !== 1) throw fileError(name, `the file has version ${major}.${minor}, and only version 1 can be read.`)

  const tensors = new Map<string, Tensor>()
  for (let left = take(4).getUint32(0, true); left > 0; left--) {
    const field = text(take(2).getUint16(0, true))
    const rank = take(2).getUint16(0, true)
    const type = take(1).getUint8(0)
    const offset = size()
    const shape = Array.from({ length: rank }, size)
    if (!BYTES_PER_ITEM[type]) throw fileError(name, `the field ${describe(field)} has the unknown type ${type}.`)
    const length = shape.reduce((product, side) => product * side, BYTES_PER_ITEM[type])
    if (!(offset + length <= bytes.length)) {
      throw fileError(name, `the field ${describe(field)} reaches past the end of the file. Was it cut short?`)
    }
    tensors.set(field, { type, shape, bytes: view(offset, length) })
  }
  return tensors
}
