import fragment from '../../shaders/picking/pick.glsl'
import type { Vec3 } from '../../src/base/vectors.ts'
import type { CameraList } from '../../src/view/camera-list.ts'
import { CameraState } from '../../src/view/camera-state.ts'
import type { DrawList } from '../../src/draw/draw-list.ts'
import { Frustum } from '../../src/view/frustum.ts'
import { INSTANCE } from '../../src/scene/instances.ts'
import { MeshPass } from '../../src/draw/mesh-pass.ts'
import { placeCamera, viewportOf } from '../../src/view/place-camera.ts'
import type { Context } from '../../src/runtime/system.ts'
import type { TextureTarget } from '../../src/gpu/target.ts'

/** What is seen at a point of the canvas. */
export interface PickHit {
  /** The entity whose Mesh it is. */
  readonly entity: number
  readonly camera: number
  /** In the world. */
  readonly position: Vec3
  /** Metres from the camera. */
  readonly distance: number
}

const NOTHING = [0, 0, 0, 0]

/** Picks by drawing one pixel, so that poses, displacement and cut-outs count as they are seen. */
export class Picker {
  private readonly pass: MeshPass
  private readonly target: TextureTarget
  private readonly list: DrawList
  private readonly camera = new CameraState()
  private readonly frustum = new Frustum()

  constructor(private readonly context: Context) {
    this.pass = new MeshPass(context, {
      fragment,
      shaded: false,
      waits: true,
      defines: { PASS_POSITION: true, PASS_SLOT: true },
    })
    this.target = context.device.textureTarget({ memory: 'targets', colors: ['rgba32ui'], depth: 'depth24' }, 1, 1)
    this.list = context.frame.createDrawList()
  }

  /** `x` and `y` are pixels of the drawing buffer, from its bottom left. The camera on top there answers. */
  pick(cameras: CameraList, x: number, y: number): PickHit | null {
    const { device, tables } = this.context
    const { viewport } = this.camera
    const settings = tables.Camera.store
    for (let i = cameras.count - 1; i >= 0; i--) {
      const { entity } = cameras.ordered[i]
      Object.assign(this.camera.settings, cameras.ordered[i].settings)
      if (!tables.Camera.has(entity) || settings.target[entity]) continue
      viewportOf(settings.viewport[entity], device.gl.drawingBufferWidth, device.gl.drawingBufferHeight, viewport)
      const [column, row] = [x - viewport.x, y - viewport.y]
      if (column < 0 || row < 0 || column >= viewport.width || row >= viewport.height) continue
      const hit = this.look(entity, column + 0.5, row + 0.5)
      if (hit || (settings.clearColor[entity][3] ?? 1) >= 1) return hit
    }
    return null
  }

  private look(entity: number, x: number, y: number): PickHit | null {
    const { device, tables, frame } = this.context
    const { camera, frustum, list } = this
    const { center: view, viewport } = camera
    camera.entity = entity
    camera.aspect = viewport.width / viewport.height
    placeCamera(camera, frame.transforms)
    // Stretch the projection until the one pixel fills it.
    const m = view.clipFromView
    for (let at = 0; at < 16; at += 4) {
      m[at] = m[at] * viewport.width - m[at + 3] * (2 * x - viewport.width)
      m[at + 1] = m[at + 1] * viewport.height - m[at + 3] * (2 * y - viewport.height)
    }
    view.update()
    view.writeTo(frame.viewBlock)
    frustum.setFromMatrix(view.clipFromWorld, view.origin)
    const { entities } = frame.instances
    const layers = tables.Camera.store.layers[entity]
    list.collect(frustum, INSTANCE.OPAQUE | INSTANCE.BLENDED, layers, (slot) => this.stillThere(entities[slot]))
    if (list.count === 0) return null

    const texel = new Uint32Array(4)
    device.setTarget(this.target)
    device.clear(NOTHING, 1)
    this.pass.draw(list, frame.viewBlock)
    device.read(texel)
    if (texel[3] === 0) return null
    const [dx, dy, dz] = new Float32Array(texel.buffer)
    const position: Vec3 = [view.origin[0] + dx, view.origin[1] + dy, view.origin[2] + dz]
    return { entity: entities[texel[3] - 1], camera: entity, position, distance: Math.hypot(dx, dy, dz) }
  }

  /** False for an entity that was removed, or whose id was reused, since the frame. */
  private stillThere(entity: number): boolean {
    const { Mesh } = this.context.tables
    return Mesh.has(entity) && Mesh.addedAt[entity] <= this.context.frame.instances.meshRevision
  }
}
