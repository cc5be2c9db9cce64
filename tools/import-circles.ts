import { readdirSync, readFileSync } from 'node:fs'
import { posix, resolve } from 'node:path'
import ts from 'typescript'
import { ROOT } from './source-config.ts'

/** The text of every TypeScript file below the folders, by its path from the root. */
export function sourcesIn(...folders: string[]): Map<string, string> {
  const paths = folders.flatMap((folder) =>
    readdirSync(resolve(ROOT, folder), { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.ts'))
      .map((name) => `${folder}/${name.replaceAll('\\', '/')}`),
  )
  return new Map(paths.sort().map((path) => [path, readFileSync(resolve(ROOT, path), 'utf8')]))
}

/** The shortest circle of imports through each file that is on one. Types, re-exports and `import()` all count. */
export function importCircles(sources: ReadonlyMap<string, string>): string[] {
  const imports = new Map([...sources].map(([path, text]) => [path, importsOf(path, text)]))
  const circles = new Map<string, string>()
  for (const start of sources.keys()) {
    // Breadth first: a map's iterator reaches what is added meanwhile.
    const routes = new Map([[start, [start]]])
    for (const [path, route] of routes) {
      const targets = imports.get(path) ?? []
      if (targets.includes(start)) {
        const files = route.toSorted().join()
        if (!circles.has(files)) circles.set(files, [...route, start].join(' → '))
        break
      }
      for (const target of targets) if (!routes.has(target)) routes.set(target, [...route, target])
    }
  }
  return [...circles.values()]
}

function importsOf(path: string, text: string): string[] {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => posix.join(posix.dirname(path), fileName))
}
