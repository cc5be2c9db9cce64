import fc from 'fast-check'
import { expect, test } from 'vitest'
import { CameraState } from '../../../src/view/camera-state.ts'
import { Light, Lights } from '../../../src/scene/lights.ts'
import { GRID, LightGrid } from '../../../systems/shading/light-grid.ts'

const { GRID_X, GRID_Y, GRID_Z } = GRID
const between = (min, max) => fc.integer({ min: 0, max: 9973 }).map((n) => min + ((max - min) * n) / 9973)
const triple = (reach) => fc.tuple(between(-reach, reach), between(-reach, reach), between(-reach, reach))

function gridOf(list, lens) {
  const camera = Object.assign(
    new CameraState(),
    { near: 0.1, far: 60, halfWidth: 0.8, halfHeight: 0.45, focus: 6 },
    lens,
  )
  const lights = Object.assign(new Lights(), { list, count: list.length })
  const grid = new LightGrid()
  grid.build(lights, camera)
  return { grid, camera }
}

test('every seen point that a light reaches lies in a cell that lists it', () => {
  const lenses = fc.constantFrom(
    {},
    { spread: 0.3, margin: 1.1 },
    { orthographic: true, halfWidth: 9, halfHeight: 5, near: -5 },
  )
  const light = fc.record({
    at: triple(8),
    aim: triple(1),
    range: between(0.5, 12),
    outerAngle: fc.oneof(between(0.05, 1.57), fc.constant(Math.PI)),
  })
  let checked = 0
  const property = fc.property(
    lenses,
    fc.array(light, { minLength: 33, maxLength: 40 }),
    fc.array(triple(1), { minLength: 40 }),
    (lens, specs, probes) => {
      const list = specs.map(({ at, aim, range, outerAngle }) => {
        const made = Object.assign(new Light(), { range, outerAngle })
        made.position.set([at[0], at[1], at[2] - 8])
        made.direction.set(aim.map((v) => v / Math.hypot(...aim)))
        return made
      })
      const { grid, camera } = gridOf(list, lens)
      list.forEach(({ position, direction, range, outerAngle }, i) => {
        for (const probe of probes) {
          const length = Math.hypot(...probe)
          if (length > 1 || Math.acos(probe.reduce((sum, v, c) => sum + v * direction[c], 0) / length) > outerAngle)
            continue
          const [x, y, z] = probe.map((v, c) => position[c] + v * range)
          const unit = [
            0.5 + (0.5 * x) / camera.halfWidthAt(-z),
            0.5 + (0.5 * y) / camera.halfHeightAt(-z),
            Math.sqrt((-z - grid.nearest) / grid.depthRange),
          ]
          if (-z < camera.near || !unit.slice(0, 2).every((u) => u >= 0 && u < 1)) continue
          const [cx, cy, cz] = [GRID_X, GRID_Y, GRID_Z].map((cells, c) => Math.floor(unit[c] * cells))
          checked++
          expect(grid.cells[(((i >> 5) * GRID_Z + cz) * GRID_Y + cy) * GRID_X + cx] & (1 << (i % 32))).not.toBe(0)
        }
      })
    },
  )
  fc.assert(property, { seed: 4, numRuns: 60 })
  expect(checked).toBeGreaterThan(3000)
})

test('a small light marks few cells', () => {
  const list = [4, 30].map((depth) => {
    const light = Object.assign(new Light(), { range: 0.5, outerAngle: Math.PI })
    light.position[2] = -depth
    return light
  })
  const marked = gridOf(list, {}).grid.cells.filter(Boolean).length
  expect(marked).toBeGreaterThan(1)
  expect(marked / (GRID_X * GRID_Y * GRID_Z)).toBeLessThan(0.03)
})
