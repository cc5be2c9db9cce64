import { mat4 } from 'gl-matrix'
import { blockLayout, type UniformBlock } from '../gpu/block.ts'
import type { Format } from '../gpu/formats.ts'
import type { Rect } from '../gpu/rect.ts'
import type { RenderTarget } from '../gpu/target.ts'

/** What a mesh pass needs to know of a view. "World" is world axes about the origin. A camera's clip space is reversed here. */
export const viewLayout = blockLayout('view', {
  clipFromWorld: 'mat4',
  viewFromWorld: 'mat4',
  clipFromView: 'mat4',
  viewFromClip: 'mat4',
  /** The eye's position and 1, or for an orthographic view the direction towards it and 0. */
  eye: 'vec4',
  originHigh: 'vec3',
  originLow: 'vec3',
  size: 'vec2',
  /** The clip-space z over w of the far plane. In a reversed view the near plane's is 1. */
  farClip: 'float',
})

export type ViewBlock = UniformBlock<typeof viewLayout.members>

const clipFromView = new Float64Array(16)
const product = new Float64Array(16)

/**
 * One picture's projection: a camera's, one of a multiview rig's, or a light's.
 * Its "world" has the world's axes but starts at `origin`, so that 32-bit floats hold it wherever the game is.
 */
export class View {
  /** Its place in a multiview camera's row, from the left. */
  index = 0
  width = 1
  height = 1
  /** Where its finished picture goes. Null is the canvas. */
  target: RenderTarget | null = null
  readonly rect: Rect = { x: 0, y: 0, width: 1, height: 1 }
  readonly origin = new Float64Array(3)
  readonly viewFromWorld = identity()
  readonly clipFromView = identity()
  /** These follow from the two above, through `update`. */
  readonly worldFromView = identity()
  readonly clipFromWorld = identity()
  readonly viewFromClip = identity()

  update(): void {
    mat4.multiply(this.clipFromWorld, this.clipFromView, this.viewFromWorld)
    mat4.invert(this.viewFromClip, this.clipFromView)
    mat4.invert(this.worldFromView, this.viewFromWorld)
  }

  /** With a `depthFormat`, depth is reversed to suit a buffer of that format. The view's own matrices never are. */
  writeTo(block: ViewBlock, depthFormat?: Format): void {
    const { values } = block
    const farClip = !depthFormat ? 1 : depthFormat === 'depth32f' ? 0 : -1
    clipFromView.set(this.clipFromView)
    // In doubles, as the two terms all but cancel far away.
    for (let z = 2; depthFormat && z < 16; z += 4)
      clipFromView[z] = farClip === 0 ? (clipFromView[z + 1] - clipFromView[z]) / 2 : -clipFromView[z]
    values.farClip[0] = farClip
    values.clipFromView.set(clipFromView)
    values.clipFromWorld.set(mat4.multiply(product, clipFromView, this.viewFromWorld))
    values.viewFromWorld.set(this.viewFromWorld)
    mat4.invert(product, clipFromView)
    values.viewFromClip.set(product)
    const perspective = this.clipFromView[15] === 0
    for (let i = 0; i < 3; i++) {
      values.eye[i] = this.worldFromView[(perspective ? 12 : 8) + i]
      values.originHigh[i] = this.origin[i]
      values.originLow[i] = this.origin[i] - values.originHigh[i]
    }
    values.eye[3] = perspective ? 1 : 0
    values.size[0] = this.width
    values.size[1] = this.height
    block.commit()
  }
}

export function identity(): Float64Array {
  return mat4.identity(new Float64Array(16)) as Float64Array
}
