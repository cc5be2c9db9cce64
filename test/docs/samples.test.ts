import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'

const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]
const samplesOf = (page) => [...readFileSync(page, 'utf8').matchAll(/^```ts\n([^]*?)^```/gm)].map((match) => match[1])

/** What a sample may use without declaring it. */
const GIVEN = `
declare const world: import('bitecs').World
declare const canvas: HTMLCanvasElement
declare const renderer: import('relievo').Renderer
declare const camera: number
declare const sun: number`

test('every sample in the docs compiles against the public API', () => {
  const files = new Map(
    PAGES.flatMap((page) => samplesOf(page).map((code, i) => [resolve(`${page}.${i + 1}.ts`), `${code}\nexport {}`])),
  )
  expect(files.size).toBeGreaterThan(15)
  const control = resolve('docs/control.ts')
  files.set(resolve('docs/given.d.ts'), GIVEN).set(control, "renderer.render('soon')\nexport {}")

  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile)
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd())
  const lenient = { ...options, incremental: false, noUnusedLocals: false, noUnusedParameters: false }
  const host = ts.createCompilerHost(lenient)
  const { readFile } = host
  host.readFile = (path) => files.get(resolve(path)) ?? readFile(path)
  const program = ts.createProgram([...files.keys(), 'shaders/glsl.d.ts'], lenient, host)
  const faultsOf = (path) => {
    const file = program.getSourceFile(path)
    const faults = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]
    return faults.map((fault) => `${path}: ${ts.flattenDiagnosticMessageText(fault.messageText, ' ')}`)
  }
  expect(faultsOf(control)).toHaveLength(1)
  expect([...files.keys()].filter((path) => path !== control).flatMap(faultsOf)).toEqual([])
})

test("the README's first example is the one in examples/", () => {
  expect(samplesOf('README.md')[0]).toBe(readFileSync('examples/readme/main.ts', 'utf8'))
})

test.each(PAGES)('the links and pictures of %s exist', (page) => {
  const links = [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]+)(?:#[^)]*)?\)/g)].map(
    (match) => match[1],
  )
  expect(links.filter((link) => !existsSync(resolve(dirname(page), link)))).toEqual([])
})
