// npm run size: what the package adds to a game's download.
import { ENTRY_POINTS } from '../../tools/entry-points.ts'
import { measure } from './measure.ts'

const kB = (bytes: number): string => (bytes / 1000).toFixed(1)

function printTable(title: string, [head, ...rows]: string[][]): void {
  const lines = [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`)
  console.log(`\n### ${title}\n\n${lines.join('\n')}`)
}

const [core, ...optional] = ENTRY_POINTS
const base = await measure(core.source)
const entries = [[core.specifier, kB(base.minified), kB(base.gzipped)]]
const lazy = new Map(base.lazy)
for (const { specifier, source } of optional) {
  const both = await measure(core.source, source)
  entries.push([`${specifier} adds`, kB(both.minified - base.minified), kB(both.gzipped - base.gzipped)])
  for (const [name, size] of both.lazy) lazy.set(name, size)
}

printTable('Entry points with their dependencies', [['entry', 'minified, kB', 'gzipped, kB'], ...entries])
const games: string[][] = []
for (const [name, source] of Object.entries({ Relievo: 'relievo-game', 'three.js with N8AO': 'three-game' })) {
  const { minified, gzipped } = await measure(`bench/size/${source}.ts`)
  games.push([name, kB(minified), kB(gzipped)])
}
printTable('What one small game imports', [['engine', 'minified, kB', 'gzipped, kB'], ...games])
printTable('The core entry by part', [
  ['part', 'gzipped, kB'],
  ...[...base.parts].map(([part, bytes]) => [part, kB(bytes)]),
])
printTable('The core entry by chunk', [
  ['chunk', 'gzipped, kB'],
  ...[...base.eager].map(([name, size]) => [name, kB(size.gzipped)]),
])
printTable('Loaded on demand', [
  ['chunk', 'minified, kB', 'gzipped, kB'],
  ...[...lazy].map(([name, size]) => [name, kB(size.minified), kB(size.gzipped)]),
])
