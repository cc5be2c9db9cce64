import { resolve } from 'node:path'
import { defineConfig } from 'vite'
import { ENTRY_POINTS, MANIFEST } from './tools/entry-points.ts'
import { ROOT, sourceConfig } from './tools/source-config.ts'

const installed = Object.keys({ ...MANIFEST.dependencies, ...MANIFEST.peerDependencies })

// The published package. What a game installs with it stays an import. The decoders that are only development
// dependencies are bundled into chunks that load on demand, their WebAssembly inlined, so a game's bundler needs no set-up.
export default defineConfig({
  ...sourceConfig(),
  root: ROOT,
  publicDir: false,
  logLevel: 'warn',
  build: {
    target: 'es2022',
    minify: false,
    reportCompressedSize: false,
    license: { fileName: 'THIRD-PARTY-LICENSES.md' },
    lib: {
      formats: ['es'],
      entry: Object.fromEntries(ENTRY_POINTS.map(({ name, source }) => [name, resolve(ROOT, source)])),
    },
    rolldownOptions: {
      external: (id) => installed.some((name) => id === name || id.startsWith(`${name}/`)),
      output: { chunkFileNames: 'chunks/[name]-[hash].js' },
    },
  },
})
