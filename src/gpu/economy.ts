/** The limits that a renderer sets itself when memory runs short. They only ever fall. */
export class Economy {
  antialias = true
  /** A factor on every camera's `renderScale`. */
  renderScale = 1
  /** The longest side of the shadow atlas, and of a material's texture. */
  shadowSide = Infinity
  textureSide = Infinity
}
