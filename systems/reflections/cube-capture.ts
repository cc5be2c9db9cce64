import { mat4 } from 'gl-matrix'
import type { RenderTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { Context } from '../../src/runtime/system.ts'
import { CameraState, type ViewRequest } from '../../src/view/camera-state.ts'
import { View } from '../../src/view/view.ts'
import { createKeep } from './keep.ts'

/** Each face's forward and up, as a cube map has them. */
// prettier-ignore
const FACES = [
  [[1, 0, 0], [0, -1, 0]], [[-1, 0, 0], [0, -1, 0]],
  [[0, 1, 0], [0, 0, 1]], [[0, -1, 0], [0, 0, -1]],
  [[0, 0, 1], [0, -1, 0]], [[0, 0, -1], [0, -1, 0]],
]

/** A face holds the opaque meshes in linear light, and nothing of a game's own passes. */
const runs: ViewRequest['runs'] = ({ stage, game }) => !game && (stage === 'camera' || stage === 'reference')

interface Cube {
  readonly texture: GpuTexture
  readonly faces: readonly RenderTarget[]
  readonly origin: Float64Array
}

/** The scene all around a point. A new cube is drawn a few faces in a frame, while the last whole one is shown. */
export class CubeCapture {
  shown: Cube
  /** How many cubes have been finished. */
  finished = 0
  /** The next face to ask for, or 6 between cubes. */
  private next = 6
  private hidden: Cube
  private readonly camera = new CameraState()
  private readonly requests: ViewRequest[]

  constructor(
    private readonly context: Context,
    readonly size: number,
  ) {
    const { device } = context
    const spec = { memory: 'radiance', format: 'rgba16f', filter: 'linear', layers: 'cube', levels: 'all' } as const
    ;[this.shown, this.hidden] = [0, 1].map((): Cube => {
      const texture = device.texture({ ...spec, width: size, height: size })
      return {
        texture,
        faces: FACES.map((_, layer) => device.target([{ texture, layer }])),
        origin: new Float64Array(3),
      }
    })
    this.camera.settings.antialias = false
    this.requests = FACES.map((_, face) => {
      const view = new View()
      view.width = view.height = size
      return { camera: this.camera, views: [view], runs, afterView: () => this.keep(face) }
    })
  }

  get busy(): boolean {
    return this.next < 6
  }

  /** Begins a cube from where a camera entity is, and of what it can see. */
  begin(entity: number): void {
    const { near, far, layers, exposure } = this.context.tables.Camera.store
    const { settings } = this.camera
    // An orthographic camera's near plane may be behind it.
    settings.far = Math.max(far[entity], 1e-3)
    settings.near = near[entity] > 0 ? near[entity] : settings.far / 1e4
    settings.layers = layers[entity]
    settings.exposure = exposure[entity]
    this.context.frame.transforms.positionOf(entity, this.hidden.origin)
    this.next = 0
  }

  /** Has up to so many more faces drawn in this frame. */
  advance(faces: number): void {
    const { near, far } = this.camera.settings
    for (const end = Math.min(this.next + faces, 6); this.next < end; this.next++) {
      const request = this.requests[this.next]
      const view = (request.views as View[])[0]
      view.origin.set(this.hidden.origin)
      mat4.lookAt(view.viewFromWorld, ORIGIN, FACES[this.next][0], FACES[this.next][1])
      mat4.perspective(view.clipFromView, Math.PI / 2, 1, near, far)
      this.context.drawViews(request)
    }
  }

  dispose(): void {
    this.camera.dispose()
    for (const { texture, faces } of [this.shown, this.hidden]) for (const part of [...faces, texture]) part.dispose()
  }

  private keep(face: number): void {
    const { hidden, context } = this
    context.shared(createKeep)(hidden.faces[face])
    if (face < 5) return
    hidden.texture.generateMipmaps()
    this.hidden = this.shown
    this.shown = hidden
    this.finished++
  }
}

const ORIGIN = [0, 0, 0]
