import { box, plane, quilt, sphere, standardMaterial, uniformEnvironment } from 'relievo'
import { createOverlay } from 'relievo/overlay'
import { afterEach, expect, test, vi } from 'vitest'
import { page, userEvent } from 'vitest/browser'
import { preparedCanvas, wrap } from '../support/gl-spy.ts'
import { pixelAt, shareDiffering } from '../support/pictures.ts'
import { createStage } from '../support/stage.ts'

const TIMER = 'EXT_disjoint_timer_query_webgl2'
const counted = { draws: 0, triangles: 0, queries: 0, reads: 0 }

/** Counts at the context itself, below anything that the renderer adds to it. */
function count(gl) {
  const vertexCountAt = { drawArrays: 2, drawElements: 1, drawArraysInstanced: 2, drawElementsInstanced: 1 }
  for (const [name, at] of Object.entries(vertexCountAt)) {
    wrap(gl, name, (draw, ...args) => {
      const copies = name.endsWith('Instanced') ? args.at(-1) : 1
      counted.draws++
      if (args[0] === gl.TRIANGLES) counted.triangles += (args[at] / 3) * copies
      if (args[0] === gl.TRIANGLE_STRIP) counted.triangles += (args[at] - 2) * copies
      draw(...args)
    })
  }
  wrap(gl, 'beginQuery', (begin, ...args) => (counted.queries++, begin(...args)))
  wrap(gl, 'readPixels', (read, ...args) => (counted.reads++, read(...args)))
}

const stage = createStage({ size: [480, 400], canvas: preparedCanvas(count) })
const { renderer } = stage
document.body.append(stage.canvas)
const material = standardMaterial({ baseColor: [0.7, 0.5, 0.3] })
stage.add({ Mesh: { geometry: plane({ width: 6, depth: 6 }), material } })
const cube = box()
for (const x of [-1.2, 0, 1.2, 900])
  stage.add({ Transform: { position: [x, 0.5, -1] }, Mesh: { geometry: cube, material } })
const ball = stage.add({ Transform: { position: [0, 0.5, 1] }, Mesh: { geometry: sphere({ segments: 12 }), material } })
stage.add({ Transform: { position: [3, 5, 2], lookAt: [0, 0, 0] }, DirectionalLight: {}, Shadow: { resolution: 128 } })
stage.add({ Environment: { map: uniformEnvironment([0.4, 0.5, 0.6]) } })
const camera = stage.add({
  Transform: { position: [0, 3, 6], lookAt: [0, 0, 0] },
  Camera: { antialias: false, renderScale: 0.25 },
  AmbientOcclusion: { quality: 'low' },
})

let overlay
afterEach(() => overlay.dispose())

/** Draws a frame late enough for the overlay to show it, and returns what the context saw of that frame. */
async function refresh() {
  await new Promise((resolve) => setTimeout(resolve, 260))
  Object.assign(counted, { draws: 0, triangles: 0, queries: 0, reads: 0 })
  renderer.render(0)
  return { ...counted }
}

const rows = () => [...overlay.element.querySelectorAll('tr')].map((row) => [...row.cells].map((c) => c.textContent))
const row = (name) => rows().find(([first]) => first === name)
const numberIn = (text) => Number(text.replaceAll(',', ''))
const holeOf = (caption) =>
  [...overlay.element.querySelectorAll('div')].find((div) => div.firstChild?.nodeValue === caption).nextElementSibling

async function expectTrueCounts() {
  stage.Transform.x[ball] += 0.1
  const seen = await refresh()
  expect(seen.draws).toBeGreaterThan(8)
  expect(row('frame').slice(3).map(numberIn)).toEqual([seen.draws, seen.triangles])
  const passes = rows()
    .filter((cells) => cells.length === 5)
    .slice(1, -1)
  const total = (column) => passes.reduce((sum, cells) => sum + numberIn(cells[column]), 0)
  expect([total(3), total(4)]).toEqual([seen.draws, seen.triangles])
  expect(seen.reads).toBe(0)
}

test('its draw and triangle counts equal those at the GL context', async () => {
  await page.viewport(480, 400)
  overlay = createOverlay(renderer)
  await stage.draw()
  await refresh()
  await expectTrueCounts()
  expect(row('entities drawn, culled')[1]).toBe('5, 1')
  expect(numberIn(row('overlay')[3])).toBeGreaterThanOrEqual(3)
})

test('thumbnails show the textures under their captions, and go when it is hidden', async () => {
  overlay = createOverlay(renderer, { visible: false })
  const bare = await stage.draw()
  overlay.visible = true
  await refresh()
  const covered = await stage.draw()
  const origin = stage.canvas.getBoundingClientRect()
  const pixelsOf = (picture, caption) => {
    const { left, top, width, height } = holeOf(caption).getBoundingClientRect()
    const at = (i) => [
      left - origin.left + (((i % 20) + 0.5) * width) / 20,
      top - origin.top + (((i >> 0) / 20 + 0.5) * height) / 21,
    ]
    return Array.from({ length: 400 }, (_, i) => pixelAt(picture, ...at(i)))
  }
  const isGrey = ([r, g, b]) => r === g && g === b
  for (const caption of ['occlusion', 'shadow depth']) {
    expect(pixelsOf(covered, caption).every(isGrey), caption).toBe(true)
    expect(new Set(pixelsOf(covered, caption).map(([r]) => r)).size, caption).toBeGreaterThan(5)
    expect(pixelsOf(bare, caption).every(isGrey), caption).toBe(false)
  }
  expect(holeOf('quilt').checkVisibility()).toBe(false)
  overlay.visible = false
  expect(shareDiffering(await stage.draw(), bare, 0)).toBe(0)
})

test('it times the GPU only while it is shown', async () => {
  overlay = createOverlay(renderer, { visible: false })
  expect((await refresh()).queries).toBe(0)
  overlay.visible = true
  expect((await refresh()).queries > 0).toBe(renderer.stats.hasGpuTimer)
  if (renderer.stats.hasGpuTimer) {
    const timed = async () => (await refresh(), expect(numberIn(row('frame')[2])).toBeGreaterThan(0))
    await vi.waitFor(timed, { timeout: 30_000 })
  }
  overlay.visible = false
  expect((await refresh()).queries).toBe(0)
  expect(overlay.element.isConnected).toBe(false)
})

test('without a GPU timer it says so, and shows no GPU time', async () => {
  const canvas = preparedCanvas((gl) => wrap(gl, 'getExtension', (get, name) => (name === TIMER ? null : get(name))))
  const untimed = createStage({ size: [8, 8], canvas }).renderer
  overlay = createOverlay(untimed)
  untimed.addSystem({ name: '<b>mine</b>', setup: () => () => undefined })
  untimed.render(0)
  expect(overlay.element.innerText).toContain('No GPU timer')
  expect(
    new Set(
      rows()
        .slice(1)
        .flatMap((cells) => cells[2] ?? []),
    ),
  ).toEqual(new Set(['–']))
  expect(row('<b>mine</b>')).toBeDefined()
  expect(overlay.trace()).not.toContain('GPU')
  untimed.dispose()
})

test('a key toggles it, but not one typed into a field, nor after it is disposed of', async () => {
  overlay = createOverlay(renderer, { key: 'KeyP' })
  const field = document.body.appendChild(document.createElement('input'))
  await userEvent.type(field, 'p')
  expect([field.value, overlay.visible]).toEqual(['p', true])
  field.blur()
  await userEvent.keyboard('p')
  expect(overlay.visible).toBe(false)
  await userEvent.keyboard('p')
  expect(overlay.visible).toBe(true)
  overlay.dispose()
  await userEvent.keyboard('p')
  expect(overlay.visible).toBe(false)
  field.remove()
})

test('its button saves a trace of the frames drawn', async () => {
  overlay = createOverlay(renderer)
  for (let i = 0; i < 3; i++) renderer.render(0)
  const click = vi.spyOn(HTMLAnchorElement.prototype, 'click').mockImplementation(() => undefined)
  overlay.element.querySelector('button').click()
  const { traceEvents } = await (await fetch(click.mock.contexts[0].href)).json()
  click.mockRestore()
  const frames = traceEvents.filter(({ name }) => name === 'frame').map(({ args }) => args.frame)
  expect(frames).toEqual([2, 1, 0].map((back) => renderer.stats.frame - back))
})

test('bad arguments are named', () => {
  expect(() => createOverlay(stage.world)).toThrow('renderer must be what createRenderer returned')
  expect(() => createOverlay(renderer, { hotkey: 'F2' })).toThrow("no option 'hotkey'")
  expect(() => createOverlay(renderer, { parent: '#game' })).toThrow('parent must be an element (got #game)')
})

test('the counts hold for a multiview camera, whose quilt gets a thumbnail', async () => {
  stage.put(camera, { Multiview: { views: 4, display: quilt({ columns: 2, rows: 2 }) } })
  overlay = createOverlay(renderer)
  await stage.draw()
  await refresh()
  await expectTrueCounts()
  expect(holeOf('quilt').checkVisibility()).toBe(true)
})
