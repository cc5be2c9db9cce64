import { playClip, proceduralSky } from 'relievo'
import { loadGltf, spawnGltf } from 'relievo/gltf'
import { afterAll, beforeEach, expect, test } from 'vitest'
import { psnr } from '../../../bench/harness/metrics.ts'
import { gap, pixelAt } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

const SIDE = 160
const stage = createStage({ size: [SIDE, SIDE] })
afterAll(() => stage.renderer.dispose())
beforeEach(() => stage.clear())

test("a posed knight's outline lies all round its silhouette, and nowhere inside it", async () => {
  const knight = spawnGltf(stage.world, await loadGltf('/data/gltf/game/kaykit-adventurers/Knight.glb'))
  stage.add({ Transform: { position: [1, 3, 5], lookAt: [0, 1.2, 0] }, Camera: { clearColor: [0, 0, 0, 0] } })
  playClip(stage.world, knight, 'Cheer')
  await stage.draw()
  stage.renderer.render(0.6)
  const plain = await stage.draw()
  stage.put(knight, { Outline: { color: [1, 0, 1], width: 3 } })
  const outlined = await stage.draw()

  const counts = { inside: 0, line: 0, outside: 0 }
  const covers = (x, y, reach) => {
    const steps = Array.from({ length: 2 * reach + 1 }, (_, i) => i - reach)
    return steps.flatMap((dx) => steps.map((dy) => pixelAt(plain, x + dx, y + dy)[3]))
  }
  for (let y = 4; y < SIDE - 4; y++) {
    for (let x = 4; x < SIDE - 4; x++) {
      const [before, after] = [pixelAt(plain, x, y), pixelAt(outlined, x, y)]
      const where = before[3] === 255 ? 'inside' : before[3] === 0 && covers(x, y, 2).includes(255) ? 'line' : 'outside'
      if (where === 'outside' && covers(x, y, 4).some(Boolean)) continue
      if (gap(after, where === 'line' ? [255, 0, 255, 255] : before) > 1)
        expect.fail(`${where} at ${x}, ${y}: ${after}`)
      counts[where]++
    }
  }
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(300)
})

test('a small toy car looks the same with under a third of its triangles', async () => {
  const car = spawnGltf(stage.world, await loadGltf('/data/gltf/showcase/ToyCar/glTF/ToyCar.gltf'))
  stage.put(car, { Transform: { scale: 40 } })
  stage.add({ Environment: { map: proceduralSky() } })
  const camera = stage.add({ Transform: { position: [2, 2, 5], lookAt: [0, 0, 0] }, Camera: {} })
  const whole = await stage.draw()
  const { triangles } = stage.renderer.stats
  stage.put(camera, { LevelOfDetail: {} })
  expect(psnr(await stage.draw(), whole)).toBeGreaterThan(40)
  expect(stage.renderer.stats.triangles).toBeLessThan(triangles / 3)
  stage.put(camera, { LevelOfDetail: { error: 30 } })
  expect(psnr(await stage.draw(), whole)).toBeLessThan(40)
})
