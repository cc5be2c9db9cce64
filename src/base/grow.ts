type Numbers = Float64Array | Float32Array | Int32Array | Uint32Array | Uint8Array

/** `array` if it has `length` elements already; if not, a copy with room for at least that many. */
export function grown<T extends Numbers>(array: T, length: number): T {
  if (array.length >= length) return array
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, Math.ceil(array.length * 1.5)))
  larger.set(array)
  return larger
}
