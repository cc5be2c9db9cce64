// `npm run api` rewrites api-report.txt. A test compares the two, so no change to the public API is accidental.
import { writeFileSync } from 'node:fs'
import { resolve, sep } from 'node:path'
import ts from 'typescript'
import { ENTRY_POINTS } from './entry-points.ts'
import { ROOT } from './source-config.ts'

export const REPORT_PATH = resolve(ROOT, 'api-report.txt')

/** Every export's declaration by entry point, then those of the types that they mention without exporting. */
export function apiReport(): string {
  const { program, outDir } = declarations()
  const checker = program.getTypeChecker()
  const printer = ts.createPrinter({ removeComments: true })
  const resolved = (symbol: ts.Symbol): ts.Symbol =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
  const ownStatements = (symbol: ts.Symbol): ts.Node[] =>
    (symbol.declarations ?? [])
      .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
      .filter(
        (node) => node.parent && ts.isSourceFile(node.parent) && resolve(node.parent.fileName).startsWith(outDir + sep),
      )

  const mentioned = new Set<ts.Symbol>()
  const visit = (node: ts.Node): void => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node)
    if (symbol && ownStatements(resolved(symbol)).length > 0) mentioned.add(resolved(symbol))
    ts.forEachChild(node, visit)
  }
  const print = (symbol: ts.Symbol, name = symbol.name): string => {
    const texts = ownStatements(symbol).map((node) => {
      visit(node)
      const text = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
      return text.replace(/^(export )?(declare )?/, '').replace(/^ *private .*\n/gm, '')
    })
    return `${name === symbol.name ? '' : `(as ${name}) `}${texts.join('\n')}`
  }
  const byName = (a: ts.Symbol, b: ts.Symbol): number => a.name.localeCompare(b.name, 'en')

  const exported = new Set<ts.Symbol>()
  const sections = ENTRY_POINTS.map(({ specifier, source }) => {
    const file = program.getSourceFile(declarationOf(outDir, source)) as ts.SourceFile
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(file) as ts.Symbol).sort(byName)
    for (const symbol of symbols) exported.add(resolved(symbol))
    return [`== ${specifier}`, ...symbols.map((symbol) => print(resolved(symbol), symbol.name))]
  })
  // Printing one type adds those that it mentions, and a set's iterator reaches what is added meanwhile.
  const others = new Map<ts.Symbol, string>()
  for (const symbol of mentioned) if (!exported.has(symbol)) others.set(symbol, print(symbol))
  sections.push([
    '== Mentioned above, but not exported',
    ...[...others.keys()].sort(byName).map((symbol) => others.get(symbol) as string),
  ])
  return `The public API. \`npm run api\` writes this file.\n\n${sections.map((lines) => lines.join('\n\n')).join('\n\n')}\n`
}

function declarationOf(outDir: string, source: string): string {
  return resolve(outDir, source.replace(/\.ts$/, '.d.ts'))
}

/** The declarations that the build emits, held in memory. */
function declarations(): { program: ts.Program; outDir: string } {
  const path = resolve(ROOT, 'tsconfig.build.json')
  const { options, fileNames } = ts.parseJsonConfigFileContent(
    ts.readConfigFile(path, ts.sys.readFile).config,
    ts.sys,
    ROOT,
    {},
    path,
  )
  const outDir = resolve(ROOT, '.declarations')
  const files = new Map<string, string>()
  ts.createProgram(fileNames, { ...options, outDir }).emit(undefined, (name, text) => files.set(resolve(name), text))
  const host: ts.CompilerHost = {
    ...ts.createCompilerHost(options),
    directoryExists: (name) => resolve(name).startsWith(outDir),
    fileExists: (name) => files.has(resolve(name)),
    getSourceFile: (name, version) =>
      files.has(resolve(name))
        ? ts.createSourceFile(name, files.get(resolve(name)) as string, version, true)
        : undefined,
  }
  const paths = Object.fromEntries(
    ENTRY_POINTS.map(({ specifier, source }) => [specifier, [declarationOf(outDir, source)]]),
  )
  const roots = Object.values(paths).flat()
  return { program: ts.createProgram(roots, { ...options, paths, noLib: true }, host), outDir }
}

if (process.argv[1] === import.meta.filename) writeFileSync(REPORT_PATH, apiReport())
