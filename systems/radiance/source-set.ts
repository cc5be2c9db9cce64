import { vec3, type ReadonlyVec3 } from 'gl-matrix'
import type { Vec3 } from '../../src/base/vectors.ts'
import { evenDirections, triangulate, type Triangle } from './triangulate.ts'

/** The three sources around a view direction. Their weights add up to 1. One source may appear more than once. */
export class Blend {
  readonly sources = new Int32Array(3)
  readonly weights = new Float64Array(3)
  /** Where the next search starts. */
  triangle = 0
}

/** An icosahedron's corners leave no direction more than 38° away, so with this gap no triangle spans a hemisphere. */
const GAP_COSINE = Math.cos((50 * Math.PI) / 180)
/** A filler counts only where no real source does. */
const FILLER_WEIGHT = 0.02

/**
 * View directions, triangulated over the whole sphere. Where they leave a wide gap, as photographs taken from one side
 * do, filler corners close it. Each stands for the source that is nearest to it.
 */
export class SourceSet {
  readonly directions: readonly Vec3[]
  /** Each source's axes as a 3 × 3 matrix: x right, y up, z towards its camera. */
  readonly frames: readonly Float32Array[]
  private readonly corners: Vec3[]
  private readonly sourceOfCorner: number[]
  private readonly triangles: Triangle[]

  constructor(directions: readonly Vec3[], frames?: readonly Float32Array[]) {
    this.directions = directions.map((direction) => vec3.normalize([], direction) as unknown as Vec3)
    this.frames = frames ?? this.directions.map(uprightFrame)
    this.corners = [...this.directions]
    this.sourceOfCorner = directions.map((_, index) => index)
    for (const filler of evenDirections(12)) {
      const cosines = this.directions.map((direction) => vec3.dot(direction, filler))
      const nearest = Math.max(...cosines)
      if (nearest > GAP_COSINE) continue
      this.corners.push(filler)
      this.sourceOfCorner.push(cosines.indexOf(nearest))
    }
    this.triangles = triangulate(this.corners)
  }

  /** Weights each corner of the triangle that holds the unit vector `view` by the spherical area opposite it. */
  locate(view: ReadonlyVec3, blend: Blend): void {
    const { corners, triangles } = this
    const { sources, weights } = blend
    for (let tried = 0; tried < triangles.length; tried++) {
      const index = (blend.triangle + tried) % triangles.length
      const triangle = triangles[index]
      let inside = true
      for (let i = 0; i < 3 && inside; i++) {
        const a = corners[triangle[(i + 1) % 3]]
        const b = corners[triangle[(i + 2) % 3]]
        const volume =
          view[0] * (a[1] * b[2] - a[2] * b[1]) +
          view[1] * (a[2] * b[0] - a[0] * b[2]) +
          view[2] * (a[0] * b[1] - a[1] * b[0])
        inside = volume > -1e-12
        // Half the spherical excess, in the form of Van Oosterom and Strackee, which is stable on edges and corners.
        if (inside)
          weights[i] = Math.atan2(Math.max(volume, 0), 1 + vec3.dot(view, a) + vec3.dot(a, b) + vec3.dot(b, view))
      }
      if (!inside) continue
      for (let i = 0; i < 3; i++) {
        sources[i] = this.sourceOfCorner[triangle[i]]
        if (triangle[i] >= this.directions.length) weights[i] *= FILLER_WEIGHT
      }
      const sum = weights[0] + weights[1] + weights[2]
      for (let i = 0; i < 3; i++) weights[i] /= sum
      blend.triangle = index
      return
    }
  }
}

function uprightFrame(z: Vec3): Float32Array {
  const x = vec3.normalize([], Math.abs(z[1]) < 0.9999 ? [z[2], 0, -z[0]] : [z[1], -z[0], 0])
  return Float32Array.of(...x, ...vec3.cross([], z, x), ...z)
}

const evenSets = new Map<number, SourceSet>()

export function sourceSetOf(sources: number | readonly Vec3[]): SourceSet {
  if (typeof sources !== 'number') return new SourceSet(sources)
  const set = evenSets.get(sources) ?? new SourceSet(evenDirections(sources))
  evenSets.set(sources, set)
  return set
}
