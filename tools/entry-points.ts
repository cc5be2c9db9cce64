import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { ROOT } from './source-config.ts'

interface Manifest {
  name: string
  dependencies: Record<string, string>
  peerDependencies: Record<string, string>
  devDependencies: Record<string, string>
  exports: Record<string, unknown>
}

export const MANIFEST = JSON.parse(readFileSync(resolve(ROOT, 'package.json'), 'utf8')) as Manifest

/** What package.json exports: each entry's name in `dist/`, the name that games import, and its source. */
export const ENTRY_POINTS = Object.keys(MANIFEST.exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => ({
    name: path.slice(2) || 'index',
    specifier: MANIFEST.name + path.slice(1),
    source: `src${path.slice(1)}/index.ts`,
  }))
