import type { ReferenceLayout } from '../../src/components/multiview.ts'

/** Fills `drawn` with the views that a fixed layout draws, in rising order and without repeats. */
export function fixedLayout(drawn: number[], layout: Exclude<ReferenceLayout, 'auto'>, views: number): void {
  const last = views - 1
  const inset = Math.round(last / 7)
  let count = 0
  for (let view = 0; view < views; view++) {
    const end = view === 0 || view === last
    const center = view === last >> 1
    const chosen =
      typeof layout !== 'string'
        ? layout.includes(view)
        : layout === 'all' ||
          (layout === 'center' && center) ||
          (layout === 'ends' && end) ||
          (layout === 'quality' && (end || center)) ||
          (layout === 'mixed' && (view === inset || view === last - inset))
    if (chosen) drawn[count++] = view
  }
  drawn.length = count
}

/** Fills `drawn` with `count` evenly spread views, both ends among them. */
export function evenLayout(drawn: number[], count: number, views: number): void {
  const gaps = count - 1
  drawn[0] = 0
  for (let i = 1; i <= gaps; i++) drawn[i] = Math.ceil((i * (views - 1)) / gaps - 0.5)
  drawn.length = count
}

/** Drops from `drawn` the references that the views from `first` to `last` are not made from. */
export function keepNeeded(drawn: number[], first: number, last: number): void {
  let from = 0
  let to = drawn.length - 1
  while (from < to && drawn[from + 1] <= first) from++
  while (to > from && drawn[to - 1] >= last) to--
  for (let i = from; i <= to; i++) drawn[i - from] = drawn[i]
  drawn.length = to - from + 1
}
