/** How probes are laid out, which the solver and the shaders agree on. */

/** Probes along one side of a level's lattice. */
export const SIDE = 64
export const MAX_LEVELS = 8
/** Probes stand this share of a cell off round coordinates, where floors and walls tend to be. */
export const LATTICE_SHIFT = 0.2

/** A probe's irradiance is an octahedral map this many texels wide, whose outer texels lie on the map's edge. */
export const TILE = 7
export const TILES_PER_ROW = 128
/** The shader knows a probe by its slot. Slot 0 is no probe, and this one stands for all that give no light. */
export const UNLIT_SLOT = 1

/**
 * The table has 16 bytes a texel, and three parts: a 16-bit number for each cell of each level; for each such number,
 * the probes at the cell's eight corners; and for each probe, four planes.
 */
export const TABLE_WIDTH = 1024
export const MAX_CELLS = 0x10000
export const CORNERS_ROW = (MAX_LEVELS * SIDE ** 3) / 8 / TABLE_WIDTH
export const PLANES_ROW = CORNERS_ROW + MAX_CELLS / TABLE_WIDTH
/** A plane is four bytes: a normal of this length, each part plus 128, and then a signed offset. */
export const PLANE_NORMAL_STEPS = 127
/** The offset's steps in one cell. */
export const PLANE_OFFSET_STEPS = 60
/** A probe has its full weight from this many cells inside its planes. */
export const PLANE_RAMP = 0.1

export interface Quality {
  /** The most probes, a multiple of `TABLE_WIDTH`. */
  readonly capacity: number
  /** A probe's rays in each bin of directions. */
  readonly raysPerBin: number
  /** The most rays that a probe in view adds, in the bins where its light is noisy. */
  readonly extraRays: number
  /** A factor on the finest spacing. */
  readonly coarseness: number
}

export const QUALITIES = {
  low: { capacity: 12 * 1024, raysPerBin: 2, extraRays: 128, coarseness: 2 },
  medium: { capacity: 24 * 1024, raysPerBin: 2, extraRays: 256, coarseness: 1 },
  high: { capacity: 40 * 1024, raysPerBin: 5, extraRays: 768, coarseness: 0.75 },
} as const satisfies Record<string, Quality>
