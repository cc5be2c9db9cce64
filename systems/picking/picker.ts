import { vec3 } from 'gl-matrix'
import fragment from '../../shaders/picking/pick.glsl'
import type { Vec2, Vec3 } from '../../src/base/vectors.ts'
import type { DrawList } from '../../src/draw/draw-list.ts'
import { MeshPass } from '../../src/draw/mesh-pass.ts'
import { AsyncReader } from '../../src/gpu/async-reader.ts'
import type { TextureTarget } from '../../src/gpu/target.ts'
import { MATERIAL } from '../../src/material/material-features.ts'
import { DEPTH_TEST } from '../../src/gpu/command.ts'
import type { Context } from '../../src/runtime/system.ts'
import { INSTANCE } from '../../src/scene/instances.ts'
import type { CameraList } from '../../src/view/camera-list.ts'
import { Frustum } from '../../src/view/frustum.ts'
import { Lens } from './lens.ts'

/** What is seen at a point of the canvas. */
export interface PickHit {
  /** The entity whose Mesh it is. */
  readonly entity: number
  readonly camera: number
  /** In the world. */
  readonly position: Vec3
  /** The triangle's own, in the world: of unit length, on the side that is seen. */
  readonly normal: Vec3
  /** Metres from the camera. */
  readonly distance: number
}

/** Turns the texel that was drawn for one camera into a hit. It may be called frames later. */
type Decoder = (texel: Uint32Array) => PickHit | null

const NOTHING = [0, 0, 0, 0]
const SHOWN = INSTANCE.OPAQUE | INSTANCE.FADING | INSTANCE.BLENDED | INSTANCE.REFRACTS
/** The lists that meshes are drawn in, in their order. */
const [PLAIN, SHADED, ON_TOP] = [0, 1, 2]
const LOST = 'the WebGL context was lost while the pixel was read.'
const POLL_MS = 4
/** How many times `pickAsync` looks whether its programs have linked, before it waits for them. */
const MOST_POLLS = 250

/** Picks by drawing one pixel, so that poses, displacement and cut-outs count as they are seen. */
export class Picker {
  /** For meshes whose shape alone counts, and for those whose material says where they are clear or how deep they lie. */
  private readonly shapePass: MeshPass
  private readonly materialPass: MeshPass
  /** By `listOf`. */
  private readonly lists: DrawList[]
  private readonly target: TextureTarget
  private readonly frustum = new Frustum()
  private waits = true
  /** Whether every mesh has been drawn since this was last set. One whose program is still linking is not. */
  private complete = true

  constructor(private readonly context: Context) {
    const { ALPHA_MASK, ALPHA_BLEND, CUSTOM_SURFACE, DISPLACED, UV_TRANSFORM } = MATERIAL
    const waits = (): boolean => this.waits
    ;[this.shapePass, this.materialPass] = [false, true].map(
      (shaded) =>
        new MeshPass(context, {
          fragment,
          shaded,
          state: { depth: DEPTH_TEST },
          features: ALPHA_MASK | ALPHA_BLEND | CUSTOM_SURFACE | DISPLACED | UV_TRANSFORM,
          get waits(): boolean {
            return waits()
          },
          defines: { PASS_POSITION: true, PASS_SLOT: true, PICK_BLENDED: shaded },
        }),
    )
    this.lists = [PLAIN, SHADED, ON_TOP].map(() => context.frame.createDrawList())
    this.target = context.device.textureTarget(
      { memory: 'targets', colors: ['rgba32ui'], depth: context.device.viewDepth },
      1,
      1,
    )
  }

  /** `x` and `y` are whole pixels of the drawing buffer, from its bottom left. The camera on top there answers. */
  pick(cameras: CameraList, x: number, y: number, layers = -1): PickHit | null {
    const texel = new Uint32Array(4)
    this.waits = true
    for (const decode of this.draws(cameras, [x + 0.5, y + 0.5], layers)) {
      this.context.device.read(texel)
      if (this.context.device.gl.isContextLost()) throw new Error(`pick: ${LOST}`)
      const hit = decode(texel)
      if (hit) return hit
    }
    return null
  }

  /** The same, read back behind a fence. `loop` gives the renderer's now: null while it has no context, undefined once it is disposed of. */
  async pickAsync(
    cameras: CameraList,
    x: number,
    y: number,
    layers: number,
    loop: () => { context: Context } | null | undefined,
  ): Promise<PickHit | null> {
    const { device, programs } = this.context
    for (let polls = 0; ; polls++) {
      this.waits = polls === MOST_POLLS
      this.complete = true
      const reads = Array.from(this.draws(cameras, [x + 0.5, y + 0.5], layers), (decode) => {
        const reader = new AsyncReader(device, new Uint8Array(16))
        reader.request()
        return { reader, decode }
      })
      const isFinal = this.complete || this.waits
      device.gl.flush()
      do {
        await new Promise((resolve) => setTimeout(resolve, POLL_MS))
        const current = loop()
        if (current === undefined) return null
        if (current?.context !== this.context) throw new Error(`pickAsync: ${LOST}`)
      } while (!reads.every(({ reader }) => !reader.busy || reader.poll()))
      for (const { reader } of reads) reader.dispose()
      if (isFinal)
        return reads.map(({ reader, decode }) => decode(new Uint32Array(reader.bytes.buffer))).find(Boolean) ?? null
      programs.beginFrame()
    }
  }

  /** Draws the pixel for each camera that shows at the point, from the top down. */
  private *draws(cameras: CameraList, point: Vec2, layers: number): Generator<Decoder> {
    const { device, tables, frame } = this.context
    const size: Vec2 = [device.gl.drawingBufferWidth, device.gl.drawingBufferHeight]
    for (let i = cameras.count - 1; i >= 0; i--) {
      const { entity, settings } = cameras.ordered[i]
      if (!tables.Camera.has(entity) || settings.target) continue
      const lens = new Lens(settings, size, frame.transforms, entity)
      if (!lens.covers(point)) continue
      const decode = this.draw(lens, point, settings.layers & layers)
      if (decode) yield decode
      if (lens.isOpaque) return
    }
  }

  private listOf(slot: number): number {
    const { batches, flags } = this.context.frame.instances
    const material = batches[slot]?.material
    if (!material?.depthTest) return ON_TOP
    return flags[slot] & (INSTANCE.OPAQUE | INSTANCE.FADING) && material.depthBias === 0 ? PLAIN : SHADED
  }

  /** Null if no mesh's box is in the way. */
  private draw(lens: Lens, point: Vec2, layers: number): Decoder | null {
    const { device, tables, frame } = this.context
    const { center: view, viewport, entity: camera } = lens.camera
    // Stretch the projection until the one pixel fills it.
    const m = view.clipFromView
    for (let at = 0; at < 16; at += 4) {
      m[at] = m[at] * viewport.width - m[at + 3] * (2 * (point[0] - viewport.x) - viewport.width)
      m[at + 1] = m[at + 1] * viewport.height - m[at + 3] * (2 * (point[1] - viewport.y) - viewport.height)
    }
    view.update()
    view.writeTo(frame.viewBlock, device.viewDepth)
    this.frustum.setFromMatrix(view.clipFromWorld, view.origin)

    const { entities, meshRevision } = frame.instances
    // False for an entity that was removed, or whose id was reused, since the frame.
    const isThere = (entity: number): boolean => tables.Mesh.has(entity) && tables.Mesh.addedAt[entity] <= meshRevision
    const drawn = new Map<number, number>()
    this.lists.forEach((list, index) => {
      list.collect(this.frustum, SHOWN, layers, (slot) => {
        const accepted = this.listOf(slot) === index && isThere(entities[slot])
        if (accepted) drawn.set(slot, entities[slot])
        return accepted
      })
    })
    if (drawn.size === 0) return null
    device.setTarget(this.target)
    this.lists.forEach((list, index) => {
      if (index !== SHADED) device.clear(index === PLAIN ? NOTHING : null, 0)
      if (!(index === PLAIN ? this.shapePass : this.materialPass).draw(list, frame.viewBlock)) this.complete = false
    })

    return (texel) => {
      const entity = drawn.get(texel[3] - 1)
      if (entity === undefined || !isThere(entity)) return null
      const [depth, y] = new Float32Array(texel.buffer)
      const [x, z] = new Int16Array(texel.buffer, 8)
      const normal = vec3.normalize([0, 0, 0], [x / 32767, y, z / 32767]) as [number, number, number]
      const offset = lens.offsetTo(point, depth)
      return { entity, camera, position: lens.inWorld(offset), normal, distance: Math.hypot(...offset) }
    }
  }
}
