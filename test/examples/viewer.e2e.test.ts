import { readFileSync } from 'node:fs'
import type { Page } from 'playwright'
import { PNG } from 'pngjs'
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest'
import { visualJson } from '../assets/displays/samples.ts'
import { colorCount, openSite, screenshot } from './site.ts'
import { blueSky, file, greenCard, png } from './viewer-files.ts'

const [WIDTH, HEIGHT] = [720, 400]
let site: Awaited<ReturnType<typeof openSite>>
let page: Page
let faults: string[]

beforeAll(async () => {
  site = await openSite()
  // A quarter of the pixels keeps a software rasteriser quick.
  const screen = { viewport: { width: WIDTH, height: HEIGHT }, deviceScaleFactor: 0.5 }
  ;({ page, faults } = await site.visit('examples/viewer/', screen))
})
afterAll(() => site?.close())
afterEach(() => expect(faults).toEqual([]))

async function settle(on = page) {
  await on.locator('#loading').waitFor({ state: 'hidden' })
  await on.locator('#view[aria-busy=false]').waitFor()
}

async function picture() {
  await settle()
  return screenshot(page, undefined, '.chrome { visibility: hidden }')
}

const colorAt = ({ width, height, data }: PNG, x: number, y: number) => {
  const at = 4 * (Math.floor(y * height) * width + Math.floor(x * width))
  return [...data.subarray(at, at + 3)]
}
const change = (a: PNG, b: PNG) => a.data.reduce((sum, value, i) => sum + (value - b.data[i]), 0) / a.data.length
const distance = (a: PNG, b: PNG) => a.data.reduce((sum, v, i) => sum + Math.abs(v - b.data[i]), 0) / a.data.length
const messages = () => page.locator('.message p').allTextContents()
const control = (label: string) => page.getByLabel(label, { exact: true })
const choose = (label: string, option: string) => control(label).selectOption({ label: option }, { force: true })
const chosen = (label: string) => control(label).evaluate((select) => select.selectedOptions[0].text)
const outcome = async () => (await page.locator('#outcome').textContent()).trim()
const toggle = (label: string) => control(label).dispatchEvent('click')

async function open(...files) {
  await page.locator('#files').setInputFiles(files)
  await page.locator('#loading').waitFor({ state: 'hidden' })
}

describe('the viewer', () => {
  it('starts on a lit scene, in which shadows and occlusion darken', async () => {
    const whole = await picture()
    await screenshot(page, 'viewer-start')
    expect(await messages()).toEqual([])
    expect(colorCount(whole)).toBeGreaterThan(100)
    for (const effect of ['Shadows: on', 'Occlusion: on']) {
      await toggle(effect)
      expect(change(await picture(), whole)).toBeGreaterThan(0.1)
      await toggle(effect)
    }
    expect(distance(await picture(), whole)).toBeLessThan(0.05)
  })

  it('has a switch for each further pass, which changes the picture', async () => {
    const plain = await picture()
    for (const pass of ['Global illumination', 'Reflections', 'Auto exposure', 'Vignette', 'Outline', 'Decal']) {
      await toggle(`${pass}: on`)
      expect(distance(await picture(), plain), pass).toBeGreaterThan(0.05)
      await toggle(`${pass}: on`)
    }
    expect(await messages()).toEqual([])
  })

  it('grades the picture with a dropped look-up table', async () => {
    const plain = await picture()
    await open(file('red.cube', `LUT_3D_SIZE 2\n${'1 0 0\n'.repeat(8)}`))
    expect(colorAt(await picture(), 0.5, 0.5)).toEqual([255, 0, 0])
    await toggle('Grading: on')
    expect(distance(await picture(), plain)).toBeLessThan(0.05)
  })

  it('orbits when dragged, and returns on a double click', async () => {
    const before = await picture()
    await page.mouse.move(200, 200)
    await page.mouse.down()
    await page.mouse.move(300, 220)
    await page.mouse.up()
    expect(distance(await picture(), before)).toBeGreaterThan(5)
    await page.mouse.dblclick(200, 200)
    expect(distance(await picture(), before)).toBeLessThan(0.05)
  })

  it('names a file that it cannot open, as text, and keeps the scene', async () => {
    const before = await picture()
    for (const name of ['<img src=x>.glb', 'notes.txt', 'sky.hdr', 'visual.json', 'photo.png', 'paint.bsdf']) {
      await open(file(name, 'not what it says'))
      expect(await messages()).toEqual([expect.stringContaining(`${name}: `)])
    }
    await open(greenCard()[0])
    expect(await messages()).toEqual([expect.stringMatching(/card\.bin|green paint/)])
    expect(distance(await picture(), before)).toBeLessThan(0.05)
  })

  it('opens a dropped sky, and a model with its side files and clips', async () => {
    const dropped = [...greenCard(), blueSky('blue.HDR')].map(({ name, buffer }) => ({ name, bytes: [...buffer] }))
    await page.evaluate((files) => {
      const dataTransfer = new DataTransfer()
      for (const { name, bytes } of files) dataTransfer.items.add(new File([new Uint8Array(bytes)], name))
      dispatchEvent(new DragEvent('drop', { dataTransfer }))
    }, dropped)
    await choose('Animation: clip', '<b>Skip</b>')
    await toggle('Animation: loop')
    const shown = await picture()
    expect(await messages()).toEqual([])
    const [card, sky] = [colorAt(shown, 0.5, 0.5), colorAt(shown, 0.1, 0.02)]
    expect(card[1] - card[2]).toBeGreaterThan(120)
    expect(sky[2] - sky[1]).toBeGreaterThan(120)
  })

  it('restarts a finished clip when loop is ticked', async () => {
    await settle()
    await toggle('Animation: loop')
    await page.waitForTimeout(1500)
    expect(await page.locator('#view').getAttribute('aria-busy')).toBe('true')
    await toggle('Animation: loop')
  })

  it('takes the files that a model lacks afterwards, and says what each drop did', async () => {
    const [model, buffer, texture] = greenCard('Late.gltf', { animations: [] })
    await open(model)
    expect(await messages()).toEqual([expect.stringContaining('needs card.bin and green paint.png')])
    await open(png('other.png', 2, 2, () => [9, 9, 9]))
    expect(await messages()).toEqual([expect.stringContaining('uses none of these')])
    await open(texture)
    expect(await messages()).toEqual([expect.stringContaining('needs card.bin. Drop it')])
    expect(await chosen('Scene: scene')).toBe('Card.GLTF')
    await open(buffer)
    expect([await messages(), await outcome()]).toEqual([[], 'Opened Late.gltf: 2 × 2 × 0 m, 1 part.'])

    await open(png('green paint.png', 2, 2, () => [200, 0, 0]))
    expect(colorAt(await picture(), 0.5, 0.5)[0]).toBeGreaterThan(150)
    await open(file('Empty.gltf', JSON.stringify({ asset: { version: '2.0' }, scenes: [{ nodes: [0] }], nodes: [{}] })))
    expect(await messages()).toEqual([expect.stringContaining('no mesh')])
    expect(await chosen('Scene: scene')).toBe('Late.gltf')
  })

  it('offers every model of a folder and its variants, and keeps them when another scene is chosen', async () => {
    const unlit = (baseColorFactor) => ({
      pbrMetallicRoughness: { baseColorFactor },
      extensions: { KHR_materials_unlit: {} },
    })
    const mappings = [{ material: 1, variants: [0] }]
    const primitive = { attributes: { POSITION: 0 }, mode: 5, material: 0 }
    const [tiny] = greenCard('Tiny.gltf', {
      animations: [],
      nodes: [{ mesh: 0, scale: [0.001, 0.001, 0.001] }],
      extensions: { KHR_materials_variants: { variants: [{ name: 'Red' }] } },
      extensionsUsed: ['KHR_materials_unlit', 'KHR_materials_variants'],
      materials: [unlit([0, 1, 0, 1]), unlit([1, 0, 0, 1])],
      meshes: [{ primitives: [{ ...primitive, extensions: { KHR_materials_variants: { mappings } } }] }],
    })
    await open(...greenCard('Card.GLTF', { animations: [] }), tiny)
    expect(await outcome()).toContain('Found 2 models')
    await choose('Scene: scene', 'Tiny.gltf')
    await choose('Scene: variant', 'Red')
    await expect.poll(async () => colorAt(await picture(), 0.5, 0.5)[0], { timeout: 60_000 }).toBeGreaterThan(150)
    expect(await control('Occlusion: radius').inputValue()).toBe('0.000354')

    await choose('Scene: scene', 'Still life')
    await settle()
    await choose('Scene: scene', 'Card.GLTF')
    expect(colorAt(await picture(), 0.5, 0.5)).toEqual([
      expect.any(Number),
      expect.toSatisfy((g) => g > 150),
      expect.toSatisfy((b) => b < 60),
    ])
  })

  it('shows every display, and asks for the files that two of them need', async () => {
    for (const name of ['Looking Glass', 'View mask']) {
      await choose('3D display: display', name)
      expect(await messages()).toEqual([expect.stringContaining('needs its')])
    }
    let last = await picture()
    const names = ['Quilt', 'Lenticular', 'Anaglyph', 'Side by side', 'Top and bottom', 'Colour plus depth']
    for (const name of [...names, 'Alioscopy', 'Interleaved', 'Parallax barrier']) {
      await choose('3D display: display', name)
      const shown = await picture()
      expect(await messages(), name).toEqual([])
      expect(distance(shown, last), name).toBeGreaterThan(0)
      last = shown
    }
  })

  it("compares a layout with 'all', and saves the quilt", async () => {
    await choose('3D display: display', 'Quilt')
    await choose('3D display: references', 'center')
    await toggle("3D display: against 'all'")
    await settle()
    expect(await page.locator('#caption').textContent()).toMatch(/PSNR \d\d\.\d dB/)
    await choose('3D display: references', 'all')
    expect(colorCount(await picture())).toBe(1)
    await toggle("3D display: against 'all'")

    const saving = page.waitForEvent('download')
    await page.getByRole('button', { name: 'Save the quilt', includeHidden: true }).dispatchEvent('click')
    const download = await saving
    expect(download.suggestedFilename()).toBe('Card_qs4x2a0.9.png')
    expect(distance(PNG.sync.read(readFileSync(await download.path())), await picture())).toBe(0)
  })

  it('shows a ready-made quilt, a colour-plus-depth picture and the calibration pattern', async () => {
    await choose('3D display: display', 'Side by side')
    await open(png('pair_qs2x1a0.9.png', 16, 8, (x) => (x < 8 ? [255, 0, 0] : [0, 0, 255])))
    const pair = await picture()
    expect([...colorAt(pair, 0.25, 0.5), ...colorAt(pair, 0.75, 0.5)]).toEqual([255, 0, 0, 0, 0, 255])

    await open(png('photo.png', 64, 32, (x) => (x < 32 ? [250, 120, 0] : [200, 200, 200])))
    const made = await picture()
    expect([...colorAt(made, 0.25, 0.5), ...colorAt(made, 0.75, 0.5)]).toEqual([250, 120, 0, 250, 120, 0])

    await choose('3D display: content', 'calibration pattern')
    await choose('3D display: pattern', 'eyes')
    expect(colorAt(await picture(), 0.75, 0.5)).toEqual([0, 0, 255])
  })

  it('takes a calibration, and warns that the window is not the panel', async () => {
    await open(file('visual.json', `\ufeff${JSON.stringify(visualJson())}`))
    await settle()
    expect(await control('3D display: views').inputValue()).toBe('48')
    expect(await page.locator('.message.warning').textContent()).toContain('the panel is 1536 × 2048')
  })

  it('fits a phone, and shows the showroom', async () => {
    const phone = { viewport: { width: 360, height: 640 }, deviceScaleFactor: 0.5, hasTouch: true }
    const visit = await site.visit('examples/viewer/#showroom', phone)
    await settle(visit.page)
    await visit.page.getByRole('button', { name: 'Settings' }).tap()
    for (const part of ['header', '#panel']) {
      const { x, y, width, height } = await visit.page.locator(part).boundingBox()
      expect(x >= 0 && y >= 0 && x + width <= 360 && y + height <= 640, part).toBe(true)
    }
    expect(colorCount(await screenshot(visit.page, 'viewer-phone'))).toBeGreaterThan(100)
    expect([...visit.faults, ...(await visit.page.locator('.message').allTextContents())]).toEqual([])
  })
})
