import { LIMITS } from '../../src/base/limits.ts'
import type { CameraState } from '../../src/view/camera-state.ts'
import type { Lights } from '../../src/scene/lights.ts'

export const GRID = { GRID_X: 24, GRID_Y: 12, GRID_Z: 24 } as const
const { GRID_X, GRID_Y, GRID_Z } = GRID
const CELLS = GRID_X * GRID_Y * GRID_Z
export const MAX_WORDS = LIMITS.localLights / 32

/**
 * Clustered lights: cuts the volume that holds all of a camera's views into cells, and marks in each the point and spot lights that may
 * reach it. Slices thicken with the square of their depth, across the span that has any light.
 */
export class LightGrid {
  /** Bit `i % 32` of `cells[((⌊i / 32⌋ · GRID_Z + z) · GRID_Y + y) · GRID_X + x]` is local light `i`. */
  readonly cells = new Uint32Array(CELLS * MAX_WORDS)
  words = 0
  nearest = 0
  depthRange = 1

  /** Per light, a sphere around what it reaches: x, y and depth in the centre view, and the radius. */
  private readonly spheres = new Float64Array(4 * LIMITS.localLights)

  build(lights: Lights, camera: CameraState): void {
    const count = lights.count - lights.directionalCount
    const { spheres } = this
    const { viewFromWorld: m, origin } = camera.center
    let nearest = camera.far
    let farthest = camera.near
    for (let i = 0; i < count; i++) {
      const { position, direction, range, outerAngle } = lights.list[lights.directionalCount + i]
      // The least sphere around a cone is centred on its axis: through its tip and rim if it is narrow, else about its rim.
      const cos = Math.max(Math.cos(outerAngle), 0)
      const narrow = cos > Math.SQRT1_2
      const ahead = narrow ? range / (2 * cos) : range * cos
      const radius = narrow ? ahead : range * Math.sqrt(1 - cos * cos)
      const x = position[0] - origin[0] + ahead * direction[0]
      const y = position[1] - origin[1] + ahead * direction[1]
      const z = position[2] - origin[2] + ahead * direction[2]
      const depth = -(m[2] * x + m[6] * y + m[10] * z)
      spheres[4 * i] = m[0] * x + m[4] * y + m[8] * z
      spheres[4 * i + 1] = m[1] * x + m[5] * y + m[9] * z
      spheres[4 * i + 2] = depth
      spheres[4 * i + 3] = radius
      nearest = Math.min(nearest, depth - radius)
      farthest = Math.max(farthest, depth + radius)
    }
    this.nearest = Math.max(nearest, camera.near)
    this.depthRange = Math.max(Math.min(farthest, camera.far) - this.nearest, 1e-9)
    this.words = Math.ceil(count / 32)
    this.cells.fill(0, 0, this.words * CELLS)
    for (let i = 0; i < count; i++) this.bin(i, camera)
  }

  private bin(light: number, camera: CameraState): void {
    const { cells, spheres, nearest, depthRange } = this
    const x = spheres[4 * light]
    const y = spheres[4 * light + 1]
    const depth = spheres[4 * light + 2]
    const radius = spheres[4 * light + 3]
    const bit = 1 << (light % 32)
    for (let slice = 0; slice < GRID_Z; slice++) {
      const front = Math.max(nearest + depthRange * (slice / GRID_Z) ** 2, depth - radius)
      const back = Math.min(nearest + depthRange * ((slice + 1) / GRID_Z) ** 2, depth + radius)
      if (front > back) continue
      const section = Math.sqrt(Math.max(radius * radius - Math.max(front - depth, depth - back, 0) ** 2, 0))
      const waist = camera.halfWidthAt(Math.min(Math.max(camera.focus, front), back))
      const narrowest = Math.min(camera.halfWidthAt(front), waist)
      const widest = Math.max(camera.halfWidthAt(front), camera.halfWidthAt(back))
      const lowest = camera.halfHeightAt(front)
      const highest = camera.halfHeightAt(back)
      const left = cellOf((x - section) / (x < section ? narrowest : widest), GRID_X)
      const right = cellOf((x + section) / (x > -section ? narrowest : widest), GRID_X)
      const bottom = cellOf((y - section) / (y < section ? lowest : highest), GRID_Y)
      const top = cellOf((y + section) / (y > -section ? lowest : highest), GRID_Y)
      for (let row = Math.max(bottom, 0); row <= top && row < GRID_Y; row++) {
        const start = (((light >> 5) * GRID_Z + slice) * GRID_Y + row) * GRID_X
        for (let column = Math.max(left, 0); column <= right && column < GRID_X; column++) cells[start + column] |= bit
      }
    }
  }
}

/** The cell of a coordinate from −1 to 1; −1 or `cells` outside that. */
function cellOf(coordinate: number, cells: number): number {
  return Math.max(-1, Math.min(cells, Math.floor((0.5 + 0.5 * coordinate) * cells))) | 0
}
