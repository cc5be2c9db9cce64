/** Doubles the numbers, and says whether it had a document to see. */
export function doubling(numbers) {
  if (numbers.length === 0) throw new RangeError('nothing to double')
  return { doubled: numbers.map((n) => 2 * n), onPage: typeof document === 'object' }
}
