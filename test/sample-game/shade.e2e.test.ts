import { chromium } from 'playwright'
import { PNG } from 'pngjs'
import { createServer } from 'vite'
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest'
import { launchOptions } from '../../tools/browser.ts'
import { ROOT, sourceConfig } from '../../tools/source-config.ts'
import { chooseKeys, newPlayer } from './player.ts'

// The test owns the page's clock, so the game plays the same however slow the rasteriser is. It also hides the canvas
// for most frames, which Relievo then does not draw. Keys, touches and files all go through the browser.
const BEFORE_LOAD = `{
  let [now, waiting] = [0, []]
  const native = requestAnimationFrame
  window.requestAnimationFrame = (call) => (call.name === 'tick' ? waiting.push(call) : native(call))
  window.advance = (frames) => {
    while (frames-- > 0) {
      now += 100
      for (const call of waiting.splice(0)) call(now)
    }
    const { run, body } = app.game
    const { x, y, z } = body.linvel()
    return { ...run, velocity: [x, y, z], screen: document.body.dataset.screen }
  }
  localStorage['relievo-shade'] ??= '{"version":1,"bestTimes":{},"settings":{"quality":"low"}}'
}`

let server, browser, page
const errors = []

const advance = (frames = 1) => page.evaluate(`advance(${frames})`)
const saved = async () => JSON.parse(await page.evaluate(`localStorage['relievo-shade']`))

async function showCanvas(shown) {
  await page.evaluate(`document.querySelector('canvas').hidden = ${!shown}`)
  await page.evaluate(`new Promise((done) => requestAnimationFrame(() => setTimeout(done)))`)
}

/** Draws a frame, and returns how many different colours the page then shows, at four bits a channel. */
async function drawnColours() {
  await showCanvas(true)
  await advance()
  const { data } = PNG.sync.read(await page.screenshot())
  await showCanvas(false)
  return new Set(Array.from({ length: data.length / 4 }, (_, i) => data.readUInt32BE(4 * i) & 0xf0f0f000)).size
}

beforeAll(async () => {
  const options = {
    root: ROOT,
    cacheDir: '.cache/vite-shade',
    optimizeDeps: { entries: ['index.html'] },
    logLevel: 'warn',
  }
  server = await createServer({ ...sourceConfig(), ...options, configFile: false, server: { hmr: false, watch: null } })
  await server.listen()
  browser = await chromium.launch(await launchOptions())
  page = await browser.newPage({ viewport: { width: 400, height: 300 }, hasTouch: true, reducedMotion: 'reduce' })
  page.setDefaultTimeout(120_000)
  page.on('pageerror', (error) => errors.push(error.message))
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
  await page.addInitScript(BEFORE_LOAD)
  await page.goto(server.resolvedUrls.local[0])
  await page.evaluate(`import('/sample-game/main.ts').then((main) => void (window.app = main.app))`)
  await page.locator('#title').waitFor()
  await showCanvas(false)
  await advance()
})

afterEach(() => expect(errors).toEqual([]))

afterAll(async () => {
  await browser?.close()
  await server?.close()
})

it('is won with the keyboard, and keeps the time', async () => {
  await page.keyboard.press('Enter')
  expect(await drawnColours()).toBeGreaterThan(150)

  const player = newPlayer('noon')
  let held = {}
  let sight = await advance()
  const press = async (keys) => {
    for (const key of Object.keys({ ...held, ...keys })) {
      if (!held[key] !== !keys[key]) await page.keyboard[keys[key] ? 'down' : 'up'](key)
    }
    held = keys
  }
  while (sight.screen === 'playing' && sight.seconds < 120) {
    await press(chooseKeys(player, sight))
    sight = await advance()
  }
  await press({})

  expect(sight).toMatchObject({ screen: 'won', gemsLeft: 0 })
  expect(await page.locator('#won').innerText()).toContain('Your best time')
  expect((await saved()).bestTimes).toEqual({ noon: sight.seconds })
  expect(await drawnColours()).toBeGreaterThan(30)
})

it('is safe in the shade, and lost by standing in the sun', async () => {
  await page.keyboard.press('r')
  expect(await advance(60)).toMatchObject({ screen: 'playing', heat: 0 })
  await page.keyboard.down('KeyW')
  await advance(10)
  await page.keyboard.up('KeyW')
  expect(await advance(10)).toMatchObject({ screen: 'playing', exposure: 1 })
  expect((await advance(50)).screen).toBe('burnt')
  expect(await page.locator('#burnt h2').isVisible()).toBe(true)

  await page.keyboard.press('Enter')
  expect(await advance()).toMatchObject({ screen: 'playing', heat: 0, gemsLeft: 9 })
})

it('stops its clock while paused', async () => {
  await page.keyboard.press('r')
  const { seconds } = await advance()
  await page.keyboard.press('Escape')
  expect(await advance(5)).toMatchObject({ screen: 'paused', seconds })
  await page.keyboard.press('Escape')
  expect((await advance()).seconds).toBeGreaterThan(seconds)
})

it('rolls with a gamepad, and pauses with its Start button', async () => {
  await page.keyboard.press('r')
  await page.evaluate(
    `window.pad = { axes: [-1, 0], buttons: Array(16).fill({}) }; navigator.getGamepads = () => [null, pad]`,
  )
  expect((await advance(3)).velocity[0]).toBeLessThan(-2)
  await page.evaluate(`pad.buttons[9] = { pressed: true }`)
  expect((await advance(3)).screen).toBe('paused')
  await page.evaluate(`delete navigator.getGamepads`)
})

it('rolls with a finger', async () => {
  await page.keyboard.press('r')
  const session = await page.context().newCDPSession(page)
  const touch = (type, ...touchPoints) => session.send('Input.dispatchTouchEvent', { type, touchPoints })
  await showCanvas(true)
  await touch('touchStart', { x: 100, y: 200 })
  await touch('touchMove', { x: 180, y: 200 })
  await page.locator('#stick').waitFor()
  await showCanvas(false)
  expect((await advance(3)).velocity[0]).toBeGreaterThan(2)
  await touch('touchEnd')
  expect(Math.abs((await advance(12)).velocity[0])).toBeLessThan(0.3)
})

it('stores settings, refuses a bad calibration, and takes a dropped good one', async () => {
  await page.keyboard.press('r')
  await page.keyboard.press('p')
  await page.locator('#paused').getByText('Settings').click()
  await page.getByLabel('Bloom').uncheck()
  const drop = async (name, text) => {
    const dataTransfer = await page.evaluateHandle(`{
      const transfer = new DataTransfer()
      transfer.items.add(new File([${JSON.stringify(text)}], ${JSON.stringify(name)}))
      transfer
    }`)
    await page.dispatchEvent('.drop', 'drop', { dataTransfer })
    await page.locator('dialog output', { hasText: name }).waitFor()
  }

  await drop('<b>notes.json', '{"pitch": 52}')
  expect(await page.locator('dialog output').innerText()).toContain('has no slope')
  expect((await saved()).settings).toEqual({ quality: 'low', bloom: false })

  await drop(
    'visual.json',
    JSON.stringify({ pitch: 52, slope: -7, center: 0.4, DPI: 324, screenW: 1536, screenH: 2048 }),
  )
  expect((await saved()).settings).toMatchObject({ display: 'lookingGlass', calibration: { pitch: 52 } })
  expect(await page.locator('[name=display]').inputValue()).toBe('lookingGlass')
})
