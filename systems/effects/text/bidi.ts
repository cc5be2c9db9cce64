// The implicit part of Unicode's bidirectional algorithm (UAX 9), whose rules the comments name. It works in place.

import { BIDI } from './characters.ts'

const { NEUTRAL, LEFT, RIGHT, DIGIT, SEPARATOR, TERMINATOR } = BIDI

/** Turns the first `count` classes of a paragraph into embedding levels, odd for right to left. Returns the paragraph's own. */
export function resolveLevels(classes: Uint8Array, count: number): number {
  // P2: the first letter decides.
  let base: number = NEUTRAL
  for (let i = 0; i < count && base === NEUTRAL; i++) if (classes[i] === LEFT || classes[i] === RIGHT) base = classes[i]
  base ||= LEFT

  resolveNumbers(classes, count, base)
  // N1 and N2: neutrals go with their two neighbours if those agree, and else with the paragraph.
  for (let first = 0, before = base; first < count; first++) {
    let end = first
    while (end < count && classes[end] === NEUTRAL) end++
    const after = end === count ? base : classes[end] === LEFT ? LEFT : RIGHT
    classes.fill(before === after ? after : base, first, end)
    before = after
    first = end
  }
  // I1 and I2.
  for (let i = 0; i < count; i++) classes[i] = classes[i] === RIGHT ? 1 : classes[i] === LEFT && base === LEFT ? 0 : 2
  return base === RIGHT ? 1 : 0
}

function resolveNumbers(classes: Uint8Array, count: number, base: number): void {
  // W4 and W5: a separator between digits, and signs such as % next to them, are part of the number.
  for (let i = 1; i < count; i++) {
    const between = classes[i] === SEPARATOR && i + 1 < count && classes[i + 1] === DIGIT
    if (classes[i - 1] === DIGIT && (between || classes[i] === TERMINATOR)) classes[i] = DIGIT
  }
  for (let i = count - 2; i >= 0; i--) if (classes[i] === TERMINATOR && classes[i + 1] === DIGIT) classes[i] = DIGIT
  // W6 and W7: the other signs are neutral, and a number in left-to-right text is just more of it.
  for (let i = 0, letter = base; i < count; i++) {
    if (classes[i] === LEFT || classes[i] === RIGHT) letter = classes[i]
    else if (classes[i] !== DIGIT) classes[i] = NEUTRAL
    else if (letter === LEFT) classes[i] = LEFT
  }
}

/** L2: writes the indices from `first` up to `end` to that span of `order`, as they stand from left to right. */
export function reorder(levels: Uint8Array, first: number, end: number, order: Uint32Array): void {
  for (let i = first; i < end; i++) order[i] = i
  for (let level = 2; level > 0; level--) {
    for (let start = first, stop = first; start < end; start = ++stop) {
      while (stop < end && levels[order[stop]] >= level) stop++
      for (let left = start, right = stop - 1; left < right; left++, right--) {
        const index = order[left]
        order[left] = order[right]
        order[right] = index
      }
    }
  }
}
