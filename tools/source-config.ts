import { resolve } from 'node:path'
import type { UserConfig } from 'vite'
import { realData } from './data-plugin.ts'
import { glsl } from './glsl-plugin.ts'

export const ROOT = resolve(import.meta.dirname, '..')

/** What any Vite server or build needs to run the package from its source, under its published names. */
export function sourceConfig(): UserConfig {
  return {
    cacheDir: resolve(ROOT, '.cache/vite'),
    plugins: [glsl(), realData()],
    resolve: {
      alias: [
        { find: /^relievo$/, replacement: resolve(ROOT, 'src/index.ts') },
        { find: /^relievo\/(\w+)$/, replacement: resolve(ROOT, 'src/$1/index.ts') },
      ],
    },
  }
}
