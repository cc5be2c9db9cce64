import { resolve } from 'node:path'
import ts from 'typescript'
import { ENTRY_POINTS } from '../entry-points.ts'
import { ROOT } from '../source-config.ts'

/** The text of `.d.ts` files, by their paths. They exist only in memory. */
export type Declarations = ReadonlyMap<string, string>

const FOLDER = resolve(ROOT, '.declarations')
const CONFIG_PATH = resolve(ROOT, 'tsconfig.build.json')
const { options, fileNames } = ts.parseJsonConfigFileContent(
  ts.readConfigFile(CONFIG_PATH, ts.sys.readFile).config,
  ts.sys,
  ROOT,
  {},
  CONFIG_PATH,
)

/** Parsing the DOM's types takes longer than any check, so all programs share the files that are on disk. */
const parsed = new Map<string, ts.SourceFile | undefined>()

/** Where the declarations of a source file go. `source` is a path from the root. */
export function declarationPath(source: string): string {
  return resolve(FOLDER, source.replace(/\.ts$/, '.d.ts'))
}

/** Whether a node is the package's, and not the language's or a library's. */
export function isOwn(node: ts.Node): boolean {
  return resolve(node.getSourceFile().fileName).startsWith(FOLDER)
}

/** The declarations that the build emits. */
export function emitDeclarations(): Declarations {
  const files = new Map<string, string>()
  const program = ts.createProgram(fileNames, { ...options, outDir: FOLDER }, hostFor(new Map()))
  program.emit(undefined, (name, text) => files.set(resolve(name), text))
  return files
}

export function programOf(files: Declarations): ts.Program {
  const paths = Object.fromEntries(ENTRY_POINTS.map(({ specifier, source }) => [specifier, [declarationPath(source)]]))
  return ts.createProgram([...files.keys()], { ...options, paths, noCheck: false }, hostFor(files))
}

/** What a module exports, by name and in order, with re-exports followed to their source. */
export function exportsOf(program: ts.Program, path: string): Map<string, ts.Symbol> {
  const checker = program.getTypeChecker()
  const file = program.getSourceFile(path)
  const module = file && checker.getSymbolAtLocation(file)
  const symbols = module ? checker.getExportsOfModule(module).toSorted(byName) : []
  return new Map(symbols.map((symbol) => [symbol.name, unaliased(checker, symbol)]))
}

export function unaliased(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
}

export function byName(a: ts.Symbol, b: ts.Symbol): number {
  return a.name.localeCompare(b.name, 'en')
}

function hostFor(files: Declarations): ts.CompilerHost {
  const disk = ts.createCompilerHost(options)
  return {
    ...disk,
    directoryExists: (name) => resolve(name).startsWith(FOLDER) || ts.sys.directoryExists(name),
    fileExists: (name) => files.has(resolve(name)) || disk.fileExists(name),
    getSourceFile(name, version): ts.SourceFile | undefined {
      const text = files.get(resolve(name))
      if (text !== undefined) return ts.createSourceFile(name, text, version, true)
      if (!parsed.has(name)) parsed.set(name, disk.getSourceFile(name, version))
      return parsed.get(name)
    },
  }
}
