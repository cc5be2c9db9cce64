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

const buttonNamed = (text) => [...overlay.element.querySelectorAll('button')].find((b) => b.textContent.includes(text))
const shownPasses = () =>
  [...overlay.element.querySelector('table').rows].filter((r) => r.checkVisibility()).map((r) => r.cells[0].textContent)

test('Measure finds the pass that keeps the GPU busy, with no timer, and leaves the picture as it was', async () => {
  const canvas = preparedCanvas((gl) => wrap(gl, 'getExtension', (get, name) => (name === TIMER ? null : get(name))))
  const untimed = createStage({ size: [64, 64], canvas })
  untimed.add({ Transform: { position: [0, 0, 3] }, Camera: { antialias: false } })
  const heavy = (regl) => {
    const draw = regl({
      vert: `#version 300 es
        void main() { gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0); }`,
      frag: `#version 300 es
        precision highp float;
        out vec4 color;
        void main() {
          float x = gl_FragCoord.x;
          for (int i = 0; i < 4000; i++) x = sin(x + gl_FragCoord.y);
          color = vec4(x, 0.5, 0.5, 1.0);
        }`,
      depth: { enable: false },
      count: 3,
    })
    return () => draw()
  }
  untimed.renderer.addSystem({ name: 'heavy', setup: heavy })
  overlay = createOverlay(untimed.renderer)
  const before = await untimed.draw()

  let times
  await userEvent.click(buttonNamed('Measure'))
  void overlay.measure().then((result) => (times = result))
  let during
  while (times === undefined) {
    untimed.renderer.render(0)
    during ??= untimed.renderer.readPixels()
    await Promise.resolve()
  }
  const total = [...times.passes.values()].reduce((a, b) => a + b)
  expect(times.passes.get('heavy')).toBeGreaterThan(total / 2)
  expect(overlay.element.innerText).toContain('Dearest as measured: heavy')
  expect(overlay.element.innerText).toContain('by waiting for the GPU')
  expect(shareDiffering(during, before, 0)).toBe(0)
  expect(untimed.renderer.stats.afterPass).toBe(null)

  const abandoned = overlay.measure()
  overlay.visible = false
  expect([await abandoned, untimed.renderer.stats.afterPass]).toEqual([null, null])
  untimed.renderer.dispose()
})

test('passes that did not run are folded, until they are asked for', async () => {
  overlay = createOverlay(renderer)
  await refresh()
  expect(shownPasses()).toContain('shading')
  expect(shownPasses()).not.toContain('synthesis')
  await userEvent.click(buttonNamed('idle'))
  expect(shownPasses()).toContain('synthesis')
})

test.each([
  [640, 360],
  [360, 640],
])('at %i × %i it fits, scrolls, and takes clicks above a modal dialog', async (width, height) => {
  await page.viewport(width, height)
  overlay = createOverlay(renderer)
  await refresh()
  await refresh()
  const dialog = document.body.appendChild(document.createElement('dialog'))
  dialog.style.cssText = 'width:100%;height:100%;max-width:none;max-height:none;transform:scale(0.9);overflow:hidden'
  dialog.showModal()
  await userEvent.click(buttonNamed('idle'), { timeout: 20_000 })
  const panel = overlay.element.firstElementChild
  for (const part of [panel, holeOf('occlusion'), holeOf('shadow depth')]) {
    const { left, top, right, bottom } = part.getBoundingClientRect()
    expect([left >= 0, top >= 0, right <= width, bottom <= height]).toEqual([true, true, true, true])
  }
  panel.scrollTop = 1e4
  const lastRow = [...panel.querySelectorAll('tr')].at(-1)
  expect(lastRow.getBoundingClientRect().bottom).toBeLessThanOrEqual(height)
  if (height < 400) expect(panel.contains(document.elementFromPoint(100, 200))).toBe(true)
  dialog.remove()
  await vi.waitFor(() => expect(overlay.element.parentElement).toBe(document.body))
  await page.viewport(480, 400)
})

test('the counts hold for a multiview camera, whose quilt gets a thumbnail', async () => {
  stage.put(camera, { Multiview: { views: 4, display: quilt({ columns: 2, rows: 2 }) } })
  overlay = createOverlay(renderer)
  await stage.draw()
  await refresh()
  await expectTrueCounts()
  expect(holeOf('quilt').checkVisibility()).toBe(true)
})
