/** Bits of `Instances.flags`. An instance that is hidden or invalid has none. */
export const INSTANCE = { OPAQUE: 1, BLENDED: 2, CASTS: 4, RECEIVES: 8, REFRACTS: 16 } as const
