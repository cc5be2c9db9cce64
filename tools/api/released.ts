import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import ts from 'typescript'
import { ENTRY_POINTS } from '../entry-points.ts'
import { Comparison } from './comparison.ts'
import { declarationPath, exportsOf, programOf, type Declarations } from './declarations.ts'
import { sectionsOf, UNEXPORTED } from './report.ts'

const RELEASED_REPORT = resolve(import.meta.dirname, 'released.txt')
const RELEASED_MODULE = declarationPath('released.ts')

/** A report leaves out its imports. */
const IMPORTS = `import type { Relation, World } from 'bitecs'\nimport type { Regl, Texture2D } from 'regl'`

/** What would stop a program that was written against the last release from compiling now. */
export function breakingChanges(current: Declarations): string[] {
  const sections = sectionsOf(readFileSync(RELEASED_REPORT, 'utf8'))
  const entries = [...sections].filter(([title]) => !title.includes(' '))
  const texts = [...entries.flatMap(([, texts]) => texts), ...(sections.get(UNEXPORTED) ?? [])]
  const module = [IMPORTS, ...texts.map((text) => `export declare ${text}`)].join('\n')
  const program = programOf(new Map([...current, [RELEASED_MODULE, module]]))
  requireSound(program)

  const checker = program.getTypeChecker()
  const released = exportsOf(program, RELEASED_MODULE)
  const comparison = new Comparison(checker, [...released.values()])
  return entries.flatMap(([specifier, texts]) => {
    const entry = ENTRY_POINTS.find((entry) => entry.specifier === specifier)
    if (!entry) return [`The entry point ${specifier} is gone.`]
    const exported = exportsOf(program, declarationPath(entry.source))
    return texts.flatMap((text) => {
      const name = text.split(/\W+/)[1]
      const [before, after] = [released.get(name) as ts.Symbol, exported.get(name)]
      const meaning = before.flags & ts.SymbolFlags.Value ? ts.SymbolFlags.Value : ts.SymbolFlags.Type
      if (!after || !(after.flags & meaning)) return [`${name} is no longer exported by ${specifier}.`]
      return meaning === ts.SymbolFlags.Value
        ? comparison.of(checker.getTypeOfSymbol(before), checker.getTypeOfSymbol(after), 'out', name)
        : comparison.of(checker.getDeclaredTypeOfSymbol(before), checker.getDeclaredTypeOfSymbol(after), 'held', name)
    })
  })
}

/** A name that does not resolve has the type `any`, which would pass every comparison. */
function requireSound(program: ts.Program): void {
  const checker = program.getTypeChecker()
  const visit = (node: ts.Node): void => {
    if (ts.isTypeReferenceNode(node) && checker.getTypeFromTypeNode(node).flags & ts.TypeFlags.Any) {
      throw new Error(`${RELEASED_REPORT} uses ${node.getText()}, which is neither declared there nor imported.`)
    }
    ts.forEachChild(node, visit)
  }
  visit(program.getSourceFile(RELEASED_MODULE) as ts.SourceFile)
}
