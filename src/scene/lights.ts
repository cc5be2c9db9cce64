/** A light that reaches the camera's view, in absolute world coordinates. */
export class Light {
  entity = 0
  type: 'directional' | 'spot' | 'point' = 'directional'
  readonly position = new Float64Array(3)
  /** The unit vector along which it shines. */
  readonly direction = new Float64Array(3)
  /** Its colour times its intensity. */
  readonly color = new Float64Array(3)
  /** Metres beyond which it gives nothing. It is finite, except for a directional light. */
  range = Infinity
  innerAngle = 0
  outerAngle = 0
  /** What shading passes to `shadowVisibility`, or −1 if it has no shadow. The shadow pass sets it. */
  shadow = -1
}

/** The first `count` are in use: the directional ones, and then the spot and point lights. */
export class Lights {
  readonly list: Light[] = []
  count = 0
  directionalCount = 0
}
