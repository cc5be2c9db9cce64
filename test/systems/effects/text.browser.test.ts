import { quilt, sideBySide } from 'relievo'
import { expect, test } from 'vitest'
import { gap, linearOf, pixelAt, savePicture, shareDiffering, srgbByte } from '../../support/pictures.ts'
import { blotOf, flatStage, lightAt, SIDE } from './flat-stage.ts'

const stage = flatStage()
const text = (Text, position = [0, 0, 0]) => stage.add({ Transform: { position }, Text })

/** The coverage of each pixel when the browser itself shapes the string, 8 times as large, about the picture's centre. */
function browserCoverage(value, linePixels, { font = 'sans-serif', direction = 'ltr' } = {}) {
  const context = new OffscreenCanvas(8 * SIDE, 8 * SIDE).getContext('2d')
  Object.assign(context, { font: `${(8 * linePixels) / 1.2}px ${font}`, textAlign: 'center', direction })
  context.fillText(value, 4 * SIDE, 4 * SIDE + 8 * 0.3 * linePixels)
  const { data } = context.getImageData(0, 0, 8 * SIDE, 8 * SIDE)
  const coverage = new Float32Array(SIDE * SIDE)
  for (let i = 0; i < 64 * SIDE * SIDE; i++) {
    coverage[Math.floor(i / (64 * SIDE)) * SIDE + ((i % (8 * SIDE)) >> 3)] += data[4 * i + 3] / 255 / 64
  }
  return coverage
}

/** The ink that is in the wrong place, as a share of all the ink. */
function misplaced({ data }, coverage) {
  const wrong = coverage.reduce((sum, share, i) => sum + Math.abs(linearOf(data[4 * i]) - share), 0)
  return wrong / coverage.reduce((sum, share) => sum + share)
}

test.each([
  ['small Latin', 'AVATAR Tokyo 42', 12, 0.16],
  ['accents', 'Ae\u0301ñç', 36, 0.1],
  ['a letter that fills the view', 'R', 130, 0.03],
  ['Japanese', '勇者の城', 26, 0.14],
  ['Arabic with a number', 'مرحبا 25 باب', 18, 0.18, 'rtl'],
])('%s is what the browser draws', async (name, value, pixels, bound, direction = 'ltr') => {
  text({ value, size: pixels / 24 })
  const picture = await stage.draw()
  await savePicture(`text-${name.split(' ')[0]}`, picture)
  const context = new OffscreenCanvas(1, 1).getContext('2d')
  // A machine with no font for the script draws boxes, or nothing.
  if (context.measureText(value[0]).width === context.measureText('\uffff').width && value > '\u0500') return
  expect(misplaced(picture, browserCoverage(value, pixels, { direction }))).toBeLessThan(bound)
  expect(misplaced(picture, browserCoverage(`${[...value].reverse().join('')}i`, pixels))).toBeGreaterThan(0.4)
})

test('a font is chosen by name, and one that CSS refuses is reported', async () => {
  const e = text({ value: 'Will', size: 1.5, font: 'monospace' })
  expect(misplaced(await stage.draw(), browserCoverage('Will', 36, { font: 'monospace' }))).toBeLessThan(0.12)
  stage.Text.font[e] = '12 34;'
  expect(blotOf(await stage.draw({ expectErrors: true })).sum).toBe(0)
  expect(stage.problems[0].message).toMatch(`Text on entity ${e}: font must be CSS font families`)
})

test('alignment, wrapping and the anchor place the block', async () => {
  const e = text({ value: 'HH HH HH', size: 0.5, align: 'left', maxWidth: 1 })
  const left = blotOf(await stage.draw())
  expect(gap([left.left, left.y], [49, 48])).toBeLessThanOrEqual(1)
  expect(left.right).toBeLessThanOrEqual(72)
  expect(gap([left.bottom - left.top], [2 * 12 + 7.3])).toBeLessThan(1.5)
  stage.put(e, { Text: { align: 'right', anchor: [1, 0] } })
  const right = blotOf(await stage.draw())
  expect(gap([right.right, right.y], [47, 66])).toBeLessThanOrEqual(1)
})

test('an outline is as wide as asked, covers no neighbour, and does not show through a faded fill', async () => {
  const e = text({ value: 'HH', size: 2.5, color: [1, 0, 0], outlineColor: [0, 1, 0] })
  const plain = blotOf(await stage.draw())
  stage.put(e, { Text: { outline: 0.15 } })
  const picture = await stage.draw()
  expect(blotOf(picture).sum / plain.sum).toBeCloseTo(1, 2)
  expect(
    gap([plain.top - blotOf(picture, 1).top, blotOf(picture, 1).bottom - plain.bottom], [9, 9]),
  ).toBeLessThanOrEqual(1)
  stage.put(e, { Text: { value: 'H', color: [1, 0, 0, 0.5] } })
  const faded = await stage.draw()
  const stem = (blotOf(faded).left + 2 - 48) / 24
  expect(gap(lightAt(faded, stem, 0.4), [0.5, 0, 0])).toBeLessThan(0.02)
})

test('500 changing labels and their bars take one draw, and one changing number uploads almost nothing', async () => {
  const labels = [text({ value: '0123456789', size: 0.1, outline: 0.1 })]
  await stage.draw()
  const { stats } = stage.renderer
  const { drawCalls } = stats
  for (let i = 1; i < 500; i++) {
    const position = [(i % 20) / 5 - 2, Math.floor(i / 20) / 7 - 2, (i * 0.618034) % 1]
    labels.push(text({ value: `${i}`, size: 0.1 }, position))
    stage.add({ Transform: { position }, Sprite: { size: 0.05 } })
  }
  await stage.draw()
  for (const e of labels) stage.Text.value[e] = `${1000 + e}`
  stage.renderer.render(1 / 60)
  expect(stats.drawCalls).toBe(drawCalls)
  stage.Text.value[labels[250]] = '7777'
  stage.renderer.render(1 / 60)
  expect(stats.uploadedBytes).toBeGreaterThan(0)
  expect(stats.uploadedBytes).toBeLessThan(256)
})

test('glyphs stay right as the atlas grows and drops others', async () => {
  text({ value: 'Keep', size: 1 })
  const before = await stage.draw()
  const other = text({ size: 4, color: [0, 0, 0, 0], outline: 0.2 })
  for (let round = 0; round < 8; round++) {
    stage.Text.value[other] = String.fromCharCode(...Array.from({ length: 16 }, (_, i) => 0xc0 + 16 * round + i))
    expect(shareDiffering(await stage.draw(), before, 1)).toBe(0)
  }
})

test('a HUD is placed in CSS pixels, over everything, untouched by exposure, fog and the render scale', async () => {
  stage.put(stage.camera, { Camera: { exposure: 0.1, toneMapping: 'aces', renderScale: 0.5 }, Fog: { density: 1 } })
  stage.wall([0, 0, 9.5], [0, 0, 0])
  stage.add({
    Sprite: { size: [20, 5], anchor: [1, 0], color: [0.5, 0, 0] },
    ScreenSpace: { anchor: [1, 0], offset: [-3, 4] },
  })
  const picture = await stage.draw()
  expect(blotOf(picture, 0, 0.3).box).toEqual([73, 4, 93, 9])
  expect(gap(pixelAt(picture, 80, 6), [srgbByte(0.5), 0, 0])).toBeLessThan(1)
  Object.assign(document.body.appendChild(stage.canvas).style, { width: '48px', height: '48px' })
  const doubled = await stage.draw()
  stage.canvas.remove()
  expect(blotOf(doubled, 0, 0.3).box).toEqual([50, 8, 90, 18])
})

test('each camera of a split screen has its own HUD, and text lies over sprites', async () => {
  stage.put(stage.camera, { Camera: { viewport: [0, 0, 0.5, 1] } })
  stage.add({ Camera: { viewport: [0.5, 0, 0.5, 1], order: 1 } })
  const ScreenSpace = { camera: stage.camera }
  stage.add({ Text: { value: 'H', size: 30, color: [0, 1, 0] }, ScreenSpace })
  stage.add({ Sprite: { size: 30, color: [1, 0, 0] }, ScreenSpace })
  stage.add({ Sprite: { size: 10, color: [0, 0, 1] }, ScreenSpace: {} })
  const picture = await stage.draw()
  expect(
    gap(
      [0, 1, 2].map((c) => blotOf(picture, c).x),
      [24, 24, 72],
    ),
  ).toBeLessThan(0.6)
})

test.each([
  ['a quilt', { views: 4, references: 'ends', display: quilt({ columns: 2, rows: 2 }) }, 48],
  ['side by side', { views: 2, display: sideBySide() }, 96],
])('in %s, every view has the whole HUD at the same place', async (_, Multiview, height) => {
  stage.put(stage.camera, { Camera: { projection: 'perspective' }, Multiview: { ...Multiview, viewCone: 0.6 } })
  stage.add({ Text: { value: 'HP 9', size: 24, align: 'left' }, ScreenSpace: { anchor: [0, 0], offset: [2, 20] } })
  const { data } = await stage.draw()
  const tile = (x, y) => ({
    width: 48,
    height,
    data: Uint8Array.from(
      { length: 4 * 48 * height },
      (_, i) => data[4 * (SIDE * (y + Math.floor(i / 192)) + x) + (i % 192)],
    ),
  })
  expect(blotOf(tile(0, 0)).sum).toBeGreaterThan(10)
  expect(shareDiffering(tile(48, SIDE - height), tile(0, 0), 4)).toBe(0)
})

test('text is drawn again when its font arrives', async () => {
  const face = new FontFace(
    'Late',
    "local('DejaVu Sans Mono'), local('Liberation Mono'), local('Menlo'), local('Consolas')",
  )
  text({ value: 'Will', size: 1.5, font: 'Late, serif' })
  const before = await stage.draw()
  document.fonts.add(face)
  const after = await stage.draw()
  const truth = browserCoverage('Will', 36, { font: 'Late, serif' })
  document.fonts.delete(face)
  expect(misplaced(after, truth)).toBeLessThan(0.12)
  if (face.status === 'loaded') expect(misplaced(before, truth)).toBeGreaterThan(0.4)
})
