import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { CATALOGUE } from '../../bench/harness/catalogue.ts'
import { tokensOf } from '../../examples/site/tokens.ts'

it('colours code without changing it', () => {
  const kinds = tokensOf("const a = 'if' // 1").filter(({ kind }) => kind)
  expect(kinds.map(({ kind }) => kind)).toEqual(['keyword', 'string', 'comment'])
  const code = fc.string({ unit: fc.constantFrom('//', '/*', '*/', "'", '`', '\\', '\n', 'if', ' ', '1', '<') })
  const isKept = (text) => tokensOf(text).reduce((all, token) => all + token.text, '') === text
  fc.assert(fc.property(code, isKept), { seed: 1 })
})

it('says truly which benchmarks need the data', () => {
  for (const [name, { needsData }] of Object.entries(CATALOGUE))
    expect(readFileSync(`bench/${name}/suite.ts`, 'utf8'), name).toContain(`needsData: ${needsData}`)
})
