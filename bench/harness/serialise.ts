const ARRAYS = {
  Uint8Array,
  Uint8ClampedArray,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
}

type Tagged = { $array: keyof typeof ARRAYS; base64: string } | { $number: string }

/** JSON that also keeps typed arrays, NaN and the infinities. */
export function stringify(value: unknown): string {
  return JSON.stringify(value, (_key, item: unknown) => {
    if (typeof item === 'number' && !Number.isFinite(item)) return { $number: String(item) }
    if (!ArrayBuffer.isView(item)) return item
    const bytes = new Uint8Array(item.buffer, item.byteOffset, item.byteLength)
    let text = ''
    for (let i = 0; i < bytes.length; i += 8192) text += String.fromCharCode(...bytes.subarray(i, i + 8192))
    return { $array: item.constructor.name, base64: btoa(text) }
  })
}

export function parse(text: string): unknown {
  return JSON.parse(text, (_key, item: Tagged | null) => {
    if (typeof item !== 'object' || item === null) return item
    if ('$number' in item) return Number(item.$number)
    if (!('$array' in item)) return item
    const binary = atob(item.base64)
    const bytes = new Uint8Array(binary.length)
    for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i)
    return new ARRAYS[item.$array](bytes.buffer)
  })
}
