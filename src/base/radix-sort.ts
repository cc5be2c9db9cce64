import { grown } from './grow.ts'

const starts = new Uint32Array(257)
let spare = new Uint32Array(0)

/** Sorts the first `count` of `indices` by their `keys`, rising. Equal keys keep their order. */
export function radixSort(indices: Uint32Array, count: number, keys: Uint32Array): void {
  let differing = 0
  for (let i = 1; i < count; i++) differing |= keys[indices[i]] ^ keys[indices[0]]
  spare = grown(spare, count)
  for (let shift = 0; shift < 32; shift += 8) {
    if (((differing >>> shift) & 255) === 0) continue
    starts.fill(0)
    for (let i = 0; i < count; i++) starts[((keys[indices[i]] >>> shift) & 255) + 1]++
    for (let digit = 1; digit < 256; digit++) starts[digit] += starts[digit - 1]
    for (let i = 0; i < count; i++) spare[starts[(keys[indices[i]] >>> shift) & 255]++] = indices[i]
    for (let i = 0; i < count; i++) indices[i] = spare[i]
  }
}
