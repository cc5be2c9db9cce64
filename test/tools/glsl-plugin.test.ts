import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { squeeze } from '../../tools/glsl-plugin.ts'

const TOKEN = /^[ \t]*#.*|[\w.]+|\+\+|--|<<=?|>>=?|&&|\|\||[-+*/%&|^<>=!]=|\S/gm
const tokensOf = (source) =>
  source
    .replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, '')
    .match(TOKEN)
    ?.map((token) => token.trim())

test('squeezing keeps the tokens of every shader, and of signs that could merge', () => {
  const sources = readdirSync('shaders', { recursive: true })
    .filter((path) => path.endsWith('.glsl'))
    .map((path) => readFileSync(`shaders/${path}`, 'utf8'))
  expect(sources.length).toBeGreaterThan(10)
  for (const source of [...sources, 'x = a - -b + +c - --d; y = i++ + j;'])
    expect(tokensOf(squeeze(source))).toEqual(tokensOf(source))
  expect(squeeze(sources.join('\n')).length).toBeLessThan(0.75 * sources.join('\n').length)
})
