import { existsSync, readdirSync } from 'node:fs'
import { resolve } from 'node:path'
import { defineConfig, mergeConfig } from 'vite'
import { site } from './tools/site/plugin.ts'
import { ROOT, sourceConfig } from './tools/source-config.ts'

const examples = readdirSync(resolve(ROOT, 'examples')).map((name) => `examples/${name}`)
const pages = ['.', 'bench', ...examples].map((folder) => resolve(ROOT, folder, 'index.html')).filter(existsSync)

// The dev server and the static site: the game at the root, and the examples, the manual and the benchmarks below it.
export default defineConfig(
  mergeConfig(sourceConfig(), {
    root: ROOT,
    plugins: [site()],
    // Relative addresses let the site be served from any folder.
    base: './',
    // A missing file gets a 404, not the game's page.
    appType: 'mpa',
    optimizeDeps: { entries: pages },
    server: { watch: { ignored: ['**/.cache/**', '**/site/**', '**/bench/out/**'] } },
    build: { outDir: 'site', target: 'es2022', rolldownOptions: { input: pages } },
  }),
)
