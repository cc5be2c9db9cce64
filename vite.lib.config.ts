import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { defineConfig, type Plugin, type Rolldown } from 'vite'
import { ENTRY_POINTS, MANIFEST } from './tools/entry-points.ts'
import { ROOT, sourceConfig } from './tools/source-config.ts'

const installed = Object.keys({ ...MANIFEST.dependencies, ...MANIFEST.peerDependencies })

/** Vite lists each bundled package's licence file, but neither of these two decoders comes with its own. */
function apacheNotice(): Plugin {
  return {
    name: 'relievo-apache-notice',
    generateBundle(): void {
      const terms = readFileSync(resolve(ROOT, 'node_modules/typescript/LICENSE.txt'), 'utf8')
      const holders =
        "The files under modules/ with basis or ktx2 in their paths hold Binomial LLC's Basis Universal transcoder, and those with draco hold Google's Draco decoder."
      this.emitFile({
        type: 'asset',
        fileName: 'DECODER-LICENSES.txt',
        source: `${holders}\nBoth are under this licence.\n\n${terms}`,
      })
    },
  }
}

/** npm leaves any folder named node_modules out of a package, so the bundled decoders' is renamed. */
function fileNameOf({ name, isEntry }: Rolldown.PreRenderedChunk): string {
  const isPublic = isEntry && ENTRY_POINTS.some((entry) => entry.name === name)
  return isPublic ? `${name}.js` : `modules/${name.replaceAll('node_modules', 'vendor')}.js`
}

const source = sourceConfig()

// The published package. What a game installs with it stays an import. The decoders that are only development
// dependencies are bundled into chunks that load on demand, their WebAssembly inlined, so a game's bundler needs no set-up.
export default defineConfig({
  ...source,
  plugins: [source.plugins, apacheNotice()],
  // Under Node the decoders look up their own path, which they never use and an ES module does not have.
  define: { __dirname: '""', __filename: '""' },
  root: ROOT,
  publicDir: false,
  // The decoders' unused imports of Node's modules would be warned of at every install.
  logLevel: 'error',
  build: {
    target: 'es2022',
    minify: false,
    reportCompressedSize: false,
    license: { fileName: 'THIRD-PARTY-LICENSES.md' },
    lib: {
      formats: ['es'],
      entry: Object.fromEntries(ENTRY_POINTS.map((entry) => [entry.name, resolve(ROOT, entry.source)])),
    },
    rolldownOptions: {
      external: (id) => installed.some((name) => id === name || id.startsWith(`${name}/`)),
      // A file for each module, so that a game's bundler can keep what only a lazy pass uses out of its first download.
      output: { preserveModules: true, preserveModulesRoot: ROOT, entryFileNames: fileNameOf },
    },
  },
})
