import { removeComponent } from 'bitecs'
import { plane, preview, standardMaterial, torusKnot, uniformEnvironment } from 'relievo'
import { afterEach, describe, expect, it } from 'vitest'
import { psnr } from '../../../bench/harness/metrics.ts'
import { savePicture, shareDiffering } from '../../support/pictures.ts'
import { createQuiltStage } from './quilt-stage.ts'

const stage = createQuiltStage()
const { addCamera, addCard, drawViews, renderer, world } = stage
const { stats } = renderer
afterEach(stage.clear)

const drawCallsOf = (name) => stats.passes.find((pass) => pass.name === name).drawCalls

describe("references: 'auto'", () => {
  const unlit = standardMaterial({ unlit: true })
  const addHeavyMesh = () =>
    stage.add({
      Mesh: { geometry: plane({ width: 0.1, depth: 0.1, segments: 60 }), material: unlit },
      Transform: { position: [0, -1, -9] },
    })
  const addFence = () => Array.from({ length: 12 }, (_, i) => addCard([1, 1, 1], [0.4 * i - 2.2, 0, -2.5], [0.2, 9]))

  const worstPsnr = (views, truth) => Math.min(...views.map((view, i) => psnr(view, truth[i])))

  it('follows the cost of the scene, the cone and the error that it measures', async () => {
    addCard([0.2, 0.2, 0.2], [0, 0, -10], [60, 20])
    const camera = addCamera({ viewCone: 0.1 })
    const drawn = async (settings = {}) => (await drawViews(camera, settings), stats.referenceViews)
    expect(await drawn(), 'two triangles').toBe(8)
    addHeavyMesh()
    expect(await drawn(), 'a flat, heavy scene').toBe(2)
    expect(await drawn({ viewCone: 0.18 }), 'a wider cone').toBe(3)
    const fence = addFence()
    expect(await drawn(), 'a fence before the wall').toBe(8)
    for (const bar of fence)
      stage.put(bar, { Mesh: { material: standardMaterial({ unlit: true, baseColor: [0.21, 0.21, 0.21] }) } })
    expect(await drawn(), 'the same depths, in colours that hide the error').toBeLessThan(8)
    expect(worstPsnr(await drawViews(camera), await drawViews(camera, { references: 'all' }))).toBeGreaterThan(35)
  })

  it('measures a running game without being waited for, and settles', async () => {
    addCard([0.2, 0.2, 0.2], [0, 0, -10], [60, 20])
    addHeavyMesh()
    const camera = addCamera({ viewCone: 0.1 })
    await drawViews(camera)
    const before = stats.referenceViews
    addFence()
    const counts = []
    while (counts.length < 400 && counts.filter((count) => count === 8).length < 40) {
      await new Promise((resolve) => setTimeout(resolve, 4))
      stage.Transform.y[camera] += 1e-3
      renderer.render(1 / 60)
      counts.push(stats.referenceViews)
    }
    expect([counts[0], counts.at(-1)]).toEqual([before, 8])
    expect(counts, 'it never turns back').toEqual(counts.toSorted())
  })
})

describe('a multiview frame', () => {
  it('draws shadows once and occlusion for the references, and carries both into every view', async () => {
    const material = standardMaterial({ baseColor: [0.7, 0.7, 0.7], roughness: 1 })
    stage.add({ Mesh: { geometry: plane({ width: 30, depth: 30 }), material }, Transform: { position: [0, -1.5, -5] } })
    stage.add({
      Mesh: { geometry: torusKnot({ radius: 0.8, tube: 0.3 }), material },
      Transform: { position: [0, -0.3, -5] },
    })
    const sun = stage.add({
      Transform: { position: [3, 4, -3], lookAt: [0, 0, 0] },
      DirectionalLight: { intensity: 3 },
    })
    const camera = stage.put(addCamera({ viewCone: 0.1 }), { AmbientOcclusion: {} })
    stage.add({ Environment: { map: uniformEnvironment([0.4, 0.4, 0.4]) } })
    stage.put(sun, { Shadow: { resolution: 256, cascades: 1 } })

    const drawn = await drawViews(camera, { references: 'all' })
    const occlusionCalls = drawCallsOf('occlusion')
    const views = await drawViews(camera, { references: 'ends' })
    await savePicture('multiview-lit', views.whole)
    expect([stats.referenceViews, stats.synthesisedViews]).toEqual([2, 6])
    expect(stats.shadowMapsDrawn + stats.shadowMapsReused).toBe(1)
    expect(drawCallsOf('occlusion')).toBe(occlusionCalls / 4)
    expect(psnr(views[3], drawn[3])).toBeGreaterThan(32)

    removeComponent(world, sun, stage.Shadow)
    expect(psnr((await drawViews(camera))[3], drawn[3]), 'control').toBeLessThan(30)
  })

  it('draws only the references of the one view that a preview shows', async () => {
    addCard([1, 1, 1], [0, 0, -3], [1, 1])
    const camera = addCamera({ references: [0, 2, 5, 7], display: preview({ view: 3 }) })
    const made = await stage.draw()
    expect(stats.referenceViews).toBe(2)
    stage.put(camera, { Multiview: { references: 'all' } })
    expect(shareDiffering(made, await stage.draw(), 130)).toBeLessThan(0.001)
    expect(stats.referenceViews).toBe(1)
  })

  it("runs a game's system on every view, with its own projection", async () => {
    addCard([1, 1, 1], [0, 0, -3], [1, 1])
    const camera = addCamera({ references: 'ends' })
    const direct = await drawViews(camera)
    const shears = new Map()
    const remove = renderer.addSystem((_, frame) => shears.set(frame.view, frame.clipFromView[8]))
    const views = await drawViews(camera)
    remove()
    expect(shears.size).toBe(8)
    for (const [view, shear] of shears) expect(shear).toBeCloseTo((-5 * Math.tan(0.3 * (view / 7 - 0.5))) / 4.7, 5)
    expect(psnr(views.whole, direct.whole)).toBeGreaterThan(33)
  })

  it('frees its references when they are no longer needed', async () => {
    addCard([1, 1, 1], [0, 0, -3], [1, 1])
    const camera = addCamera()
    await drawViews(camera, { references: 'all' })
    const before = stats.memory.multiview
    await drawViews(camera, { references: 'quality' })
    expect(stats.memory.multiview).toBeGreaterThan(before)
    await drawViews(camera, { references: 'all' })
    expect(stats.memory.multiview).toBe(before)
  })
})
