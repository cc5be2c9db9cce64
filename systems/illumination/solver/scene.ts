import type { Ray } from '../../../src/bvh/ray.ts'
import type { Body, Paint, SceneChanges, Swatch } from '../messages.ts'
import { BodyBvh } from './body-bvh.ts'
import { PlacedBody, TracedShape } from './placed-body.ts'

/** More changed boxes than this are merged, since every ray is tested against each. */
const MAX_BOXES = 6

/** The boxes within which the scene has changed. */
export class Changes {
  readonly boxes: Float64Array[] = []

  add(box: Float64Array): void {
    const grownBy = (other: Float64Array): number => girth(union(other, box)) - girth(other)
    const growths = this.boxes.map(grownBy)
    const least = Math.min(...growths)
    if (this.boxes.length < MAX_BOXES && least > girth(box) / 2) this.boxes.push(box)
    else this.boxes[growths.indexOf(least)] = union(this.boxes[growths.indexOf(least)], box)
  }

  /** Whether the point at `points[at]` is within `margin` of a box. */
  near(points: Float64Array, at: number, margin: number): boolean {
    for (const box of this.boxes) {
      let axis = 0
      while (axis < 3 && points[at + axis] > box[axis] - margin && points[at + axis] < box[axis + 3] + margin) axis++
      if (axis === 3) return true
    }
    return false
  }

  crossedBy({ origin, direction, far }: Ray): boolean {
    for (const box of this.boxes) {
      let enter = 0
      let leave = far
      for (let axis = 0; axis < 3; axis++) {
        const a = (box[axis] - origin[axis]) / direction[axis]
        const b = (box[axis + 3] - origin[axis]) / direction[axis]
        enter = Math.max(enter, Math.min(a, b))
        leave = Math.min(leave, Math.max(a, b))
      }
      if (enter <= leave) return true
    }
    return false
  }
}

const union = (a: Float64Array, b: Float64Array): Float64Array =>
  a.map((value, i) => (i < 3 ? Math.min(value, b[i]) : Math.max(value, b[i])))
const girth = (box: Float64Array): number => box[3] - box[0] + box[4] - box[1] + box[5] - box[2]

/** The solver's copy of the meshes that are at rest. */
export class Scene {
  readonly bodies = new Map<number, PlacedBody>()
  private readonly shapes = new Map<number, TracedShape>()
  private readonly paints = new Map<number, Paint>()
  private readonly swatches = new Map<number, Swatch>()
  bvh = new BodyBvh([], this.swatches)

  private changes = new Changes();

  /** Takes in a request's changes. A new colour alone needs no ray to be cast again. */
  *apply({ shapes, swatches, paints, bodies }: SceneChanges): Generator<void> {
    for (const [id, shape] of shapes) {
      putOrDelete(this.shapes, id, shape && new TracedShape(shape))
      yield
    }
    for (const [id, swatch] of swatches) putOrDelete(this.swatches, id, swatch)
    for (const [id, paint] of paints) putOrDelete(this.paints, id, paint)

    const { changes } = this
    for (const [id, body] of bodies) {
      const old = this.bodies.get(id)
      if (old && body && samePlace(old.body, body)) {
        old.body = body
        continue
      }
      if (old) changes.add(old.box)
      const shape = body && this.shapes.get(body.shape)
      const paint = body && this.paints.get(body.paint)
      const placed = shape && paint && new PlacedBody(id, body, shape, paint)
      putOrDelete(this.bodies, id, placed?.solid ? placed : null)
      if (placed?.solid) changes.add(placed.box)
    }
    for (const placed of paints.size > 0 ? this.bodies.values() : []) {
      const paint = paints.get(placed.body.paint)
      if (paint && patternOf(paint) !== patternOf(placed.paint)) changes.add(placed.box)
      placed.paint = paint ?? placed.paint
    }
  }

  /** Brings `bvh` up to date, and says where the scene has changed since the last call. */
  commit(): Changes {
    const { changes } = this
    this.changes = new Changes()
    if (changes.boxes.length > 0) this.bvh = new BodyBvh([...this.bodies.values()], this.swatches)
    return changes
  }
}

function putOrDelete<T>(map: Map<number, T>, id: number, value: T | null): void {
  if (value) map.set(id, value)
  else map.delete(id)
}

function samePlace(a: Body, b: Body): boolean {
  return a.shape === b.shape && a.paint === b.paint && a.worldFromShape.every((x, i) => x === b.worldFromShape[i])
}

/** The part of a paint that rays read as they hit. */
function patternOf({ colorMap, emissiveMap, cutoff, doubleSided }: Paint): string {
  return JSON.stringify([colorMap, emissiveMap, cutoff, doubleSided])
}
