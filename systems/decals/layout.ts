// What a camera's decals put in the corner of the atlas, for shading to read: the grid's cells, then a record for each
// decal, then the cells' lists. Texels are half floats, which hold whole numbers exactly up to 2,048.

export const MOST_DECALS = 2048
/** Cells across, up and in depth, unless the lists would overflow. */
export const GRID = [32, 16, 12] as const

const TABLE_SIDE = 256
const RECORD_TEXELS = 10
const FIRST_RECORD = GRID[0] * GRID[1] * GRID[2]

/** The shader has these too. */
export const TABLE = {
  DECAL_TABLE_SIDE: TABLE_SIDE,
  DECAL_RECORD_TEXELS: RECORD_TEXELS,
  DECAL_FIRST_RECORD: FIRST_RECORD,
  /** What a position loses by rounding is stored times this, to keep it clear of the numbers that a GPU may flush to 0. */
  DECAL_LOW_SCALE: 1024,
} as const

/** The floats of a record. */
export const RECORD = {
  /** The centre, about the camera, rounded; then what that lost. Their fourth channels are the cosines of the fade. */
  HIGH: 0,
  LOW: 4,
  /** Three rows of `boxFromWorld`. Their fourth channels hold the layers, 11 bits each. */
  AXES: 8,
  COLOR: 20,
  /** Its fourth channel is the roughness, or −1. */
  EMISSIVE: 24,
  /** The image's corner and size in the atlas; the texture's offset and scale; its block's side, and 1 for `'nearest'`. */
  IMAGE: 28,
  REGION: 32,
  SAMPLING: 36,
  FLOATS: 4 * RECORD_TEXELS,
} as const
