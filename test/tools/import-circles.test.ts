import { expect, test } from 'vitest'
import { importCircles, sourcesIn } from '../../tools/import-circles.ts'

test('no file in src/ or systems/ imports itself by way of others, even for a type', () => {
  expect(importCircles(sourcesIn('src', 'systems'))).toEqual([])
})

test.each([
  "import { a } from '../a.ts'",
  "import type { A } from '../a.ts'",
  "export * from '../a.ts'",
  "const later = () => import('../a.ts')",
  "type A = import('../a.ts').A",
])('finds a circle that is closed by %s', (line) => {
  const sources = new Map([
    ['src/a.ts', "import './b.ts'; import './deep/d.ts'"],
    ['src/b.ts', "import './deep/c.ts'"],
    ['src/deep/c.ts', "import './d.ts'"],
    ['src/deep/d.ts', "// import '../a.ts'"],
  ])
  expect(importCircles(sources)).toEqual([])
  expect(importCircles(sources.set('src/deep/c.ts', line))).toEqual(['src/a.ts → src/b.ts → src/deep/c.ts → src/a.ts'])
})
