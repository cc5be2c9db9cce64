import { MAX_DEPTH, type Tree } from './build-tree.ts'
import type { Ray } from './ray.ts'

/** Stands for a direction's zero, whose inverse would make NaNs. */
const TINY = 1e-100

/** Leads a ray through a tree, near leaves first. A subclass says what a leaf holds. */
export abstract class Bvh {
  readonly tree: Tree
  private readonly pending = new Int32Array(MAX_DEPTH)
  private readonly entries = new Float64Array(MAX_DEPTH)

  constructor(tree: Tree) {
    this.tree = tree
  }

  /** Tests the ray against places `first` to `end` of `tree.order`. On a hit it lowers `ray.far` and returns true. */
  protected abstract hitLeaf(ray: Ray, first: number, end: number, anyHit: boolean): boolean

  protected search(ray: Ray, anyHit: boolean): boolean {
    const { bounds, links } = this.tree
    if (links.length === 0) return false
    const { pending, entries } = this
    const { origin, direction, near } = ray
    const x = origin[0]
    const y = origin[1]
    const z = origin[2]
    const perX = 1 / (direction[0] || TINY)
    const perY = 1 / (direction[1] || TINY)
    const perZ = 1 / (direction[2] || TINY)
    // Which of a box's six numbers the ray meets on its way in, and on its way out.
    const inX = perX < 0 ? 3 : 0
    const inY = perY < 0 ? 4 : 1
    const inZ = perZ < 0 ? 5 : 2
    const outX = 3 - inX
    const outY = 5 - inY
    const outZ = 7 - inZ
    let far = ray.far
    let found = false
    let depth = 0
    let node = 0
    for (;;) {
      const link = links[node * 2]
      const count = links[node * 2 + 1]
      node = -1
      if (count === 0) {
        let nearest = 0
        for (let child = link; child < link + 2; child++) {
          const at = child * 6
          let enter = (bounds[at + inX] - x) * perX
          let leave = (bounds[at + outX] - x) * perX
          let t = (bounds[at + inY] - y) * perY
          if (t > enter) enter = t
          t = (bounds[at + outY] - y) * perY
          if (t < leave) leave = t
          t = (bounds[at + inZ] - z) * perZ
          if (t > enter) enter = t
          t = (bounds[at + outZ] - z) * perZ
          if (t < leave) leave = t
          if (!(enter <= leave && enter <= far && leave >= near)) continue
          if (node < 0) {
            node = child
            nearest = enter
          } else if (enter < nearest) {
            pending[depth] = node
            entries[depth++] = nearest
            node = child
          } else {
            pending[depth] = child
            entries[depth++] = enter
          }
        }
      } else if (this.hitLeaf(ray, link, link + count, anyHit)) {
        if (anyHit) return true
        found = true
        far = ray.far
      }
      while (node < 0) {
        if (depth === 0) return found
        if (entries[--depth] <= far) node = pending[depth]
      }
    }
  }
}
