import { vec3 } from 'gl-matrix'
import { createGeometry, type Geometry, type Vec3 } from 'relievo'

export const TURN = 2 * Math.PI

/** A smooth sheet. Its front is the side from which `u` runs right and `v` runs up. */
export type Sheet = (u: number, v: number) => Vec3

export const mix = (from: number, to: number, share: number): number => from + (to - from) * share

/** A bell curve of height 1. */
export const bump = (x: number, centre: number, width: number): number => Math.exp(-(((x - centre) / width) ** 2))

export function normalOf(sheet: Sheet, u: number, v: number): Vec3 {
  const step = 1e-3
  const right = vec3.subtract([], sheet(u + step, v), sheet(u - step, v))
  const up = vec3.subtract([], sheet(u, v + step), sheet(u, v - step))
  return vec3.normalize([], vec3.cross([], right, up)) as unknown as Vec3
}

/** The same sheet, `distance` further out. */
export function lifted(sheet: Sheet, distance: number): Sheet {
  return (u, v) => vec3.scaleAndAdd([], sheet(u, v), normalOf(sheet, u, v), distance) as unknown as Vec3
}

/** Collects pieces into one geometry. */
export class Part {
  private readonly data = { positions: [] as number[], normals: [] as number[], indices: [] as number[] }

  /** Adds a grid over `sheet`. `region` trims it, by saying where in the sheet each point of the grid lies. */
  sheet(
    sheet: Sheet,
    columns: number,
    rows: number,
    region = (u: number, v: number): [number, number] => [u, v],
  ): this {
    const { positions, normals, indices } = this.data
    for (let row = 0; row <= rows; row++) {
      for (let column = 0; column <= columns; column++) {
        const [u, v] = region(column / columns, row / rows)
        const here = positions.push(...sheet(u, v)) / 3 - 1
        // A little way in, a pole has a normal too.
        normals.push(...normalOf(sheet, mix(u, 0.5, 0.004), mix(v, 0.5, 0.004)))
        const below = here - columns - 1
        if (row > 0 && column > 0) indices.push(below - 1, below, here, below - 1, here, here - 1)
      }
    }
    return this
  }

  /** Adds a tube along `path`, which must never run along `across`. Open ends are rounded off. */
  tube(path: (t: number) => Vec3, radius: number, steps: number, across: Vec3 = [0.01, 1, 0.02]): this {
    const closed = vec3.distance(path(0), path(1)) < 1e-6
    const sheet: Sheet = (u, v) => {
      const ahead = vec3.subtract([], path(v + 1e-3), path(v - 1e-3))
      const side = vec3.normalize([], vec3.cross([], across, ahead))
      const over = vec3.normalize([], vec3.cross([], ahead, side))
      const reach = closed || steps < 4 ? radius : radius * Math.sqrt(Math.max(1 - (2 * v - 1) ** 16, 0))
      const point = vec3.scaleAndAdd([], path(v), side, reach * Math.cos(u * TURN))
      return vec3.scaleAndAdd(point, point, over, reach * Math.sin(u * TURN)) as unknown as Vec3
    }
    return this.sheet(sheet, radius > 0.02 ? 10 : 6, steps)
  }

  /** Adds an ellipsoid, or with a `squareness` above 2 a rounded box. */
  blob(centre: Vec3, radii: Vec3, squareness = 2): this {
    const sheet: Sheet = (u, v) => {
      const ring = Math.sin(v * Math.PI)
      const unit = [ring * Math.sin(u * TURN), -Math.cos(v * Math.PI), ring * Math.cos(u * TURN)]
      const reach = unit.reduce((sum, value) => sum + Math.abs(value) ** squareness, 0) ** (-1 / squareness)
      return unit.map((value, i) => centre[i] + value * reach * radii[i]) as unknown as Vec3
    }
    return this.sheet(sheet, 24, 12)
  }

  geometry(): Geometry {
    return createGeometry(this.data)
  }
}
