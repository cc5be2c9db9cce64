import { readdirSync } from 'node:fs'
import { afterAll, beforeAll, expect, it } from 'vitest'
import { colorCount, openSite, screenshot } from './site.ts'

let site: Awaited<ReturnType<typeof openSite>>

beforeAll(async () => void (site = await openSite()))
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
    // The benchmark waits to be started. The other pages draw at once.
    if (!path.startsWith('bench/')) {
      const drawn = async () =>
        colorCount(await screenshot(page, undefined, 'body *:not(canvas, :has(canvas)) { opacity: 0 }'))
      await expect.poll(drawn, { timeout: 90_000, interval: 1000, message: path }).toBeGreaterThan(20)
    }
    expect(faults, path).toEqual([])
    await page.close()
  }
})
