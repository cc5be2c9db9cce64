import { resolve } from 'node:path'
import ts from 'typescript'
import { ENTRY_POINTS } from '../entry-points.ts'
import { ROOT } from '../source-config.ts'
import { byName, declarationPath, exportsOf, isOwn, programOf, unaliased, type Declarations } from './declarations.ts'

export const REPORT_PATH = resolve(ROOT, 'api-report.txt')
export const UNEXPORTED = 'Mentioned above, but not exported'

/** Every export's declaration by entry point, the types that they mention without exporting, and the components. */
export function apiReport(declarations: Declarations): string {
  const program = programOf(declarations)
  const checker = program.getTypeChecker()
  const printer = ts.createPrinter({ removeComments: true })

  const mentioned = new Set<ts.Symbol>()
  const visit = (node: ts.Node): void => {
    const named = ts.isIdentifier(node) && checker.getSymbolAtLocation(node)
    const symbol = named && unaliased(checker, named)
    if (symbol && ownStatements(symbol).length > 0) mentioned.add(symbol)
    ts.forEachChild(node, visit)
  }
  const print = (symbol: ts.Symbol, name = symbol.name): string => {
    const texts = ownStatements(symbol).map((node) => {
      visit(node)
      const text = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
      return text.replace(/^(export )?(declare )?/, '').replace(/^ *private .*\n|import\(["']\..*?["']\)\./gm, '')
    })
    return `${name === symbol.name ? '' : `(as ${name}) `}${texts.join('\n')}`
  }

  const entries = ENTRY_POINTS.map(({ source }) => exportsOf(program, declarationPath(source)))
  const exported = new Set(entries.flatMap((symbols) => [...symbols.values()]))
  const sections = entries.map((symbols, i) => [
    `== ${ENTRY_POINTS[i].specifier}`,
    ...[...symbols].map(([name, symbol]) => print(symbol, name)),
  ])
  // Printing one type adds those that it mentions, and a set's iterator reaches what is added meanwhile.
  const others = new Map<ts.Symbol, string>()
  for (const symbol of mentioned) if (!exported.has(symbol)) others.set(symbol, print(symbol))
  sections.push(
    [`== ${UNEXPORTED}`, ...[...others].sort(([a], [b]) => byName(a, b)).map(([, text]) => text)],
    ['== The columns of each component', ...columns(checker, entries[0].get('Components'))],
  )
  return `The public API. \`npm run api\` writes this file.\n\n${sections.map((lines) => lines.join('\n\n')).join('\n\n')}\n`
}

/** The declarations that only one of two reports has: `+` before the current one's, and `-` before the recorded one's. */
export function reportChanges(recorded: string, current: string): string[] {
  const [before, after] = [recorded, current].map(entriesOf)
  return [
    ...before.filter((entry) => !after.includes(entry)).map((entry) => `- ${entry}`),
    ...after.filter((entry) => !before.includes(entry)).map((entry) => `+ ${entry}`),
  ]
}

/** A report's declarations, under the title of each section. */
export function sectionsOf(report: string): Map<string, string[]> {
  const [, ...sections] = report.replaceAll('\r\n', '\n').split(/^== /m)
  const paragraphs = sections.map((section) => section.trim().split('\n\n'))
  return new Map(paragraphs.map(([title, ...declarations]) => [title, declarations]))
}

function entriesOf(report: string): string[] {
  return [...sectionsOf(report)].flatMap(([title, texts]) => texts.map((text) => `${title}: ${text}`))
}

function ownStatements(symbol: ts.Symbol): ts.Node[] {
  return (symbol.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter((node) => node.parent && ts.isSourceFile(node.parent) && isOwn(node))
}

/** `Components` is computed from the catalogue, so its declaration does not show what a game gets. */
function columns(checker: ts.TypeChecker, components: ts.Symbol | undefined): string[] {
  if (!components) return []
  const membersOf = (symbol: ts.Symbol): ts.Symbol[] => checker.getTypeOfSymbol(symbol).getProperties()
  const typeOf = (symbol: ts.Symbol): string =>
    checker.typeToString(checker.getTypeOfSymbol(symbol), undefined, ts.TypeFormatFlags.NoTruncation)
  return checker
    .getDeclaredTypeOfSymbol(components)
    .getProperties()
    .toSorted(byName)
    .map((component) =>
      [component.name, ...membersOf(component).map((column) => `    ${column.name}: ${typeOf(column)}`)].join('\n'),
    )
}
