import { TILE, TILES_PER_ROW } from '../layout.ts'
import { VALUES } from './irradiance.ts'
import { NORMAL_OF_TEXEL } from './tile-directions.ts'

const floats = new Float32Array(VALUES)
const bits = new Int32Array(floats.buffer)
/** A float that is scaled by this has a half's exponent, which serves for subnormal halves too. */
const HALF_SCALE = 2 ** -112

/** Whole rows of tiles, for so many slots. */
export function createTiles(slots: number): Uint16Array {
  return new Uint16Array(Math.ceil(slots / TILES_PER_ROW) * TILES_PER_ROW * TILE * TILE * 4)
}

/** Writes a probe's values, none of which is negative, as half floats. */
export function writeTile(tiles: Uint16Array, slot: number, values: Float64Array, isNew: boolean): void {
  for (let i = 0; i < VALUES; i++) floats[i] = (values[i] < 60000 ? values[i] : 60000) * HALF_SCALE
  for (let i = 0; i < VALUES; i++) bits[i] = (bits[i] + 0x1000) >> 13
  // The sign must survive a GPU that flushes small halves to zero.
  for (let i = 3; i < VALUES && isNew; i += 4) bits[i] = Math.max(bits[i], 0x400) | 0x8000
  const corner = (Math.floor(slot / TILES_PER_ROW) * TILES_PER_ROW * TILE + (slot % TILES_PER_ROW)) * TILE
  for (let row = 0, texel = 0; row < TILE; row++) {
    for (let at = (corner + row * TILES_PER_ROW * TILE) * 4, end = at + TILE * 4; at < end; at += 4, texel++) {
      for (let c = 0; c < 4; c++) tiles[at + c] = bits[NORMAL_OF_TEXEL[texel] * 4 + c]
    }
  }
}
