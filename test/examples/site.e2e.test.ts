import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { afterAll, beforeAll, expect, it } from 'vitest'
import { ENTRY_POINTS } from '../../tools/entry-points.ts'
import { canvasOf, colorCount, openSite, screenshot } from './site.ts'

let site: Awaited<ReturnType<typeof openSite>>

beforeAll(async () => void (site = await openSite({ reference: true })))
afterAll(() => site?.close())

it('builds a site in which every page loads from a sub-path, and asks for nothing outside it', async () => {
  const files = readdirSync(site.folder, { recursive: true }) as string[]
  const pages = files.filter((path) => path.endsWith('index.html')).map((path) => path.replaceAll('\\', '/'))
  expect(pages).toEqual(
    expect.arrayContaining([
      'index.html',
      'bench/index.html',
      'examples/readme/index.html',
      'examples/viewer/index.html',
    ]),
  )
  for (const path of pages) {
    const { page, faults } = await site.visit(path, { viewport: { width: 480, height: 300 }, deviceScaleFactor: 0.5 })
    await page.waitForLoadState('networkidle')
    // The benchmark waits to be started, and the manual and the reference are text. The other pages draw at once.
    if (!/^(bench|manual|api)\//.test(path)) {
      const drawn = async () =>
        colorCount(await screenshot(page, undefined, 'body *:not(canvas, :has(canvas)) { opacity: 0 }'))
      await expect.poll(drawn, { timeout: 90_000, interval: 1000, message: path }).toBeGreaterThan(20)
    }
    expect(faults, path).toEqual([])
    await page.close()
  }
})

it('has a manual in which every link and picture leads somewhere', () => {
  const read = (path) => readFileSync(join(site.folder, path), 'utf8')
  const pages = readdirSync(join(site.folder, 'manual')).filter((name) => name.endsWith('.html'))
  expect(pages.length).toBe(readdirSync('docs').filter((name) => name.endsWith('.md')).length + 1)
  const broken = [...pages.map((name) => `manual/${name}`), 'index.html', 'bench/index.html'].flatMap((page) =>
    [...read(page).matchAll(/(?:href|src)="([^"#:]*)(?:#([^"]*))?"/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file.replace(/\/$/, '/index.html')) : page
      const isFound = existsSync(join(site.folder, target)) && (!anchor || read(target).includes(`id="${anchor}"`))
      return isFound ? [] : [`${page}: ${link}`]
    }),
  )
  expect(broken).toEqual([])
})

it('has a reference with every entry point, and the comments of the source', () => {
  const files = readdirSync(join(site.folder, 'api'), { recursive: true }) as string[]
  const read = (name) =>
    readFileSync(
      join(
        site.folder,
        'api',
        files.find((path) => path.endsWith(name)),
      ),
      'utf8',
    )
  for (const { specifier } of ENTRY_POINTS)
    expect(readFileSync(join(site.folder, 'api/index.html'), 'utf8')).toContain(`>${specifier}<`)
  expect(read('.Renderer.html')).toContain('Draws one frame')
  expect(read('.loadGltf.html')).toContain('GltfOptions')
})

it('draws every example of the gallery, beside its source', async () => {
  const { page, faults } = await site.visit('examples/gallery/#none', {
    viewport: { width: 360, height: 640 },
    deviceScaleFactor: 0.5,
  })
  const pictures = new Set()
  const names = readdirSync('examples/gallery/examples').map((name) => name.replace('.ts', ''))
  for (const name of names) {
    await page.evaluate(`new Promise((done) => { addEventListener('hashchange', done); location.hash = '${name}' })`)
    await page.locator('canvas[aria-busy=false], [role=alert]:not(:empty)').first().waitFor()
    expect(await page.locator('[role=alert]').textContent(), name).toBe('')
    const source = readFileSync(`examples/gallery/examples/${name}.ts`, 'utf8')
    expect(await page.locator('#source').textContent()).toBe(source.slice(source.indexOf('import ')))
    const picture = await canvasOf(page, `gallery-${name}`)
    expect(colorCount(picture), name).toBeGreaterThan(20)
    pictures.add(picture.data.toString('base64'))
  }
  expect([pictures.size, faults]).toEqual([names.length, []])
  await page.close()
})

it('describes each benchmark, bars those that need the data, and cancels one that runs', async () => {
  const { page, faults } = await site.visit('bench/', { viewport: { width: 800, height: 600 } })
  const row = (name) => page.locator('tr', { has: page.getByRole('button', { name, exact: true }) })
  expect(await row('shadows').innerText()).toMatch(/ray casts.*min.*cannot run here/s)
  expect(await row('shadows').getByRole('button').isDisabled()).toBe(true)
  await row('frame').getByRole('button').click()
  await page.locator('#report pre').waitFor()
  expect(await page.locator('progress').isVisible()).toBe(true)
  await page.getByRole('button', { name: 'Cancel' }).dispatchEvent('click')
  await page.getByText('Cancelled frame').waitFor()
  expect([page.frames().length, await row('frame').getByRole('button').isEnabled(), faults]).toEqual([1, true, []])
  await page.close()
})
