import type { World } from 'bitecs'
import { SMALLEST_SCALE } from '../../src/assets/animation/clip.ts'
import type { Tables } from '../../src/components/tables.ts'
import { PLACES, type RestPose } from './rest-pose.ts'
import type { Voice } from './voice.ts'

const BITS = { position: 1, rotation: 2, scale: 4, weights: 8, property: 0 }

/**
 * What the voices have tracks for, along with what `earlier` lists. Each entry is 16 × a stretch of the pose, plus the
 * bits of its parts.
 */
export function channelsOf(voices: readonly Voice[], { nodes }: RestPose, earlier: readonly number[] = []): number[] {
  const bits = new Map(earlier.map((channel) => [channel >> 4, channel & 15]))
  for (const { bindings } of voices) {
    for (const { tracks } of bindings) {
      for (const { node, path } of tracks) {
        const stretch = path === 'property' ? nodes.length + node : node
        bits.set(stretch, (bits.get(stretch) ?? 0) | BITS[path])
      }
    }
  }
  return Array.from(bits, ([stretch, parts]) => (stretch << 4) | parts).sort((a, b) => a - b)
}

/** Copies those channels of a pose to the components. The rest is the game's to move. */
export function writeChannels(
  { world, tables }: { readonly world: World; readonly tables: Tables },
  entities: readonly number[],
  channels: readonly number[],
  { starts, nodes, properties }: RestPose,
  values: Float64Array,
): void {
  const { Transform, Morph } = tables
  const { x, y, z, qx, qy, qz, qw, sx, sy, sz } = Transform.store
  for (let i = 0; i < channels.length; i++) {
    const channel = channels[i]
    const stretch = channel >> 4
    const at = starts[stretch]
    if (stretch >= nodes.length) {
      properties[stretch - nodes.length].write(world, entities, values, at)
      continue
    }
    const e = entities[stretch]
    if (e === 0) continue
    if (channel & BITS.position) {
      x[e] = values[at]
      y[e] = values[at + 1]
      z[e] = values[at + 2]
    }
    if (channel & BITS.rotation) {
      qx[e] = values[at + 3]
      qy[e] = values[at + 4]
      qz[e] = values[at + 5]
      qw[e] = values[at + 6]
    }
    if (channel & BITS.scale) {
      // Choosing between a value and an imported constant with `||` would box the value.
      for (let k = at + 7; k < at + 10; k++) if (!values[k]) values[k] = SMALLEST_SCALE
      sx[e] = values[at + 7]
      sy[e] = values[at + 8]
      sz[e] = values[at + 9]
    }
    const weights = channel & BITS.weights && Morph.has(e) ? Morph.store.weights[e] : null
    const first = at + PLACES.weights
    for (let k = first; weights && k < starts[stretch + 1]; k++) weights[k - first] = values[k]
  }
}
