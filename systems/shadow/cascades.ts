import type { CameraState } from '../../src/view/camera-state.ts'
import type { Frame } from '../../src/frame/frame.ts'
import { Extents } from './extents.ts'
import { StabilisedInterval } from './stabilised-interval.ts'
import { Horizon } from './horizon.ts'
import { aimAxes, type Projection } from './projection.ts'
import type { ReceiverDepthRange } from './receiver-depth-range.ts'

export const MOST_CASCADES = 4
/** A cascade blends into the next, or fades out, from this share of its end. */
export const BLEND_START = 0.85

/** A finer cascade is drawn only where the coarser one's texels would cover this many pixels, … */
const COARSE_PIXELS = 1.5
/** … and only if its own are this many times smaller. */
const LEAST_GAIN = 1.4
/** Both are eased by this for a cascade that is in use, so that none flickers in and out. */
const KEEP = 0.8
/** Texels of depth kept in front of the nearest receiver, so that even a steep one lies behind what is stored as nearest. */
const DEPTH_BORDER = 64
/** Spare depth costs little precision, and saves drawing a map again when a mesh moves. */
const DEPTH_ROOM = 1.25

export class Cascade {
  /** Whether this frame uses it. */
  active = false
  /** The depths, along the camera's axis, between which it is looked up. */
  start = 0
  end = 0
  readonly spans = [new StabilisedInterval(), new StabilisedInterval(), new StabilisedInterval()]
}

/** Cascaded shadow maps (CSM): fits a sun's maps to what one camera sees. */
export class CascadeFit {
  /** The farthest first. */
  readonly cascades = Array.from({ length: MOST_CASCADES }, () => new Cascade())

  private readonly axes = new Float64Array(9)
  /** Spans are measured from here: where the camera was when the sun last turned. */
  private readonly origin = new Float64Array(3)
  private readonly extents = new Extents()
  private readonly casterDepth = new StabilisedInterval()
  /** The splits are fixed shares of this depth. */
  private top = 0
  private readonly horizon = new Horizon()

  /** Measures the meshes again. Call it when the instance table is a new one. */
  forgetMeshes(): void {
    this.extents.measuredAt = -1
  }

  /** Call it each frame, then `split`, then `fit` for each active cascade. */
  aim(direction: ArrayLike<number>, frame: Frame, ground: number): void {
    const eye = frame.camera.center.origin
    const { axes, origin } = this
    if (axes[6] !== direction[0] || axes[7] !== direction[1] || axes[8] !== direction[2]) {
      // The maps turn about the camera, where their crawl shows most.
      for (let axis = 0; axis < 3; axis++) {
        let shift = 0
        for (let i = 0; i < 3; i++) shift += axes[3 * axis + i] * (eye[i] - origin[i])
        for (let i = 0; i < MOST_CASCADES; i++) this.cascades[i].spans[axis].start -= shift
      }
      origin.set(eye)
      aimAxes(axes, direction)
      this.forgetMeshes()
    }
    this.extents.measure(frame, ground, axes, origin)
  }

  /** Chooses which of at most `count` cascades are worth drawing, and their depths. */
  split(
    camera: CameraState,
    receivers: ReceiverDepthRange,
    world: Extents,
    count: number,
    distance: number,
    size: number,
  ): void {
    const { cascades } = this
    this.horizon.update(camera, receivers.descent, world)
    const reach = Math.min(this.horizon.ofContent, distance)
    if (reach > this.top || reach < this.top / 2.5) this.top = Math.min(1.25 * reach, distance, camera.far)
    // Little is ever nearer than ten near planes, and the near plane is the one hint of the world's scale.
    const ratio = Math.min(Math.max((this.top / (10 * Math.abs(camera.near))) ** (1 / count), 2.2), 5)
    const pixel = (2 * camera.halfHeightAt(receivers.nearest)) / camera.height
    let coarser: Cascade | null = null
    let coarserTexel = 0

    for (let i = 0; i < MOST_CASCADES; i++) {
      const cascade = cascades[i]
      const ease = cascade.active ? KEEP : 1
      cascade.active = false
      cascade.end = i === 0 ? distance : this.top / ratio ** i
      const unseen = receivers.nearest >= cascade.end || receivers.nearest > receivers.farthest
      if (i >= (camera.orthographic ? 1 : count) || unseen) continue
      cascade.start = camera.orthographic ? receivers.nearest : (BLEND_START * this.top) / ratio ** (i + 1)
      const texel = this.measureStableExtent(cascade, camera, receivers, world) / size
      if (coarser) {
        if (coarserTexel < ease * Math.max(COARSE_PIXELS * pixel, LEAST_GAIN * texel)) continue
        coarser.start = Math.max(BLEND_START * cascade.end, receivers.nearest)
        coarser.active = coarser.start < receivers.farthest
      }
      cascade.start = receivers.nearest
      cascade.active = true
      coarser = cascade
      coarserTexel = texel
    }
  }

  /** Projects an active cascade. Returns false if no shadow can fall in it. */
  fit(
    cascade: Cascade,
    camera: CameraState,
    receivers: ReceiverDepthRange,
    world: Extents,
    size: number,
    border: number,
    out: Projection,
  ): boolean {
    const { spans } = cascade
    const { casterDepth, axes } = this
    const { casters } = this.extents
    for (let axis = 0; axis < 3; axis++) this.measureNeed(cascade, axis, camera, receivers, world)
    for (let axis = 0; axis < 2; axis++) {
      const span = spans[axis]
      if (!(span.from <= span.to && span.stableExtent > 0)) return false
      span.update(size, border)
    }

    const depth = spans[2]
    const margin = (DEPTH_BORDER * Math.max(spans[0].length, spans[1].length)) / size
    depth.from = Math.min(depth.from, depth.most) - margin
    depth.to = Math.max(depth.to, depth.least)
    depth.least -= margin
    depth.stableExtent = DEPTH_ROOM * (depth.stableExtent + margin)
    depth.update(size, 1)
    casterDepth.from = casters[4]
    casterDepth.to = casters[5]
    casterDepth.stableExtent = DEPTH_ROOM * (casters[5] - casters[4])
    casterDepth.update(size, 1)

    out.perspective = false
    out.axes.set(axes)
    out.halfWidth = spans[0].length / 2
    out.halfHeight = spans[1].length / 2
    for (let i = 0; i < 3; i++) {
      const across = axes[i] * (spans[0].start + out.halfWidth) + axes[3 + i] * (spans[1].start + out.halfHeight)
      out.origin[i] = this.origin[i] + across + axes[6 + i] * depth.start
    }
    out.near = Math.min(casterDepth.start - depth.start, 0)
    out.centreX = out.centreY = out.depthStart = 0
    out.far = out.depthSpan = depth.length
    return true
  }

  /** Sets each span's limits and its `stableExtent`, from the sphere around the slice. Returns the side of a square of that area. */
  private measureStableExtent(
    { start, end, spans }: Cascade,
    camera: CameraState,
    receivers: ReceiverDepthRange,
    world: Extents,
  ): number {
    const far = Math.max(Math.min(end, camera.orthographic ? receivers.farthest : this.horizon.ofAll), start)
    const nearRim = camera.halfWidthAt(start) ** 2 + camera.halfHeightAt(start) ** 2
    const farRim = camera.halfWidthAt(far) ** 2 + camera.halfHeightAt(far) ** 2
    const back = Math.max((far - start) / 2 - (farRim - nearRim) / (2 * (far - start) || 1), 0)
    const diameter = 2 * Math.sqrt(back * back + farRim)
    const { content, casters } = this.extents
    for (let axis = 0; axis < 3; axis++) {
      const span = spans[axis]
      const rise = Math.abs(this.axes[3 * axis + 1])
      const inSlab = diameter * Math.sqrt(Math.max(1 - rise * rise, 0)) + (world.all[3] - world.all[2]) * rise
      span.least = axis < 2 ? Math.max(content[2 * axis], casters[2 * axis]) : content[4]
      span.most = axis < 2 ? Math.min(content[2 * axis + 1], casters[2 * axis + 1]) : content[5]
      // More depth is stored than the slice takes, as a penumbra's width comes from its caster's distance.
      span.stableExtent = Math.max(
        Math.min(axis < 2 ? Math.min(diameter, inSlab) : 4 * diameter, span.most - span.least),
        0,
      )
    }
    return Math.sqrt(spans[0].stableExtent * spans[1].stableExtent)
  }

  /** Sets a span's `from` and `to` to the part of the slice that lies within the world's height and the span's limits. */
  private measureNeed(
    { start, end, spans }: Cascade,
    axis: number,
    camera: CameraState,
    receivers: ReceiverDepthRange,
    world: Extents,
  ): void {
    const { worldFromView: m, origin: eye } = camera.center
    const { axes, origin } = this
    const rise = axes[3 * axis + 1]
    let from = Infinity
    let to = -Infinity
    let levelFrom = Infinity
    let levelTo = -Infinity
    for (let corner = 0; corner < 8; corner++) {
      const depth = corner & 4 ? Math.min(end, receivers.farthest) : start
      const x = camera.halfWidthAt(depth) * (corner & 1 ? 1 : -1)
      const y = camera.halfHeightAt(depth) * (corner & 2 ? 1 : -1)
      let along = 0
      let level = 0
      for (let i = 0; i < 3; i++) {
        const part = axes[3 * axis + i] * (eye[i] - origin[i] + m[i] * x + m[4 + i] * y - m[8 + i] * depth)
        along += part
        if (i !== 1) level += part
      }
      from = Math.min(from, along)
      to = Math.max(to, along)
      levelFrom = Math.min(levelFrom, level)
      levelTo = Math.max(levelTo, level)
    }
    const bottom = rise * (world.all[2] - origin[1])
    const top = rise * (world.all[3] - origin[1])
    const span = spans[axis]
    span.from = Math.max(from, levelFrom + Math.min(bottom, top), span.least)
    span.to = Math.min(to, levelTo + Math.max(bottom, top), span.most)
  }
}
