import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { chromium, type Browser } from 'playwright'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { launchOptions } from '../../tools/browser.ts'
import { ENTRY_POINTS } from '../../tools/entry-points.ts'
import { ROOT } from '../../tools/source-config.ts'
import { colorCount, screenshot } from '../examples/site.ts'
import { createProject, gitUrlOfSource, run, serve } from './fresh-project.ts'

// These tests install from the npm registry, or from npm's cache, into a folder outside the checkout.
const scratch = mkdtempSync(join(tmpdir(), 'relievo-install-'))
const INSTALL_TIMEOUT = 600_000
let browser: Browser
let packing: Promise<string> | undefined

function packedFile(): Promise<string> {
  return (packing ??= run(ROOT, 'npm', 'pack', '--pack-destination', scratch).then(() =>
    join(
      scratch,
      readdirSync(scratch).find((name) => name.endsWith('.tgz')),
    ),
  ))
}

async function visit(url: string) {
  const page = await browser.newPage({ viewport: { width: 200, height: 120 } })
  page.setDefaultTimeout(120_000)
  const faults: string[] = []
  page.on('pageerror', (error) => faults.push(error.message))
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()))
  await page.goto(url)
  return { page, faults }
}

beforeAll(async () => void (browser = await chromium.launch(await launchOptions())))
afterAll(async () => {
  await browser.close()
  rmSync(scratch, { recursive: true, force: true })
})

test('publint and arethetypeswrong pass', async () => {
  const file = await packedFile()
  expect(await run(ROOT, 'npx', 'publint', '--strict', file)).toContain('All good')
  // The package is ES modules only, so what `require` and Node 10's resolution make of it is beside the point.
  await run(ROOT, 'npx', 'attw', '--profile', 'esm-only', '--no-definitely-typed', file)
})

describe.each([
  ['the packed file', 'packed', packedFile],
  ['a git URL', 'git', () => gitUrlOfSource(join(scratch, 'repository'))],
])('installed from %s', (_, name, source) => {
  const project = join(scratch, name)
  beforeAll(async () => createProject(project, await source()), INSTALL_TIMEOUT)

  test("it type-checks, the package's own declarations included", async () => {
    expect(await run(project, 'npx', 'tsc')).toBe('')
  })

  test('Node imports every entry point, and runs game logic without a browser', async () => {
    const imports = ENTRY_POINTS.map(({ specifier }) => `await import('${specifier}')`).join(';')
    const logic = `const { loadEnvironment, proceduralSky } = await import('relievo')
      const { readFileSync } = await import('node:fs')
      const { loadGltf } = await import('relievo/gltf')
      console.log((await loadGltf(readFileSync('public/draco.glb'))).nodes.length, (await loadEnvironment(readFileSync('public/grey.exr'))).kind, proceduralSky().sun.intensity > 1)`
    expect(await run(project, process.execPath, '--input-type=module', '-e', `${imports};${logic}`)).toBe(
      '1 environment true\n',
    )
  })

  test.each(['dev', 'preview'] as const)(
    "vite %s draws the README's example, loads each decoder and draws in a worker",
    async (command) => {
      if (command === 'preview') await run(project, 'npx', 'vite', 'build')
      const server = await serve(project, command)
      onTestFinished(server.stop)

      const readme = await visit(server.url)
      await readme.page.waitForFunction(() => document.querySelector('canvas').width === 200)
      const picture = await screenshot(readme.page, `install-${name}-${command}`)
      await readme.page.close()
      const count = (holds) =>
        picture.data.filter((_, i) => i % 4 === 0 && holds(...picture.data.subarray(i, i + 3))).length
      expect(
        count((r, g) => r > 1.4 * g),
        'pixels of the red crate',
      ).toBeGreaterThan(200)
      expect(
        count((r, _, b) => b > r + 20),
        'pixels of blue sky',
      ).toBeGreaterThan(1000)
      expect(colorCount(picture)).toBeGreaterThan(20)

      const features = await visit(`${server.url}features.html`)
      const results = await features.page.waitForFunction(() => document.body.dataset.results)
      const colors = [188, 188, 188, 188, 188, 0].map((level) => expect.closeTo(level, -0.5))
      expect(JSON.parse(await results.jsonValue())).toEqual({
        overlay: true,
        draco: 128,
        meshopt: 128,
        ktx2: 16,
        measured: expect.stringMatching(/^\/ktx2\.gltf: /),
        page: colors,
        worker: colors,
      })
      await features.page.close()
      expect([...readme.faults, ...features.faults]).toEqual([])
    },
  )
})
