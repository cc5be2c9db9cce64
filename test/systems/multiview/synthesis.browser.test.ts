import { afterEach, describe, expect, it } from 'vitest'
import { psnr } from '../../../bench/harness/metrics.ts'
import { castViews } from '../../reference/multiview-truth.ts'
import { pixelAt, savePicture, srgbByte } from '../../support/pictures.ts'
import { createQuiltStage, SIZE, strays } from './quilt-stage.ts'

const stage = createQuiltStage()
const { addCamera, addCard, drawViews, renderer, world } = stage
afterEach(stage.clear)

const WALL = [0.05, 0.1, 0.2]
const worstPsnr = (views, truth) => Math.min(...views.map((view, i) => psnr(view, truth[i])))
const isHole = (pixel) => pixel.join() === '255,0,255,255'

function addCards() {
  addCard(WALL, [0, 0, -10], [60, 20])
  for (let i = -5; i <= 5; i++) addCard([0.2, 0.3 + 0.04 * i, 0.2], [2.2 * i, 2.8, -9.99], [1, 3])
  addCard([0.8, 0.2, 0.1], [-1.4, -0.3, -3.2], [1, 1.2], 0.4)
  addCard([0.7, 0.7, 0.2], [0.3, -0.5, -5], [1.6, 1.6], -0.2)
  addCard([0.2, 0.6, 0.8], [3.6, -1, -7], [2, 2])
}

describe.each(['perspective', 'orthographic'])('%s views against ray casts', (projection) => {
  let truth
  function addScene() {
    addCards()
    const camera = addCamera({}, { projection })
    truth ??= castViews(world, camera, SIZE)
    return camera
  }

  it('are right when drawn', async () => {
    const drawn = await drawViews(addScene(), { references: 'all' })
    expect(worstPsnr(drawn.toReversed(), truth), 'control: views in the wrong order').toBeLessThan(20)
    const copies = drawn.map((_, view) => drawn[view < 2 ? 0 : view < 6 ? 3 : 7])
    expect(worstPsnr(copies, truth), 'control: copies of the references').toBeLessThan(24)
    expect(worstPsnr(drawn, truth)).toBeGreaterThan(34)
  })

  it('are within 37 dB of a finely sampled truth when drawn', async () => {
    const camera = addScene()
    const drawn = await drawViews(camera, { references: 'all', views: 2 })
    expect(worstPsnr(drawn, castViews(world, camera, SIZE, 13))).toBeGreaterThan(37)
  })

  // No synthesis is in this. The ray caster takes three samples a pixel here, and so is itself only 37.5 dB from the truth.
  // Four samples of anti-aliasing are 39 to 42 dB from it, and the two errors add up.
  it.fails('are within 37 dB when drawn', async () => {
    expect(worstPsnr(await drawViews(addScene(), { references: 'all' }), truth)).toBeGreaterThan(37)
  })

  for (const [references, indices, least] of [
    ['quality', [0, 3, 7], 33],
    ['ends', [0, 7], 32],
    ['mixed', [1, 6], 30],
    ['center', [3], 26],
    [[2, 4, 5], [2, 4, 5], 28],
  ]) {
    it(`are right in the layout ${references}`, async () => {
      const camera = addScene()
      const drawn = await drawViews(camera, { references: 'all' })
      const views = await drawViews(camera, { references })
      await savePicture(`multiview-${projection}-${references}`, views.whole)
      expect(renderer.stats.referenceViews).toBe(indices.length)
      for (const i of indices) expect(psnr(views[i], drawn[i]), `view ${i}`).toBeGreaterThan(45)
      expect(worstPsnr(views, truth)).toBeGreaterThan(least)
    })
  }
})

describe('synthesis', () => {
  it.each([true, false])(
    'keeps a pole one pixel wide, 22 pixels from its background (antialias %s)',
    async (antialias) => {
      addCard(WALL, [0, 0, -10], [60, 20])
      addCard([1, 1, 1], [0.013, 0, -2.5], [0.05, 9])
      const camera = addCamera({ references: 'ends' }, { antialias })
      const views = await drawViews(camera)
      views.forEach((view, i) => {
        const eye = 5 * Math.tan(0.3 * (i / 7 - 0.5))
        const expected = SIZE[0] / 2 + 10 * (eye + 2 * (0.013 - eye))
        const excess = Array.from(
          { length: SIZE[0] },
          (_, x) => pixelAt(view, x, 20)[0] - Math.round(srgbByte(WALL[0])),
        )
        const total = excess.reduce((sum, value) => sum + value)
        expect(total).toBeGreaterThan(170)
        expect(Math.abs(excess.reduce((sum, value, x) => sum + value * (x + 0.5), 0) / total - expected)).toBeLessThan(
          0.6,
        )
      })
    },
  )

  it.each(['ends', 'center'])('leaves no ghost of an outline, however slanted (%s)', async (references) => {
    addCard(WALL, [0, 0, -10], [60, 20])
    addCard([1, 1, 1], [-1, 0, -3], [1.2, 1.2], 0.1)
    addCard([1, 1, 1], [1.3, 0, -3], [0.9, 0.9], -0.6)
    const camera = addCamera({ references })
    const [views, truth] = [await drawViews(camera), castViews(world, camera, SIZE)]
    await savePicture(`multiview-outlines-${references}`, views.whole)
    expect(views.flatMap((view, i) => strays(view, truth[i])).join(' ')).toBe('')
    expect(strays(views[1], truth[3]).length, 'control').toBeGreaterThan(50)
  })

  it('fills what no reference sees from the background, and shows it as holes', async () => {
    addCard(WALL, [0, 0, -10], [60, 20])
    addCard([1, 0.5, 0], [0, 0, -2.5], [1, 1])
    const camera = addCamera({ references: 'center' })
    const [filled, truth] = [await drawViews(camera), castViews(world, camera, SIZE)]
    expect(filled.flatMap((view, i) => strays(view, truth[i])).join(' ')).toBe('')

    stage.put(camera, { Camera: { debugView: 'holes' } })
    const marked = await drawViews(camera)
    await savePicture('multiview-holes', marked.whole)
    marked.forEach((view, i) => {
      const holesIn = (y) => Array.from({ length: SIZE[0] }, (_, x) => x).filter((x) => isHole(pixelAt(view, x, y)))
      // The card's parallax is 50 pixels per unit of slope, and the wall's −25.
      const revealed = 75 * Math.abs(Math.tan(0.3 * (i / 7 - 0.5)) - Math.tan(0.3 * (3 / 7 - 0.5)))
      expect(Math.abs(holesIn(24).length - revealed)).toBeLessThan(2)
      expect(holesIn(24).every((x) => x > SIZE[0] / 2 === i > 3)).toBe(true)
      expect(holesIn(3), 'the borders, which a widened reference covers').toEqual([])
    })
  })

  it('asks the other references for what the nearest two do not see', async () => {
    addCard(WALL, [0, 0, -10], [60, 20])
    // From view 3 the stripe shows through a slit. From views 2 and 4 the slit's sides hide it; view 0 sees past them.
    addCard([0, 1, 0], [0.05, 0, -9.99], [0.4, 9])
    for (const x of [-0.3, 0.3]) addCard([1, 0, 0], [x - 0.09, 0, -2.5], [0.35, 9])
    const camera = addCamera({ viewCone: 0.6 })
    const greenest = (view) => Math.max(...view.data.filter((_, i) => i % 4 === 1))
    expect(greenest(castViews(world, camera, SIZE, 1)[3])).toBe(255)
    expect(greenest((await drawViews(camera, { references: [0, 2, 4] }))[3])).toBeGreaterThan(200)
    expect(greenest((await drawViews(camera, { references: [2, 4] }))[3]), 'control').toBeLessThan(120)
  })

  it('finds a near object that only one reference has in its frustum', async () => {
    addCard(WALL, [0, 0, -10], [60, 20])
    for (const x of [-2.25, 2.25]) addCard([1, 1, 0], [x, 0, -2.5], [0.25, 1])
    const camera = addCamera({ references: 'ends' })
    const [views, truth] = [await drawViews(camera), castViews(world, camera, SIZE)]
    await savePicture('multiview-borders', views.whole)
    expect(views.flatMap((view, i) => strays(view, truth[i])).join(' ')).toBe('')
  })

  it('keeps a see-through background see-through', async () => {
    addCard([1, 1, 1], [0, 0, -3], [1, 1])
    const views = await drawViews(addCamera({ references: 'ends' }, { clearColor: [0, 0, 0, 0] }))
    expect(pixelAt(views[3], 5, 5)).toEqual([0, 0, 0, 0])
    expect(pixelAt(views[3], 47, 24)).toEqual([255, 255, 255, 255])
  })

  it('follows the view count and the cone while running', async () => {
    addCards()
    const camera = addCamera({ references: 'ends' })
    for (const settings of [{ views: 3 }, { views: 2 }, { views: 5, viewCone: 0 }]) {
      const views = await drawViews(camera, settings)
      expect(worstPsnr(views, castViews(world, camera, SIZE))).toBeGreaterThan(32)
    }
  })
})

describe('what follows synthesis in each view', () => {
  it('draws blended surfaces at their own depth, with smooth edges', async () => {
    addCards()
    addCard([1, 1, 1, 0.5], [-0.8, -0.2, -4], [3, 1.4], 0.3)
    const camera = addCamera({ references: 'quality' })
    const [views, truth] = [await drawViews(camera), castViews(world, camera, SIZE)]
    await savePicture('multiview-blended', views.whole)
    expect(worstPsnr(views, truth)).toBeGreaterThan(31)
    expect(views.flatMap((view, i) => strays(view, truth[i], 1, 30)).length).toBeLessThan(40)

    stage.clear()
    addCard([1, 1, 1, 0.5], [0, 0, -4], [2, 2], 0.3)
    const alone = await drawViews(addCamera({ references: 'ends' }))
    expect(new Set(alone[3].data.filter((_, i) => i % 4 === 0)).size, 'levels of coverage').toBe(5)
  })

  it('blooms from the light in the view, not from its display bytes', async () => {
    addCard(WALL, [0, 0, -10], [60, 20])
    addCard([30, 20, 10], [0, 0, -3], [0.4, 0.4])
    const camera = addCamera()
    const plain = await drawViews(camera, { references: 'all' })
    stage.put(camera, { Bloom: {} })
    const drawn = await drawViews(camera)
    const views = await drawViews(camera, { references: 'ends' })
    await savePicture('multiview-bloom', views.whole)
    expect(worstPsnr(views, drawn)).toBeGreaterThan(35)
    expect(worstPsnr(plain, drawn), 'control').toBeLessThan(25)
    const postDraws = async (references) => {
      await drawViews(camera, { references })
      return renderer.stats.passes.find((pass) => pass.name === 'post').drawCalls
    }
    expect(await postDraws('ends'), 'only the references have a pyramid').toBeLessThan((await postDraws('all')) * 0.6)
  })
})

describe('a named layout', () => {
  it('says once that it is too sparse for a wide cone', async () => {
    addCard([1, 1, 1], [0, 0, -3], [1, 1])
    const camera = addCamera({ references: 'ends', viewCone: 0.1 })
    await drawViews(camera)
    await drawViews(camera, { references: 'all', viewCone: 0.7 })
    expect(stage.problems).toEqual([])
    await drawViews(camera, { references: 'ends' })
    await drawViews(camera, { viewCone: 0.8 })
    expect(stage.problems.map(({ severity }) => severity)).toEqual(['warning'])
    expect(stage.problems[0].message).toMatch(/'ends' draws 2 of 8 views, too few for a viewCone of 40°/)
  })
})
