import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { tmpdir } from 'node:os'
import { extname, join, resolve } from 'node:path'
import { chromium, type BrowserContextOptions, type Page } from 'playwright'
import { PNG } from 'pngjs'
import { build } from 'vite'
import { launchOptions } from '../../tools/browser.ts'
import { WITHOUT_REFERENCE } from '../../tools/site/plugin.ts'
import { ROOT } from '../../tools/source-config.ts'

const SUB_PATH = '/games/relievo/'
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.wasm': 'application/wasm' }

/** Builds the static site, serves it from a sub-path and nowhere else, and starts a browser. */
export async function openSite({ reference = false } = {}) {
  const folder = await mkdtemp(join(tmpdir(), 'relievo-site-'))
  await build({
    configFile: resolve(ROOT, 'vite.config.ts'),
    mode: reference ? 'production' : WITHOUT_REFERENCE,
    logLevel: 'error',
    build: { outDir: folder, emptyOutDir: true },
  })
  const server = createServer(async (request, response) => {
    const path = new URL(request.url, 'file:').pathname.replace(/\/$/, '/index.html')
    const body =
      path.startsWith(SUB_PATH) && (await readFile(join(folder, path.slice(SUB_PATH.length))).catch(() => null))
    if (body) response.writeHead(200, { 'Content-Type': TYPES[extname(path)] ?? 'application/octet-stream' }).end(body)
    else response.writeHead(404).end()
  })
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening))
  const base = `http://127.0.0.1:${(server.address() as AddressInfo).port}${SUB_PATH}`
  const browser = await chromium.launch(await launchOptions())

  return {
    folder,
    base,
    /** A page of the site, and the list that its uncaught errors, console errors and failed requests go to. */
    async visit(path: string, options: BrowserContextOptions) {
      const page = await browser.newPage(options)
      page.setDefaultTimeout(90_000)
      const faults: string[] = []
      page.on('pageerror', (error) => faults.push(error.message))
      page.on('console', (message) => message.type() === 'error' && faults.push(message.text()))
      page.on('response', (response) => !response.ok() && faults.push(`${response.status()} ${response.url()}`))
      page.on('request', (request) => {
        if (/^http/.test(request.url()) && !request.url().startsWith(base))
          faults.push(`left the site: ${request.url()}`)
      })
      await page.goto(base + path)
      return { page, faults }
    },
    async close() {
      await browser.close()
      server.close()
      await rm(folder, { recursive: true })
    },
  }
}

/** The page as a person sees it. It is also written to `.cache/pictures/<name>.png`, if named. */
export async function screenshot(page: Page, name?: string, style?: string): Promise<PNG> {
  const path = name && resolve(ROOT, '.cache/pictures', `${name}.png`)
  return PNG.sync.read(await page.screenshot({ path, style }))
}

/** How many colours a picture has, at 4 bits a channel. A blank or broken page has a handful. */
export function colorCount({ data }: PNG): number {
  const colors = new Set()
  for (let at = 0; at < data.length; at += 4) colors.add(data.readUInt32BE(at) & 0xf0f0f000)
  return colors.size
}

/** The next frame that the page draws on its canvas. It is also written to `.cache/pictures/<name>.png`. */
export async function canvasOf(page: Page, name: string): Promise<PNG> {
  const url: string = await page.evaluate(
    `new Promise((done) => requestAnimationFrame(() => done(document.querySelector('canvas').toDataURL())))`,
  )
  const bytes = Buffer.from(url.split(',')[1], 'base64')
  await mkdir(resolve(ROOT, '.cache/pictures'), { recursive: true })
  await writeFile(resolve(ROOT, '.cache/pictures', `${name}.png`), bytes)
  return PNG.sync.read(bytes)
}
