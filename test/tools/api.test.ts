import { readFileSync } from 'node:fs'
import { beforeAll, describe, expect, test } from 'vitest'
import { declarationPath, emitDeclarations } from '../../tools/api/declarations.ts'
import { breakingChanges } from '../../tools/api/released.ts'
import { apiReport, reportChanges, sectionsOf } from '../../tools/api/report.ts'
import { ROOT } from '../../tools/source-config.ts'

let declarations, report

beforeAll(() => {
  declarations = emitDeclarations()
  report = apiReport(declarations)
})

/** Today's declarations with each `[pattern, replacement]` made wherever it matches, which must be somewhere. */
function edited(...edits) {
  const files = new Map(declarations)
  for (const [pattern, replacement] of edits) {
    const matching = [...files].filter(([, text]) => pattern.test(text))
    expect(matching.length, String(pattern)).toBeGreaterThan(0)
    for (const [path, text] of matching) files.set(path, text.replace(pattern, replacement))
  }
  return files
}

/** An edit of one member's line in an interface. */
const member = (owner, name, line) => [
  new RegExp(`(interface ${owner} [^]*?\\n    )(readonly )?${name}\\b.*`),
  `$1${line}`,
]
const WITHOUT_TORUS = [/(export \{[^}]*)\btorus,/, '$1']

describe('the report', () => {
  test('shows a stray export', () => {
    const entry = declarationPath('src/index.ts')
    const stray = new Map(declarations).set(entry, `${declarations.get(entry)}export declare const stray: number;`)
    expect(reportChanges(report, apiReport(stray))).toEqual(['+ relievo: const stray: number;'])
  })

  test('shows a removed export', () => {
    const changes = reportChanges(report, apiReport(edited(WITHOUT_TORUS)))
    expect(changes).toEqual([expect.stringMatching(/^- relievo: function torus\(/)])
  })

  test("lists each component's columns", () => {
    const components = sectionsOf(report).get('The columns of each component')
    expect(components).toContainEqual(expect.stringMatching(/^Fog\n[^]* density: number\[\]/))
    expect(components).toContainEqual(expect.stringMatching(/^Animator\n[^]* loop: boolean\[\]/))
  })

  test('is not rewritten by CI before it is compared', () => {
    expect(readFileSync(`${ROOT}/.ci/run`, 'utf8')).not.toMatch(/^[^#]*(npm run api|api-report\.ts)/m)
  })
})

describe('the released API', () => {
  test('still exists, and accepts what it accepted', () => {
    expect(breakingChanges(declarations)).toEqual([])
  })

  const BREAKS = [
    ['a removed export', WITHOUT_TORUS, /^torus is no longer exported/],
    [
      'a removed optional member',
      member('RendererOptions', 'onError', ''),
      /^createRenderer\(options\).onError is gone/,
    ],
    ['a new required option', member('GeometryData', 'mode', 'mode?: Geometry["mode"]; id: number;'), /id is new/],
    ['an option made required', member('GgxOptions', 'metallic', 'metallic: number;'), /metallic is now required/],
    ['a removed method', member('Governor', 'reset', ''), /^createGovernor\(\).reset is gone/],
    ['a new required argument', member('Renderer', 'dispose', 'dispose(all: boolean): void;'), /dispose\(\) needs/],
    ['a narrowed argument', member('Renderer', 'setSize', 'setSize(size: Vec2): void;'), /setSize\(size\) was/],
    ['a result that may be null', member('PickHit', 'distance', 'readonly distance: number | null;'), /distance was/],
    ["a change to a callback's argument", member('SystemFrame', 'dt', 'readonly dt: string;'), /addSystem.*\.dt was/],
    ['a removed column', member('FogFields', 'start', ''), /^Components.Fog.start is gone/],
    ['a narrowed column', member('ShadowFields', 'edges', "edges: 'exact';"), /^Components.Shadow.edges\[\] was/],
    ['a removed component', [/(const DEFINITIONS[^]*?\n) +Bloom:.*/, '$1'], /^Components.Bloom is gone/],
    ['a removed pass name', [/(type PassName[^;]*)'culling'/, "$1'cull'"], /^PassName was/],
  ]
  let found

  test.each(BREAKS)('is broken by %s', (_, _edit, message) => {
    found ??= breakingChanges(edited(...BREAKS.map(([, edit]) => edit)))
    expect(found).toContainEqual(expect.stringMatching(message))
  })

  test('is not broken by a new column, field, option, choice or optional argument', () => {
    const grown = edited(
      member('FogFields', 'start', 'start: number; added: number;'),
      member('StandardFields', 'ior', 'ior: number; added: number;'),
      member('GgxOptions', 'metallic', 'metallic?: number | string; added?: number;'),
      member('Renderer', 'dispose', 'dispose(all?: boolean): void; added(): void;'),
      [/type ToneMapping = /, "$&'added' | "],
    )
    expect(breakingChanges(grown)).toEqual([])
  })
})
