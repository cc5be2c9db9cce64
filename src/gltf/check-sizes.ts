import type { GLTF } from '@gltf-transform/core'
import { describe } from '../base/describe.ts'
import { LIMITS } from '../base/limits.ts'

interface Span {
  buffer: number
  byteOffset?: number
  byteLength: number
}

interface Elements {
  bufferView?: number
  byteOffset?: number
}

const COMPONENT_BYTES: Record<number, number> = { 5120: 1, 5121: 1, 5122: 2, 5123: 2, 5125: 4, 5126: 4 }
const COMPONENTS: Record<string, number> = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT2: 4, MAT3: 9, MAT4: 16 }

/**
 * Throws unless everything that the file declares fits where it is said to lie, and within the limits. It reads the
 * JSON alone, so that a refusal comes before any buffer is fetched or allocated.
 */
export function checkSizes({ buffers = [], bufferViews = [], accessors = [] }: GLTF.IGLTF): void {
  const declared = budget('its buffers')
  buffers.forEach(({ byteLength }, index) => declared(whole(`buffers[${index}].byteLength`, byteLength)))

  const checkSpan = (place: string, { buffer, byteOffset = 0, byteLength }: Span): void => {
    const end = whole(`${place}.byteOffset`, byteOffset) + whole(`${place}.byteLength`, byteLength)
    checkFit(place, end, `buffers[${buffer}]`, buffers[buffer].byteLength)
  }
  const decompressed = budget('its compressed buffer views')
  bufferViews.forEach((view, index) => {
    const place = `bufferViews[${index}]`
    checkSpan(place, view)
    if (view.byteStride !== undefined) whole(`${place}.byteStride`, view.byteStride)
    // Some exporters write 0 for "tightly packed".
    if (view.byteStride === 0) delete view.byteStride
    const packed = view.extensions?.EXT_meshopt_compression as
      (Span & { count: number; byteStride: number }) | undefined
    if (!packed) return
    checkSpan(`${place}'s meshopt data`, packed)
    const bytes = whole(`${place}'s count`, packed.count) * whole(`${place}'s stride`, packed.byteStride)
    decompressed(bytes)
    checkFit(place, view.byteLength, 'its meshopt data', bytes)
  })

  const checkElements = (place: string, elements: Elements, count: number, bytes: number): void => {
    // Left out, a sparse part's offset would be taken from its accessor by the reader.
    elements.byteOffset = whole(`${place}.byteOffset`, elements.byteOffset ?? 0)
    if (elements.bufferView === undefined || count === 0) return
    const { byteLength, byteStride = bytes } = bufferViews[elements.bufferView]
    const end = elements.byteOffset + (count - 1) * byteStride + bytes
    checkFit(place, end, `bufferViews[${elements.bufferView}]`, byteLength)
  }
  const unpacked = budget('its accessors')
  accessors.forEach((accessor, index) => {
    const place = `accessors[${index}]`
    const components = known(`${place}.type`, COMPONENTS, accessor.type)
    const bytes = components * known(`${place}.componentType`, COMPONENT_BYTES, accessor.componentType)
    // Everything but indices ends up as 32-bit floats.
    unpacked(whole(`${place}.count`, accessor.count) * components * 4)
    checkElements(place, accessor, accessor.count, bytes)
    const { sparse } = accessor
    if (!sparse) return
    checkFit(`${place}.sparse`, whole(`${place}.sparse.count`, sparse.count) * bytes, place, accessor.count * bytes)
    const indexBytes = known(`${place}.sparse.indices.componentType`, COMPONENT_BYTES, sparse.indices?.componentType)
    checkElements(`${place}.sparse.indices`, sparse.indices, sparse.count, indexBytes)
    checkElements(`${place}.sparse.values`, sparse.values, sparse.count, bytes)
  })
}

/** Returns a function that adds bytes to a sum, and throws once the sum is over the limit. */
export function budget(what: string): (bytes: number) => void {
  let sum = 0
  return (bytes) => {
    sum += bytes
    if (sum > LIMITS.bufferBytes) {
      throw new Error(`${what} would take ${sum} bytes or more, over the limit of ${LIMITS.bufferBytes}.`)
    }
  }
}

function checkFit(inner: string, end: number, outer: string, length: number): void {
  if (end > length) throw new Error(`${inner} needs ${end} bytes of ${outer}, which has ${length}.`)
}

function whole(place: string, value: number): number {
  if (Number.isInteger(value) && value >= 0) return value
  throw new Error(`${place} must be a whole number, at least 0 (got ${describe(value)}).`)
}

function known(place: string, table: Record<string, number>, key: string | number): number {
  if (Object.hasOwn(table, key)) return table[key]
  throw new Error(`${place} must be one of ${Object.keys(table).join(', ')} (got ${describe(key)}).`)
}
