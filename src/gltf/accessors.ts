import type { Accessor } from '@gltf-transform/core'

/** Per component type, the stored integer that means 1. */
const FULL_SCALE: Record<number, number> = { 5120: 127, 5121: 255, 5122: 32_767, 5123: 65_535 }

const converted = new WeakMap<Accessor, Float32Array>()

/** An accessor's values, whatever they are stored as. Everything that reads one accessor gets the same array. */
export function floatsOf(accessor: Accessor): Float32Array {
  const stored = accessor.getArray() ?? []
  if (stored instanceof Float32Array) return stored
  let floats = converted.get(accessor)
  if (!floats) {
    floats = new Float32Array(stored as ArrayLike<number>)
    const scale = accessor.getNormalized() && FULL_SCALE[accessor.getComponentType()]
    for (let i = 0; scale && i < floats.length; i++) floats[i] = Math.max(floats[i] / scale, -1)
    converted.set(accessor, floats)
  }
  return floats
}

export function allFinite(values: Float32Array): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false
  return true
}
