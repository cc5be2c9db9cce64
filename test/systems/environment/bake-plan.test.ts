import { expect, test } from 'vitest'
import { createEnvironment, proceduralSky, uniformEnvironment } from 'relievo'
import { costOf, DRIFT_BUDGET, FRAME_BUDGET, planBake } from '../../../systems/environment/bake-plan.ts'

const panorama = (width) => createEnvironment({ width, height: 2, data: new Float32Array(width * 6) })

test.each([
  ['a colour', uniformEnvironment(), FRAME_BUDGET],
  ['a small panorama', panorama(64), FRAME_BUDGET],
  ['a large panorama', panorama(1024), FRAME_BUDGET],
  ['the sky', proceduralSky(), DRIFT_BUDGET],
])('the steps for %s each fit a frame, and draw no pixel of the atlas twice', (_, map, budget) => {
  const { steps, irradianceSteps, atlasWidth, atlasHeight, topLevel } = planBake(map)
  expect(Math.max(...steps.map(costOf))).toBeLessThanOrEqual(budget)
  const drawn = new Uint8Array(atlasWidth * atlasHeight)
  for (const { rect } of [...steps, ...irradianceSteps].filter(({ face }) => face < 0)) {
    expect(rect.x + rect.width <= atlasWidth && rect.y + rect.height <= atlasHeight).toBe(true)
    for (let y = rect.y; y < rect.y + rect.height; y++)
      for (let x = rect.x; x < rect.x + rect.width; x++) drawn[y * atlasWidth + x]++
  }
  const tiles = [28, 40, 64, 112, 208, 400].slice(0, topLevel + 1)
  expect(drawn.filter((count) => count === 1).length).toBe(tiles.reduce((sum, size) => sum + 2 * size * size, 0))
})

test("a sky's whole bake fits one frame, for when it leaps", () => {
  expect(planBake(proceduralSky()).steps.reduce((sum, step) => sum + costOf(step), 0)).toBeLessThanOrEqual(FRAME_BUDGET)
})
