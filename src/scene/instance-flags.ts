/** Bits of `Instances.flags`. An instance that is hidden or invalid has none. */
export const INSTANCE = {
  OPAQUE: 1,
  BLENDED: 2,
  CASTS: 4,
  RECEIVES: 8,
  /** Blended, and drawn by the glass pass. */
  REFRACTS: 16,
  /** In place of OPAQUE while a Tint fades it. */
  FADING: 32,
  /** In place of CASTS where it lets some light through. */
  DIMS: 64,
} as const
