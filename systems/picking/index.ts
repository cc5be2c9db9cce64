import type { World } from 'bitecs'
import { vec3 } from 'gl-matrix'
import { describe } from '../../src/base/describe.ts'
import { isNumbers, mask, resolveFields } from '../../src/base/fields.ts'
import type { Vec2, Vec3 } from '../../src/base/vectors.ts'
import type { CameraFields } from '../../src/components/camera.ts'
import { tablesOf } from '../../src/components/tables.ts'
import { worldMatrix } from '../../src/components/world-matrix.ts'
import type { Canvas } from '../../src/gpu/context.ts'
import { contentSize } from '../../src/runtime/canvas-sizer.ts'
import type { FrameLoop } from '../../src/runtime/frame-loop.ts'
import type { Host } from '../../src/runtime/host.ts'
import { Transforms } from '../../src/scene/transforms.ts'
import { Lens } from './lens.ts'
import { Picker, type PickHit } from './picker.ts'

export interface PickOptions {
  /** A bit mask; all by default. Meshes whose `layers` share no bit with it are passed through. */
  layers?: number
}

/** A ray from a camera, for `raycast`. */
export interface ScreenRay {
  /** The camera's position; for an orthographic one, a point of its near plane. */
  readonly origin: Vec3
  /** Of unit length. */
  readonly direction: Vec3
  readonly camera: number
}

/**
 * Between the canvas and the world. `x` and `y` are CSS pixels from the canvas's top left, as a pointer event's
 * `offsetX` and `offsetY` are; on a canvas that is in no page, they are its own pixels.
 */
export interface Picking {
  /** The mesh that the last frame shows at a point, or null. It passes through what is fully clear, and waits for the GPU. */
  pick(x: number, y: number, options?: PickOptions): PickHit | null
  /** The same without waiting for the GPU. The answer comes a frame or two later, and is null if its entity is gone by then. */
  pickAsync(x: number, y: number, options?: PickOptions): Promise<PickHit | null>
  /** The ray through a point, from `camera` or else from the one whose picture is there, as it stands now. Null with no camera. */
  screenRay(x: number, y: number, camera?: number): ScreenRay | null
  /**
   * Where `camera`, or else the one with the largest viewport, shows a position as it stands now: `[x, y]`, which may be
   * off the canvas. Null if the position is behind it, or there is no camera.
   */
  worldToScreen(position: Vec3 | ArrayLike<number>, camera?: number): Vec2 | null
}

export function createPicking(host: Host, world: World, canvas: Canvas): Picking {
  const pickers = new WeakMap<FrameLoop, Picker>()

  /** Pixels of the drawing buffer in a CSS pixel. */
  function scale(): Vec2 {
    const [width, height] = 'style' in canvas ? contentSize(canvas) : [0, 0]
    return [canvas.width / (width || canvas.width), canvas.height / (height || canvas.height)]
  }

  /** In pixels of the drawing buffer, from its top left. */
  function inBuffer(method: string, x: number, y: number): Vec2 {
    if (!isNumbers([x, y], 2)) throw new Error(`${method}: x and y must be finite numbers (got ${describe([x, y])}).`)
    const [across, down] = scale()
    return [x * across, y * down]
  }

  function pickWith<Method extends 'pick' | 'pickAsync'>(
    method: Method,
    x: number,
    y: number,
    options: PickOptions = {},
  ): ReturnType<Picker[Method]> | null {
    const loop = host.loopFor(method)
    const [column, row] = inBuffer(method, x, y).map(Math.floor)
    const { layers } = resolveFields(method, { layers: mask(-1) }, options)
    if (!loop || column < 0 || row < 0 || column >= canvas.width || row >= canvas.height) return null
    const picker = pickers.get(loop) ?? new Picker(loop.context)
    pickers.set(loop, picker)
    return picker[method](loop.cameras, column, canvas.height - 1 - row, layers, currentLoop) as ReturnType<
      Picker[Method]
    >
  }

  function currentLoop(): FrameLoop | null | undefined {
    try {
      return host.loopFor('pickAsync')
    } catch {
      // The renderer has been disposed of.
      return undefined
    }
  }

  return {
    pick: (x, y, options) => pickWith('pick', x, y, options),
    pickAsync: async (x, y, options) => pickWith('pickAsync', x, y, options),
    screenRay(x, y, camera): ScreenRay | null {
      const [column, row] = inBuffer('screenRay', x, y)
      const point: Vec2 = [column, canvas.height - row]
      const all = lensesOf('screenRay', world, canvas, camera)
      const there = all.filter(({ lens }) => lens.covers(point))
      const chosen = there.findLast(({ lens }) => lens.isOpaque) ?? there.at(0) ?? largest(all)
      if (!chosen) return null
      const { lens, entity } = chosen
      const depth = lens.camera.orthographic ? lens.camera.near : 0
      const start = lens.offsetTo(point, depth)
      const direction = vec3.subtract([0, 0, 0], lens.offsetTo(point, depth + 1), start)
      return {
        origin: lens.inWorld(start),
        direction: vec3.normalize(direction, direction) as [number, number, number],
        camera: entity,
      }
    },
    worldToScreen(position, camera): Vec2 | null {
      if (!isNumbers(position, 3)) {
        throw new Error(`worldToScreen: position must be 3 finite numbers (got ${describe(position)}).`)
      }
      const point = largest(lensesOf('worldToScreen', world, canvas, camera))?.lens.pointOf(position as Vec3)
      const [across, down] = scale()
      return point ? [point[0] / across, (canvas.height - point[1]) / down] : null
    },
  }
}

interface CameraLens {
  readonly entity: number
  readonly lens: Lens
}

/** The cameras that draw to the canvas, or `only` that one, as they stand now and in the order in which they are drawn. */
function lensesOf(method: string, world: World, canvas: Canvas, only?: number): CameraLens[] {
  const { Camera } = tablesOf(world)
  const { store, addedAt } = Camera
  if (only !== undefined && (!Camera.has(only) || store.target[only])) {
    throw new Error(`${method}: camera must be an entity whose Camera draws to the canvas (got ${describe(only)}).`)
  }
  const entities = (only ? [only] : Camera.entities).filter((e) => !store.target[e] && !Camera.fault(e))
  entities.sort((a, b) => store.order[a] - store.order[b] || addedAt[a] - addedAt[b])
  return entities.flatMap((entity) => {
    const matrix = worldMatrix(world, entity)
    const transforms = new Transforms()
    transforms.matrices = Float64Array.from({ length: 12 }, (_, i) => matrix[4 * (i % 4) + (i >> 2)])
    const settings = Object.fromEntries(Object.entries(store).map(([name, column]) => [name, column[entity]]))
    const lens = new Lens(settings as unknown as CameraFields, [canvas.width, canvas.height], transforms, 0)
    // A scale of 0, or a bad value, leaves it no direction.
    return lens.camera.center.viewFromWorld.every(Number.isFinite) ? { entity, lens } : []
  })
}

/** Among equals, the one whose picture shows: the last that is opaque, or else the first. */
function largest(all: CameraLens[]): CameraLens | undefined {
  const area = ({ lens: { camera } }: CameraLens): number => camera.viewport.width * camera.viewport.height
  return all.reduce<CameraLens | undefined>(
    (best, next) =>
      !best || area(next) > area(best) || (area(next) === area(best) && next.lens.isOpaque) ? next : best,
    undefined,
  )
}
