import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { playwright } from '@vitest/browser-playwright'
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config'
import type { BrowserCommand } from 'vitest/node'
import { launchOptions } from './tools/browser.ts'
import { ROOT, sourceConfig } from './tools/source-config.ts'

const savePng: BrowserCommand<[name: string, base64: string]> = (_context, name, base64) => {
  const path = resolve(ROOT, '.cache/pictures', `${name}.png`)
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, base64, 'base64')
}

// Files share their modules: loading the engine again for each would take longer than most of the tests.
const common = { testTimeout: 180_000, hookTimeout: 180_000, isolate: false }

// STRICT=1 runs the browser tests under the emulations of real drivers. STRICT=checks also fails them on any fault found.
const strict = process.env.STRICT
if (strict && strict !== '1' && strict !== 'checks') throw new Error(`STRICT must be 1 or 'checks' (got '${strict}').`)

async function inChromium(name: string): Promise<TestProjectInlineConfiguration> {
  return {
    ...sourceConfig(),
    test: {
      name,
      include: [`test/**/*.${name}.test.ts`],
      ...common,
      ...(strict && { setupFiles: ['test/support/strict/everywhere.ts'], provide: { strict } }),
      browser: {
        enabled: true,
        headless: true,
        screenshotFailures: false,
        provider: playwright({ launchOptions: await launchOptions() }),
        instances: [{ browser: 'chromium' }],
        commands: { savePng },
      },
    },
  }
}

function inNode(name: string, include: string, exclude: string[] = []): TestProjectInlineConfiguration {
  return { ...sourceConfig(), test: { name, include: [include], exclude, ...common } }
}

// A test's file name says where it runs: x.test.ts in Node, x.browser.test.ts in Chromium, x.data.test.ts in Chromium
// with the real data, and x.e2e.test.ts in Node, driving a server and a browser of its own.
export default defineConfig({
  test: {
    fileParallelism: false,
    projects: [
      inNode('node', 'test/**/*.test.ts', ['**/*.{browser,data,e2e}.test.ts']),
      await inChromium('browser'),
      await inChromium('data'),
      inNode('e2e', 'test/**/*.e2e.test.ts'),
    ],
  },
})
