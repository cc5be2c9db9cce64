import type { TextureSource } from '../../src/assets/texture.ts'
import { grown } from '../../src/base/grow.ts'
import type { Instances } from '../../src/scene/instances.ts'
import type { SpatialIndex } from '../../src/scene/spatial-index.ts'
import { toWorld } from './to-world.ts'
import type { Stage } from './player.ts'

/** Numbers per camera: six planes. */
const VIEW = 24
/** Numbers per light: its position or direction, its range (0 for a sun), and its softness. */
const LIGHT = 5
/** Added to the slopes of a frustum's sides, for viewports that are rounded to pixels. */
const SLACK = 1.02

const eye = new Float64Array(4)
const back = new Float64Array(4)
const up = new Float64Array(4)
/** The camera's right, up and back, of unit length. */
const axes = new Float64Array(9)
/** A sphere's shadow: how its centre and radius change per step away from the light, and the last step that counts. */
const sweep = new Float64Array(5)

/** Tells whether any camera could see a sphere, or its shadow. It errs towards yes. */
export class Sight {
  /** The size of the canvas's drawing buffer. */
  width = 1
  height = 1
  /** No shadow falls below this height. */
  floor = -Infinity
  /** Whether some view cannot be bounded here. */
  seesAll = false

  private lightCount = 0
  private planes = new Float64Array(0)
  private viewCount = 0
  private lights = new Float64Array(0)

  /** Takes in the cameras, and the lights that cast shadows. */
  update(stage: Stage): void {
    const { Camera, Multiview, Animator, Shadow, DirectionalLight, PointLight, SpotLight } = stage.tables
    this.viewCount = Camera.entities.length
    this.seesAll = this.viewCount === 0 || Animator.poseAll || Multiview.entities.length > 0
    if (this.seesAll) return
    this.planes = grown(this.planes, VIEW * this.viewCount)
    for (let i = 0; i < this.viewCount; i++) this.addView(stage, Camera.entities[i], VIEW * i)

    this.lights = grown(this.lights, 3 * LIGHT * Shadow.entities.length)
    this.lightCount = 0
    for (let i = 0; i < Shadow.entities.length; i++) {
      const e = Shadow.entities[i]
      if (DirectionalLight.has(e)) this.addLight(stage, e, null)
      if (PointLight.has(e)) this.addLight(stage, e, PointLight.store.range)
      if (SpotLight.has(e)) this.addLight(stage, e, SpotLight.store.range)
    }
  }

  /** Finds the lowest point of the meshes that were drawn last. A mesh that is new since then could be anywhere. */
  findFloor(
    { flags, boxes, meshRevision }: Instances,
    { tree, moving, movingCount }: SpatialIndex,
    { tables }: Stage,
  ): void {
    this.floor = -Infinity
    if (tables.Shadow.entities.length === 0 || meshRevision !== tables.Mesh.revision) return
    let floor = tree.root.count > 0 ? tree.root.box[1] - tree.root.box[4] : Infinity
    for (let i = 0; i < movingCount; i++) {
      const slot = moving[i]
      if (flags[slot] !== 0) floor = Math.min(floor, boxes[6 * slot + 1] - boxes[6 * slot + 4])
    }
    this.floor = floor
  }

  /** `sphere` is `(x, y, z, radius)` in the world. */
  sees(sphere: Float64Array): boolean {
    sweep[0] = sweep[1] = sweep[2] = sweep[3] = sweep[4] = 0
    if (this.seesAll || this.seesSweep(sphere)) return true
    const { lights } = this
    for (let at = 0; at < LIGHT * this.lightCount; at += LIGHT) {
      const range = lights[at + 3]
      for (let k = 0; k < 3; k++) sweep[k] = range > 0 ? sphere[k] - lights[at + k] : lights[at + k]
      // A local light's shadow is a cone, which one step takes twice as far from the light.
      sweep[3] = (range > 0 ? sphere[3] : 0) + lights[at + 4]
      const gap = Math.sqrt(sweep[0] ** 2 + sweep[1] ** 2 + sweep[2] ** 2) - sweep[3]
      sweep[4] = range > 0 && gap > 0 ? range / gap - 1 : Infinity
      // The floor is the last frame's, so it is given the sphere's radius to fall by.
      const descent = -sweep[1] - sweep[3]
      if (descent > 0) sweep[4] = Math.min(sweep[4], (Math.max(sphere[1] - this.floor, 0) + 2 * sphere[3]) / descent)
      if (this.seesSweep(sphere)) return true
    }
    return false
  }

  /** Clips the range of steps against each plane of each view. */
  private seesSweep(sphere: Float64Array): boolean {
    const p = this.planes
    for (let view = 0; view < VIEW * this.viewCount; view += VIEW) {
      let first = 0
      let last = sweep[4]
      for (let at = view; at < view + VIEW && !(first > last); at += 4) {
        const inside = p[at] * sphere[0] + p[at + 1] * sphere[1] + p[at + 2] * sphere[2] + p[at + 3] + sphere[3]
        const gain = p[at] * sweep[0] + p[at + 1] * sweep[1] + p[at + 2] * sweep[2] + sweep[3]
        if (gain > 0) first = Math.max(first, -inside / gain)
        else if (inside < 0) last = -1
        else if (gain < 0) last = Math.min(last, -inside / gain)
      }
      if (!(first > last)) return true
    }
    return false
  }

  private addView(stage: Stage, camera: number, at: number): void {
    const { projection, fovY, height, near, far, viewport, target } = stage.tables.Camera.store
    const picture = (target[camera]?.source as (TextureSource & { width: number; height: number }) | undefined) ?? this
    // A viewport is rounded to whole pixels.
    const aspect =
      (viewport[camera]?.[2] * picture.width + 1) / Math.max(viewport[camera]?.[3] * picture.height - 1, 0.5)
    const flat = projection[camera] === 'orthographic'
    const halfHeight = SLACK * (flat ? height[camera] / 2 : Math.tan(fovY[camera] / 2))
    orient(stage, camera)
    for (let plane = 0; plane < 6; plane++, at += 4) {
      const axis = plane >> 1
      const sign = plane & 1 ? 1 : -1
      const half = axis === 0 ? halfHeight * aspect : halfHeight
      const slope = axis === 2 || flat ? 0 : half
      let distance = axis === 2 ? (sign > 0 ? far[camera] : -near[camera]) : flat ? half : 0
      for (let k = 0; k < 3; k++) {
        this.planes[at + k] = (sign * axes[3 * axis + k] - slope * axes[6 + k]) / Math.sqrt(1 + slope * slope)
        distance -= this.planes[at + k] * eye[k]
      }
      this.planes[at + 3] = distance
    }
  }

  private addLight(stage: Stage, light: number, ranges: readonly number[] | null): void {
    const at = LIGHT * this.lightCount++
    orient(stage, light)
    for (let k = 0; k < 3; k++) this.lights[at + k] = ranges ? eye[k] : -axes[6 + k]
    this.lights[at + 3] = ranges ? ranges[light] : 0
    this.lights[at + 4] = stage.tables.Shadow.store.softness[light]
  }
}

/** Writes an entity's `eye` and `axes`. */
function orient(stage: Stage, entity: number): void {
  for (let k = 0; k < 3; k++) {
    eye[k] = 0
    up[k] = k === 1 ? 1 : 0
    back[k] = k === 2 ? 1 : 0
  }
  toWorld(stage, entity, eye)
  toWorld(stage, entity, up, false)
  toWorld(stage, entity, back, false)
  for (let k = 0; k < 3; k++) axes[k] = up[(k + 1) % 3] * back[(k + 2) % 3] - up[(k + 2) % 3] * back[(k + 1) % 3]
  for (let k = 0; k < 3; k++) {
    axes[3 + k] = back[(k + 1) % 3] * axes[(k + 2) % 3] - back[(k + 2) % 3] * axes[(k + 1) % 3]
    axes[6 + k] = back[k]
  }
  for (let at = 0; at < 9; at += 3) {
    const length = Math.sqrt(axes[at] ** 2 + axes[at + 1] ** 2 + axes[at + 2] ** 2)
    for (let k = at; k < at + 3; k++) axes[k] /= length
  }
}
