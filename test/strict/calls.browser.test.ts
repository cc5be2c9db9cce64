// What real drivers would punish in the shaders and GL calls of a whole scene.
import { quilt, standardMaterial, box } from 'relievo'
import { afterAll, beforeAll, expect, it } from 'vitest'
import { NO_EMULATION, strictStage } from '../support/strict/index.ts'
import { addRichScene } from './scenes.ts'

let stage, faults

// One run of a game serves every test: it loads, plays, picks, meets new things and turns to a 3D display.
beforeAll(async () => {
  stage = strictStage({ size: [64, 48], ...NO_EMULATION })
  const { driver, renderer } = stage
  const { sun, crate, camera } = addRichScene(stage)
  const play = () => driver.frame(() => renderer.render(1 / 60))
  await stage.draw()
  for (let i = 0; i < 2; i++) {
    stage.put(sun, { Transform: { position: [3 + i, 4, 3], lookAt: [0, 0, 0] } })
    stage.Transform.y[crate] += 0.1
    play()
  }
  expect(renderer.pick(32, 40)).not.toBeNull()
  stage.add({ Mesh: { geometry: box(), material: standardMaterial({ clearcoat: 1 }) } })
  play()
  stage.put(camera, { Multiview: { views: 4, references: 'ends', display: quilt({ columns: 2, rows: 2 }) } })
  await stage.draw()
  play()
  const all = driver.faults()
  faults = (kind) => all.filter((fault) => fault.startsWith(kind))
  driver.forget()
})
afterAll(() => stage.renderer.dispose())

it('Metal: blocks are uploaded whole', () => expect(faults('partial-upload')).toEqual([]))
it('Metal: no sum depends on its grouping', () => expect(faults('regroupable-sum')).toEqual([]))
it('no derivative follows a discard', () => expect(faults('derivative-after-discard')).toEqual([]))
it('Direct3D and Metal: flat inputs come from the first vertex', () => expect(faults('flat')).toEqual([]))
it('Direct3D: a large array is alone in its block', () => expect(faults('crowded-array')).toEqual([]))
it('no frame waits for a link', () => expect(faults('blocking-link')).toEqual([]))
it('tiled GPUs: samples are invalidated', () => expect(faults('stored-samples')).toEqual([]))
it('tiled GPUs: one framebuffer draws the samples', () => expect(faults('reloaded-samples')).toEqual([]))
