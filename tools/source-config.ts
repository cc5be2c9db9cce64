import { resolve } from 'node:path'
import type { UserConfig } from 'vite'
import { realData } from './data-plugin.ts'
import { glsl } from './glsl-plugin.ts'

export const ROOT = resolve(import.meta.dirname, '..')

/** Vite reloads the page when it meets a dependency that its first scan missed. */
const LATE_IMPORTS = [
  'basis-universal/basis_transcoder.js',
  'draco3dgltf/draco_decoder_gltf_nodejs.js',
  'meshoptimizer/decoder',
  'meshoptimizer/simplifier',
  'meshoptimizer/tangents',
  'regl/dist/regl.unchecked.js',
  ...['B44', 'Dwa', 'Piz', 'Pxr24', 'Rle', 'Zip'].map((codec) => `hdrify/dist/exr/decompress${codec}.js`),
  'hdrify/dist/exr/halfFloat.js',
]

/** What any Vite server or build needs to run the package from its source, under its published names. */
export function sourceConfig(): UserConfig {
  return {
    cacheDir: resolve(ROOT, '.cache/vite'),
    plugins: [glsl(), realData()],
    resolve: {
      alias: [
        { find: /^relievo$/, replacement: resolve(ROOT, 'src/index.ts') },
        { find: /^relievo\/(\w+)$/, replacement: resolve(ROOT, 'src/$1/index.ts') },
        // The package that carries the Basis transcoder hides it behind its exports map.
        { find: /^basis-universal\//, replacement: `${resolve(ROOT, 'node_modules/@loaders.gl/textures/dist/libs')}/` },
      ],
    },
    optimizeDeps: { include: LATE_IMPORTS },
  }
}
