import type { Rect } from '../../src/gpu/device.ts'

/** One light's wish for room. */
export interface Claim {
  /** Texels along the side of each of its maps. */
  readonly wanted: number
  readonly count: number
  readonly importance: number
  /** What `shareAtlas` gave it. */
  granted: number
}

/** No light falls below one of these sizes until all the others are down to it. */
const FLOORS = [256, 64, 16]

/** Sets each claim's `granted` so that all fit an atlas of `side`², halving the least important first. Says whether all got their wish. */
export function shareAtlas(claims: readonly Claim[], side: number): boolean {
  let excess = -side * side
  for (let i = 0; i < claims.length; i++) {
    claims[i].granted = Math.min(claims[i].wanted, side)
    excess += areaOf(claims[i])
  }
  if (excess <= 0) return true
  for (let round = 0; round < FLOORS.length; round++) {
    while (excess > 0) {
      let least: Claim | undefined
      for (let i = 0; i < claims.length; i++) {
        const claim = claims[i]
        const reducible = claim.count > 0 && claim.granted > FLOORS[round]
        if (reducible && (!least || claim.importance <= least.importance)) least = claim
      }
      if (!least) break
      excess -= 0.75 * areaOf(least)
      least.granted = cellOf(least.granted) / 2
    }
  }
  return false
}

/**
 * Places square tiles, whose sizes are set, and returns the width and height that they take. Cells whose sides are powers of
 * two, laid largest first along a Z-curve, leave no holes.
 */
export function placeTiles(tiles: readonly Rect[]): [width: number, height: number] {
  let [used, width, height] = [0, 1, 1]
  for (const tile of tiles.toSorted((a, b) => b.width - a.width)) {
    const cell = cellOf(tile.width)
    tile.x = evenBits(used)
    tile.y = evenBits(used >> 1)
    used += cell * cell
    width = Math.max(width, tile.x + cell)
    height = Math.max(height, tile.y + cell)
  }
  return [width, height]
}

/** The power of two that holds a map of this size. */
export function cellOf(size: number): number {
  return 1 << (32 - Math.clz32(size - 1))
}

function areaOf(claim: Claim): number {
  return claim.count * cellOf(claim.granted) ** 2
}

function evenBits(code: number): number {
  let value = 0
  for (let bit = 0; bit < 15; bit++) value |= ((code >> (2 * bit)) & 1) << bit
  return value
}
