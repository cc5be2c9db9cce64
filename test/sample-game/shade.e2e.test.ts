import { readFileSync } from 'node:fs'
import { init } from '@dimforge/rapier3d-compat'
import { createWorld } from 'bitecs'
import { chromium } from 'playwright'
import { PNG } from 'pngjs'
import { createServer } from 'vite'
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest'
import { LEVELS } from '../../sample-game/levels/index.ts'
import { loadLevel } from '../../sample-game/load-level.ts'
import { launchOptions } from '../../tools/browser.ts'
import { ROOT, sourceConfig } from '../../tools/source-config.ts'
import { play } from './play.ts'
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
    optimizeDeps: { ...sourceConfig().optimizeDeps, entries: ['index.html'] },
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

// Each test goes on from the screen that the one before left: Enter starts the first level, and leads from each to the next.
it.each(LEVELS)('$name is won with the keyboard, and keeps the time', async (level) => {
  // A rehearsal finds where a person would have watched, and waited for a gap.
  await init()
  const patient = level.id !== 'night'
  const { waits } = play(loadLevel(createWorld(), level), { patient, retries: 60 })

  await page.keyboard.press('Enter')
  await page.locator('#hud').waitFor()
  const player = newPlayer(level.id, patient)
  let held = {}
  let sight = await advance(0)
  const press = async (keys) => {
    for (const key of Object.keys({ ...held, ...keys })) {
      if (!held[key] !== !keys[key]) await page.keyboard[keys[key] ? 'down' : 'up'](key)
    }
    held = keys
  }
  while (sight.screen === 'playing' && sight.seconds < 120) {
    player.waitUntil = waits.findLast(([from]) => sight.seconds > from - 0.01)?.[1] ?? 0
    await press(chooseKeys(player, sight))
    sight = await advance()
  }
  await press({})

  expect(sight).toMatchObject({ screen: 'won', gemsLeft: 0 })
  expect(await page.locator('#won').innerText()).toContain('Your best time')
  expect((await saved()).bestTimes[level.id]).toBe(sight.seconds)
  expect(await drawnColours()).toBeGreaterThan(30)
})

it('returns to the title after the last level', async () => {
  await page.keyboard.press('Enter')
  await page.locator('#title').waitFor()
  await page.keyboard.press('Enter')
  expect(await drawnColours()).toBeGreaterThan(150)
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

it('ignores late arrows and taps after a burn, and shows the Enter badge only where it is true', async () => {
  await page.keyboard.press('r')
  await page.evaluate('app.game.run.heat = 2; app.game.run.outcome = "burnt"')
  await advance()
  const levels = await page.locator('#burnt').getByText('Levels').boundingBox()
  await page.keyboard.press('ArrowDown')
  await page.touchscreen.tap(levels.x + 20, levels.y + 20)
  expect([(await advance()).screen, await page.evaluate('document.activeElement.tagName')]).toEqual(['burnt', 'BODY'])
  expect(await page.locator('#burnt kbd').evaluate((badge) => getComputedStyle(badge).visibility)).toBe('visible')

  await advance(12)
  await page.keyboard.press('ArrowDown')
  expect(await page.evaluate('document.activeElement.textContent')).toBe('Levels')
  expect(await page.locator('#burnt kbd').evaluate((badge) => getComputedStyle(badge).visibility)).toBe('hidden')
})

it('pauses and says so while the context is lost, and then goes on', async () => {
  await page.keyboard.press('r')
  const { seconds } = await advance()
  await page.evaluate(
    `(window.loser = app.renderer.canvas.getContext('webgl2').getExtension('WEBGL_lose_context')).loseContext()`,
  )
  await page.getByText('The picture is lost').waitFor()
  await page.keyboard.press('Escape')
  expect(await advance(5)).toMatchObject({ screen: 'lost', seconds })
  await page.evaluate('loser.restoreContext()')
  await page.locator('#paused').waitFor()
  await page.keyboard.press('Enter')
  await page.evaluate('app.renderer.ready()')
  expect(await drawnColours()).toBeGreaterThan(150)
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

async function openSettings() {
  if (await page.locator('#ui #title').isVisible()) await page.keyboard.press('Enter')
  await page.keyboard.press('r')
  await page.keyboard.press('p')
  await page.locator('#ui #paused').getByText('Settings').click()
}

it('mutes with M and ticks the profiler with F3, in the settings too', async () => {
  await openSettings()
  await page.getByLabel('Quality').focus()
  for (const isPressed of [true, false]) {
    await page.keyboard.press('m')
    await page.keyboard.press('F3')
    expect((await saved()).settings).toEqual({ quality: 'low', sound: !isPressed })
    expect([await page.getByLabel('Sound').isChecked(), await page.getByLabel('Profiler').isChecked()]).toEqual([
      !isPressed,
      isPressed,
    ])
  }
  await page.keyboard.press('Escape')
  expect([await page.locator('dialog').isVisible(), (await advance()).screen]).toEqual([false, 'paused'])
})

it('side by side, gives each eye the whole menu, the HUD and the ring', async () => {
  const halves = async (style) => {
    const { data, width, height } = PNG.sync.read(await page.screenshot({ style }))
    return [0, 2 * width].map((start) =>
      Buffer.concat(
        Array.from({ length: height }, (_, y) => data.subarray(4 * width * y + start).subarray(0, 2 * width)),
      ),
    )
  }
  const expectTwins = async () => {
    await advance()
    const [left, right] = await halves()
    expect(new Set(left).size).toBeGreaterThan(30)
    expect(left.filter((value, i) => Math.abs(value - right[i]) > 40).length / left.length).toBeLessThan(0.002)
  }
  await openSettings()
  await page.getByLabel('Display', { exact: false }).first().selectOption('sideBySide')
  await page.mouse.move(0, 0)
  await expectTwins()
  await page.keyboard.press('Escape')
  await expectTwins()
  const resume = await page.locator('#ui #paused .main').boundingBox()
  await page.touchscreen.tap(200 + resume.x + resume.width / 2, resume.y + resume.height / 2)
  expect((await advance()).screen).toBe('playing')
  await expectTwins()

  // A ball that is cooling has a ring of the gems' blue, and nothing else near the start has.
  const ringPixels = async (heat) => {
    await showCanvas(true)
    await page.evaluate(`app.game.run.heat = ${heat}; advance(1); app.renderer.ready()`)
    await advance()
    const eyes = await halves('.ui { display: none }')
    await showCanvas(false)
    const middle = (eye) => eye.subarray(0.55 * eye.length, 0.9 * eye.length)
    return eyes
      .map(middle)
      .map((eye) => eye.filter((red, i) => i % 4 === 0 && eye[i + 2] > 200 && eye[i + 2] - red > 80).length)
  }
  const [cold, hot] = [await ringPixels(0), await ringPixels(0.7)]
  for (const eye of [0, 1]) expect(hot[eye] - cold[eye]).toBeGreaterThan(8)

  await openSettings()
  await page.locator('#ui [name=display]').selectOption('flat')
  await page.keyboard.press('Escape')
  await advance()
})

it('in a quilt, puts the words in the scene, where every view has them, and none over the tiles', async () => {
  const words = () =>
    page.evaluate(`Promise.all([import('/@id/bitecs'), import('/src/index.ts')]).then(([{ query }, { componentsOf }]) => {
      const { Text } = componentsOf(app.world)
      return Array.from(query(app.world, [Text]), (label) => Text.value[label]).join()
    })`)
  const pageColours = async () => new Set(PNG.sync.read(await page.screenshot()).data).size
  await openSettings()
  await page.locator('#ui [name=display]').selectOption('quilt')
  await page.keyboard.press('Escape')
  await advance()
  expect(await words()).toContain('Paused')
  await page.keyboard.press('r')
  await advance()
  expect(await words()).toContain('0 / 9')
  expect(await pageColours()).toBeLessThanOrEqual(4)

  await page.keyboard.press('p')
  await page.locator('#quilt-settings').click()
  await page.locator('#ui [name=display]').selectOption('flat')
  await page.keyboard.press('Escape')
  await page.keyboard.press('r')
  await advance()
  expect(await words()).not.toContain('0 / 9')
  expect(await pageColours()).toBeGreaterThan(30)
})

it('on a narrow phone, keeps the heat bar, and the scene beside the settings', async () => {
  await page.setViewportSize({ width: 320, height: 568 })
  await page.keyboard.press('r')
  expect((await page.locator('#heat i').boundingBox()).width).toBeGreaterThan(200)
  await openSettings()
  await showCanvas(true)
  const [scene, panel] = [await page.locator('canvas').boundingBox(), await page.locator('dialog').boundingBox()]
  await showCanvas(false)
  expect(scene.height).toBeGreaterThan(240)
  expect(scene.y + scene.height).toBeLessThanOrEqual(panel.y + 1)
  await page.keyboard.press('Escape')
})

it('offers a headset only where there is one, and plays in it', async () => {
  expect(await page.evaluate(`document.querySelector('#headset').hidden`)).toBe(true)
  const other = await browser.newPage({ viewport: { width: 320, height: 480 }, deviceScaleFactor: 0.25 })
  other.setDefaultTimeout(120_000)
  other.on('pageerror', (error) => errors.push(error.message))
  other.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
  const emulator = readFileSync('node_modules/iwer/build/iwer.js', 'utf8')
  await other.addInitScript(`${BEFORE_LOAD}; ${emulator}
    window.device = new IWER.XRDevice(IWER.metaQuest3, { stereoEnabled: true })
    device.installRuntime({ forceInstall: true })`)
  await other.goto(server.resolvedUrls.local[0])
  await other.evaluate(`import('/sample-game/main.ts').then((main) => void (window.app = main.app))`)
  await other.getByRole('button', { name: 'Headset' }).click()
  await other.evaluate(
    `import('/src/index.ts').then(({ componentsOf }) => void (window.labels = componentsOf(app.world).Text.value))`,
  )
  const placardSays = (words) => other.waitForFunction(`labels.join().includes('${words}')`, null, { polling: 100 })
  await placardSays('Trigger: Play')
  await other.evaluate(`device.controllers.right.updateButtonValue('trigger', 1)`)
  await placardSays('0 / 9')
  await other.evaluate(`device.controllers.left.updateAxes('thumbstick', 1, 0)`)
  await other.waitForFunction('app.game.body.linvel().x > 1', null, { polling: 100 })
  await other.evaluate('device.activeSession.end()')
  await other.locator('#paused').waitFor()
  await other.close()
})

it('stores settings, refuses a bad calibration, and takes a dropped good one', async () => {
  await openSettings()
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
  for (const scrollTop of [0, 1000]) {
    await page.locator('dialog').evaluate((dialog, top) => (dialog.scrollTop = top), scrollTop)
    const [error, panel] = [
      await page.locator('dialog output').boundingBox(),
      await page.locator('dialog').boundingBox(),
    ]
    expect([error.y >= panel.y, error.y + error.height <= 568]).toEqual([true, true])
  }
  expect((await saved()).settings).toEqual({ quality: 'low', sound: true, display: 'flat', bloom: false })

  await drop(
    'visual.json',
    JSON.stringify({ pitch: 52, slope: -7, center: 0.4, DPI: 324, screenW: 1536, screenH: 2048 }),
  )
  expect((await saved()).settings).toMatchObject({ display: 'lookingGlass', calibration: { pitch: 52 } })
  expect(await page.locator('[name=display]').inputValue()).toBe('lookingGlass')
})
