import { removeComponent } from 'bitecs'
import { anaglyph, box, calibrationPattern, colorPlusDepth, lenticular, loadQuilt, lookingGlass } from 'relievo'
import {
  preview,
  quilt,
  quiltPicture,
  saveQuilt,
  sideBySide,
  standardMaterial,
  topBottom,
  updateTexture,
} from 'relievo'
import { beforeEach, describe, expect, it } from 'vitest'
import { visualJson } from '../../assets/displays/samples.ts'
import { dubois } from '../../reference/interlacing.ts'
import { gap, pixelAt, savePicture, shareDiffering } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'
import { colorOfView, paintedViews } from './flat-views.ts'

const [WIDTH, HEIGHT] = [128, 64]
const BLACK = [0, 0, 0, 255]
const stage = createStage({ size: [WIDTH, HEIGHT] })
const view = (index: number) => [...colorOfView(index), 255]

beforeEach(() => {
  stage.clear()
  stage.renderer.setSize([WIDTH, HEIGHT])
})

function show(display, pictures, Multiview = {}) {
  stage.clear()
  stage.add({ Camera: {}, Multiview: { display, pictures, ...Multiview } })
  return stage.draw()
}

/** A white card 2 m away, of 0.5 m a side, seen with a 90° field of view that is focused at 4 m. */
function cardScene(Multiview, Camera = {}) {
  stage.add({ DirectionalLight: {} })
  stage.add({
    Transform: { position: [0, 0, -2] },
    Mesh: { geometry: box({ width: 0.5, height: 0.5, depth: 1e-4 }), material: standardMaterial({ unlit: true }) },
  })
  return stage.add({
    Camera: { fovY: Math.PI / 2, toneMapping: 'none', antialias: false, ...Camera },
    Multiview: { views: 8, viewCone: 0.6, focusDistance: 4, references: 'all', ...Multiview },
  })
}

/** The middle of what is bright in a row, from `left`. */
function centreOfCard(picture, y: number, left: number, width: number) {
  const lit = [...Array(width).keys()].filter((x) => pixelAt(picture, left + x, y)[1] > 128)
  return (lit[0] + lit.at(-1) + 1) / 2
}

/** Where the card's centre belongs in a view that is `width` pixels wide, by similar triangles. */
function expectedCentre(index: number, views: number, width: number, aspect: number) {
  const eye = 4 * Math.tan(0.6 * (index / (views - 1) - 0.5))
  return (width / 2) * (1 + (eye * (1 - 4 / 2)) / (4 * aspect))
}

describe('whole views', () => {
  it('fill a quilt from the bottom left, rightwards and then upwards', async () => {
    const picture = await show(quilt({ columns: 3, rows: 2 }), paintedViews(5))
    const tiles = [48, 16].flatMap((y) => [0, 42, 125].map((x) => pixelAt(picture, x, y)))
    expect(tiles).toEqual([0, 1, 2, 3, 4].map(view).concat([BLACK]))
    expect(pixelAt(picture, 126, 48)).toEqual(BLACK)
  })

  it('are copied to a quilt pixel for pixel', async () => {
    const data = Uint8Array.from({ length: 4 * WIDTH * HEIGHT }, (_, i) => (i % 4 === 3 ? 255 : (i * i) % 251))
    const image = { width: WIDTH, height: HEIGHT, data }
    expect(shareDiffering(await show(null, quiltPicture(image, { columns: 4, rows: 2 })), image, 0)).toBe(0)
  })

  it('put the left eye on the left or on top', async () => {
    const corners = (picture) => [pixelAt(picture, 63, 31), pixelAt(picture, 64, 32)]
    for (const pair of [sideBySide, topBottom]) {
      expect(corners(await show(pair(), paintedViews(2)))).toEqual([view(0), view(1)])
      expect(corners(await show(pair({ swapEyes: true }), paintedViews(2)))).toEqual([view(1), view(0)])
    }
    const wide = { ...paintedViews(45), viewCone: 0.44 }
    expect(corners(await show(sideBySide(), wide, { viewCone: 0.04 }))).toEqual([view(20), view(24)])
  })

  it("are mixed by Dubois's matrices for an anaglyph", async () => {
    const eyes = [
      [200, 120, 40],
      [60, 180, 220],
    ]
    const pair = paintedViews(2, (index) => eyes[index])
    expect(gap(pixelAt(await show(anaglyph(), pair), 9, 9), dubois(eyes[0], eyes[1]))).toBeLessThan(1)
    const swapped = pixelAt(await show(anaglyph({ swapEyes: true }), pair), 9, 9)
    expect(gap(swapped, dubois(eyes[1], eyes[0]))).toBeLessThan(1)
    expect(gap(swapped, dubois(eyes[0], eyes[1]))).toBeGreaterThan(30)
  })

  it('are swept through by a preview, with bars where the shapes differ', async () => {
    const picture = await show(preview({ period: 4 }), { ...paintedViews(5), aspect: 1 })
    expect([31, 32, 95, 96].map((x) => pixelAt(picture, x, 0))).toEqual([BLACK, view(2), view(2), BLACK])
    for (const index of [4, 2, 0, 2]) {
      stage.renderer.render(1)
      expect(pixelAt(stage.renderer.readPixels(), 64, 32)).toEqual(view(index))
    }
  })

  it('are told apart by a calibration pattern', async () => {
    const eyes = await show(quilt({ rows: 1 }), calibrationPattern({ views: 4, pattern: 'eyes' }))
    expect([16, 48, 80, 112].map((x) => pixelAt(eyes, x, 9)[0])).toEqual([255, 255, 0, 0])
    const centre = await show(quilt({ rows: 1 }), calibrationPattern({ views: 3, pattern: 'center' }))
    expect([20, 60, 100].map((x) => pixelAt(centre, x, 9)[1])).toEqual([0, 255, 0])
    stage.renderer.setSize([480, 360])
    const numbers = await show(null, calibrationPattern({ views: 48 }))
    await savePicture('calibration-pattern', numbers)
    const grounds = Array.from({ length: 48 }, (_, i) => pixelAt(numbers, (i % 8) * 60 + 2, (i >> 3) * 60 + 2).join())
    expect(new Set(grounds).size).toBe(48)
  })
})

describe('a scene', () => {
  async function worstPlaceInQuilt() {
    cardScene({ display: null })
    const picture = await stage.draw()
    const errorOf = (i) => centreOfCard(picture, i < 4 ? 48 : 16, (i % 4) * 32, 32) - expectedCentre(i, 8, 32, 1)
    return Math.max(...Array.from({ length: 8 }, (_, i) => Math.abs(errorOf(i))))
  }

  it('has its views in order in a quilt, which is what no display gives', async () => {
    expect(await worstPlaceInQuilt()).toBeLessThan(0.5 + 1 / 16)
  })

  it('has each view in place to half a pixel', async () => {
    expect(await worstPlaceInQuilt()).toBeLessThanOrEqual(0.5)
  })

  it("gives a stereo pair the cone's ends, squeezed, and a preview the one view that it shows", async () => {
    const camera = cardScene({ display: sideBySide() })
    const pair = await stage.draw()
    expect(stage.renderer.stats.referenceViews).toBe(2)
    for (const i of [0, 1]) {
      expect(Math.abs(centreOfCard(pair, 32, 64 * i, 64) - expectedCentre(i, 2, 64, 2))).toBeLessThanOrEqual(0.5)
    }
    stage.put(camera, { Multiview: { display: preview({ view: 6 }) } })
    const single = await stage.draw()
    expect(stage.renderer.stats.referenceViews).toBe(1)
    expect(Math.abs(centreOfCard(single, 32, 0, WIDTH) - expectedCentre(6, 8, WIDTH, 2))).toBeLessThanOrEqual(0.5)
  })

  it.each([
    ['perspective', { focusDistance: 2 }, {}, 0.5],
    ['perspective', { focusDistance: 3 }, {}, 3 / (2 * 2)],
    ['perspective', {}, { near: 1, far: 5 }, (1 / 2 - 1 / 5) / (1 - 1 / 5)],
    ['orthographic', {}, { near: 1, far: 5 }, 0.75],
  ])('has its depth beside its colour: %s, %j, %j', async (projection, focus, options, grey) => {
    cardScene({ display: colorPlusDepth(options), ...focus }, { projection, height: 4 })
    const picture = await stage.draw()
    expect(centreOfCard(picture, 32, 0, 64)).toBe(32)
    expect(gap(pixelAt(picture, 96, 32), Array(3).fill(255 * grey))).toBeLessThan(1)
    expect(pixelAt(picture, 70, 32)).toEqual(BLACK)
  })

  it('is saved as a quilt under the conventional name, which shows the same when loaded', async () => {
    const camera = cardScene({ display: quilt({ columns: 4, rows: 2 }) }, { clearColor: [0.1, 0.2, 0.4] })
    stage.put(camera, { Transform: { position: [0, 0.6, 0] } })
    const live = await stage.draw()
    expect(gap(pixelAt(live, 1, 1), [89, 124, 170, 255])).toBeLessThanOrEqual(1)
    const file = await saveQuilt(stage.renderer, camera, { name: 'card' })
    expect([file.name, file.type]).toEqual(['card_qs4x2a1.png', 'image/png'])
    expect(shareDiffering(stage.renderer.readPixels(), live, 0)).toBe(0)
    expect(shareDiffering(await show(quilt(), await loadQuilt(file)), live, 0)).toBe(0)
    expect(stage.renderer.stats.referenceViews).toBe(0)
  })

  it('is saved with all its views, whatever the display', async () => {
    const camera = cardScene({ display: preview({ viewSize: [20, 10] }), views: 6 })
    const picture = await loadQuilt(await saveQuilt(stage.renderer, camera))
    expect(picture).toMatchObject({ columns: 3, rows: 2, aspect: 2, texture: { source: { width: 60, height: 20 } } })
    await expect(saveQuilt(stage.renderer, stage.add({ Camera: {} }))).rejects.toThrow('has no Multiview')
  })
})

describe('over time', () => {
  it('a steady display uploads nothing, and a changed quilt is shown', async () => {
    const pictures = paintedViews(2)
    await show(sideBySide(), pictures)
    stage.renderer.render()
    expect(stage.renderer.stats).toMatchObject({ uploadedBytes: 0, drawCalls: 1 })
    updateTexture(pictures.texture, paintedViews(2, (index) => colorOfView(50 + index), [1, 1]).texture.source)
    const picture = await stage.draw()
    expect([pixelAt(picture, 63, 9), pixelAt(picture, 64, 9)]).toEqual([view(50), view(51)])
  })

  it('the quilt shrinks with renderScale, and is freed with the component', async () => {
    const camera = cardScene({ display: quilt() }, { renderScale: 0.5 })
    await stage.draw()
    expect(stage.renderer.stats.memory.multiview).toBe(4 * (WIDTH / 2) * (HEIGHT / 2))
    removeComponent(stage.world, camera, stage.Multiview)
    await stage.draw()
    expect(stage.renderer.stats.memory.multiview).toBe(0)
  })

  it('a restored context shows the same', async () => {
    const before = await show(sideBySide(), paintedViews(2))
    expect(pixelAt(before, 9, 9)).toEqual(view(0))
    const control = stage.gl.getExtension('WEBGL_lose_context')
    const lost = new Promise((resolve) => stage.canvas.addEventListener('webglcontextlost', () => setTimeout(resolve)))
    control.loseContext()
    await lost
    control.restoreContext()
    await stage.renderer.ready()
    expect(shareDiffering(stage.renderer.readPixels(), before, 0)).toBe(0)
    stage.gl.getError()
  })
})

describe('what cannot be shown', () => {
  const messages = () => stage.problems.map(({ severity, message }) => `${severity}: ${message}`)

  it('names a quilt over the texture limit, and falls back to one view', async () => {
    const camera = cardScene({ display: lenticular({ viewSize: [16000, 16000] }) })
    const picture = await stage.draw({ expectErrors: true })
    stage.renderer.render()
    expect(messages()).toEqual([expect.stringMatching(/^error: .*lenticular: .* 48000 × 48000, over .* texture limit/)])
    expect(centreOfCard(picture, 32, 0, WIDTH)).toBe(WIDTH / 2)
    await expect(saveQuilt(stage.renderer, camera)).rejects.toThrow('texture limit')
  })

  it('names too few tiles, and a ready-made quilt that has no depth', async () => {
    const camera = cardScene({ display: quilt({ columns: 2, rows: 2 }) })
    await stage.draw({ expectErrors: true })
    stage.put(camera, { Multiview: { display: colorPlusDepth(), pictures: paintedViews(2) } })
    await stage.draw({ expectErrors: true })
    expect(messages()).toEqual([expect.stringMatching(/too few for 8 views/), expect.stringMatching(/has no depth/)])
  })

  it('warns once of a canvas that does not match the panel', async () => {
    await show(lookingGlass(visualJson({ screenW: WIDTH, screenH: HEIGHT })), paintedViews(8))
    expect(messages()).toEqual([])
    for (const width of [100, 101]) {
      stage.renderer.setSize([width, HEIGHT])
      await stage.draw()
    }
    expect(messages()).toEqual([expect.stringMatching(/^warning: .* is 100 × 64 but the panel is 128 × 64/)])
  })

  it('names a file that is no image', async () => {
    await expect(loadQuilt(new File(['text'], 'a_qs2x2.png'))).rejects.toThrow('a_qs2x2.png: this is not an image')
  })
})
