import { mat4, vec3 } from 'gl-matrix'
import type { RenderTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import { blockLayout, type UniformBlock } from '../../src/gpu/block.ts'
import type { Context } from '../../src/runtime/system.ts'
import { identity, type View } from '../../src/view/view.ts'
import { CubeCapture } from './cube-capture.ts'
import { DepthPyramid } from './depth-pyramid.ts'
import { createKeep } from './keep.ts'

/** A ray visits up to `cells` of the picture's depth pyramid, and then takes `steps` through the cube. */
export const QUALITIES = {
  low: { cubeSize: 128, facesPerFrame: 1, cells: 32, steps: 8, pictureRows: 360 },
  medium: { cubeSize: 256, facesPerFrame: 1, cells: 64, steps: 16, pictureRows: 720 },
  high: { cubeSize: 512, facesPerFrame: 2, cells: 128, steps: 32, pictureRows: 1440 },
}

export const mirrorLayout = blockLayout('reflections', {
  clipFromPicture: 'mat4',
  /** The view's origin from the cube's. */
  cubeOffset: 'vec3',
  /** Each capture's texels in a metre, a metre away. */
  cubeTexels: 'float',
  pictureSize: 'vec2',
  depthPerRange: 'vec2',
  pictureTexels: 'float',
  strength: 'float',
})

/** After a change the picture is kept this many times, so that reflections come to show in each other. */
const ECHOES = 2
const shift = new Float64Array(3)
const clipFromShifted = new Float64Array(16)

/** What one camera's reflections are looked up in: a cube around it, and its own last picture. */
export class Mirror {
  readonly cube: CubeCapture
  picture: GpuTexture | null = null
  depths: DepthPyramid | null = null

  private target: RenderTarget | null = null
  /** Of the kept picture. */
  private readonly clipFromWorld = identity()
  private readonly origin = new Float64Array(3)
  private texels = 0
  private echoes = 0
  private stale = true
  private seenCubes = 0
  private readonly place = new Float64Array(3)
  private layers = 0

  constructor(
    private readonly context: Context,
    readonly entity: number,
    readonly quality: (typeof QUALITIES)['low'],
  ) {
    this.cube = new CubeCapture(context, quality.cubeSize)
  }

  /** In the 'frame' stage: has the cube drawn anew if the scene has changed or the camera has moved. */
  capture(sceneChanged: boolean): void {
    const { context, entity, cube } = this
    const layers = context.tables.Camera.store.layers[entity]
    context.frame.transforms.positionOf(entity, shift)
    this.stale ||= sceneChanged || layers !== this.layers || !vec3.exactEquals(shift, this.place)
    if (sceneChanged) this.echoes = ECHOES
    if (this.stale && (!cube.busy || context.frame.blocking)) {
      this.stale = false
      this.layers = layers
      this.place.set(shift)
      cube.begin(entity)
    }
    cube.advance(this.quality.facesPerFrame)
    if (cube.busy || this.stale) context.unfinished()
  }

  /** In the 'camera' stage: fills the block in, and says whether there is a new cube. */
  lookFrom(block: UniformBlock<typeof mirrorLayout.members>): boolean {
    const { frame, programs } = this.context
    const { camera } = frame
    const { values } = block
    const { cube } = this
    const { origin } = camera.center
    // Meshes whose programs were still being linked are missing from what was just drawn.
    this.stale ||= programs.incomplete
    // With several views, one picture would favour one of them, and they would depend on the frame before.
    const single = camera.viewCount === 1 && !camera.synthesised
    if (single) this.fitPicture(camera.views[0])
    else this.texels = 0
    vec3.subtract(shift, origin, this.origin)
    values.clipFromPicture.set(mat4.translate(clipFromShifted, this.clipFromWorld, shift))
    if (this.texels === 0) values.clipFromPicture.fill(0)
    if (this.depths) values.depthPerRange.set(this.depths.depthPerRange)
    values.pictureSize[0] = this.picture?.width ?? 0
    values.pictureSize[1] = this.picture?.height ?? 0
    values.pictureTexels[0] = this.texels
    vec3.subtract(values.cubeOffset, origin, cube.shown.origin)
    values.cubeTexels[0] = cube.size / 2
    values.strength[0] = cube.finished > 0 ? 1 : 0
    block.commit()
    const fresh = cube.finished !== this.seenCubes
    this.seenCubes = cube.finished
    if (fresh) this.echoes = ECHOES
    if (!single) this.echoes = 0
    return fresh
  }

  /** Whether keeping the view would change anything. */
  get wantsPicture(): boolean {
    return this.echoes > 0
  }

  /** In the 'reference' stage: keeps the view for the next frame. */
  keepPicture(): void {
    const { frame, shared, unfinished } = this.context
    const { view } = frame
    if (!this.picture || !this.target) return
    if (this.depths?.build()) this.echoes--
    shared(createKeep)(this.target)
    this.picture.generateMipmaps()
    this.clipFromWorld.set(view.clipFromWorld)
    this.origin.set(view.origin)
    this.texels = (this.picture.height / 2) * view.clipFromView[5]
    unfinished()
  }

  dispose(): void {
    this.cube.dispose()
    this.freePicture()
  }

  private fitPicture(view: View): void {
    const { device } = this.context
    const step = Math.ceil(Math.min(view.width, view.height) / this.quality.pictureRows)
    const width = Math.ceil(view.width / step)
    const height = Math.ceil(view.height / step)
    if (this.picture?.width !== width || this.picture.height !== height || this.picture.disposed) {
      this.freePicture()
      this.picture = device.texture({
        memory: 'radiance',
        format: 'rgba16f',
        filter: 'linear',
        levels: 'all',
        width,
        height,
      })
      this.target = device.target([this.picture])
      this.depths = new DepthPyramid(this.context, width, height)
    }
    const still = mat4.exactEquals(view.clipFromWorld, this.clipFromWorld) && vec3.exactEquals(view.origin, this.origin)
    if (!still || this.texels === 0) this.echoes = ECHOES
  }

  private freePicture(): void {
    this.target?.dispose()
    this.depths?.dispose()
    this.picture?.dispose()
    this.texels = 0
  }
}
