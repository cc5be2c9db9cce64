// npm run bench -- [suite …] [--all] [--rasteriser swiftshader|llvmpipe|both] [--fresh] [--key=value …]
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { chromium, type Browser } from 'playwright'
import { createServer, mergeConfig, type ViteDevServer } from 'vite'
import { launchOptions, type Rasteriser } from '../tools/browser.ts'
import { ROOT, sourceConfig } from '../tools/source-config.ts'
import { planRun, type Plan } from './harness/arguments.ts'
import type { Host } from './harness/types.ts'

const BENCH = resolve(ROOT, 'bench')
const OUT = resolve(BENCH, 'out')

async function main(): Promise<void> {
  const known = readdirSync(BENCH).filter((name) => existsSync(resolve(BENCH, name, 'suite.ts')))
  const plan = planRun(process.argv.slice(2), known, process.env.RASTERISER)
  const server = await serve(plan.suites)
  try {
    for (const rasteriser of plan.rasterisers) {
      const browser = await chromium.launch(await launchOptions(rasteriser))
      const url = `${server.resolvedUrls?.local[0]}bench/`
      for (const suite of plan.suites) await runInPage(browser, url, suite, rasteriser, plan).catch(fail)
      await browser.close()
    }
  } finally {
    await server.close()
  }
}

async function serve(suites: string[]): Promise<ViteDevServer> {
  const server = await createServer(
    mergeConfig(sourceConfig(), {
      configFile: false,
      root: ROOT,
      logLevel: 'warn',
      cacheDir: resolve(ROOT, '.cache/vite-bench'),
      // Without this, a dev server gives PlayCanvas its debug build.
      resolve: { conditions: ['module', 'browser', 'production'] },
      // A dependency found only once the page runs would reload it in the middle of a suite.
      optimizeDeps: { force: true, entries: suites.map((name) => `bench/${name}/suite.ts`) },
      server: {
        hmr: false,
        watch: null,
        // Isolation makes performance.now() 20 times finer.
        headers: { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' },
      },
    }),
  )
  return server.listen()
}

async function runInPage(
  browser: Browser,
  url: string,
  suite: string,
  rasteriser: Rasteriser,
  plan: Plan,
): Promise<void> {
  const page = await browser.newPage()
  page.on('pageerror', fail)
  page.on('console', (message) => message.type() !== 'debug' && console.error(`[${suite}] ${message.text()}`))
  try {
    const host = diskHost(resolve(OUT, suite, rasteriser), plan.fresh)
    for (const [name, call] of Object.entries(host)) await page.exposeFunction(name, call as () => unknown)
    await page.goto(url, { timeout: 120_000 })
    await page.evaluate(`runSuite(${JSON.stringify(suite)}, ${JSON.stringify(plan.options)}, window)`)
  } finally {
    await page.close()
  }
}

function diskHost(folder: string, fresh: boolean): Host {
  let report = ''
  const cachePath = (key: string): string => {
    const hash = createHash('sha1').update(key).digest('hex').slice(0, 10)
    return resolve(OUT, 'cache', `${fileName(key).slice(0, 80)}-${hash}.json`)
  }
  return {
    print(markdown): void {
      console.log(`${markdown}\n`)
      save(resolve(folder, 'report.md'), (report += `${markdown}\n\n`))
    },
    savePicture: (name, url) =>
      save(resolve(folder, `${fileName(name)}.png`), Buffer.from(url.split(',')[1], 'base64')),
    readCache: (key) => (fresh || !existsSync(cachePath(key)) ? undefined : readFileSync(cachePath(key), 'utf8')),
    writeCache: (key, text) => save(cachePath(key), text),
  }
}

function fileName(name: string): string {
  return name.replace(/[^\w.-]+/g, '-')
}

/** Writes a file whole or not at all, so that an interrupted run leaves no broken cache. */
function save(path: string, content: string | Buffer): void {
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(`${path}.part`, content)
  renameSync(`${path}.part`, path)
}

function fail(error: Error): void {
  console.error(error.message)
  process.exitCode = 1
}

await main().catch(fail)
