import fc from 'fast-check'
import { expect, test } from 'vitest'
import { repack } from '../../../systems/effects/shelves.ts'
import { Font } from '../../../systems/effects/text/font.ts'
import { Layout } from '../../../systems/effects/text/layout.ts'

/** In a font whose every code unit is one em wide, and which kerns only "AV". */
function layOut(text, settings = {}) {
  const font = new Font(String, (part) => part.length - (part === 'AV' ? 0.125 : 0))
  const layout = Object.assign(new Layout(), { font, ...settings })
  layout.compose(text)
  const placed = layout.glyphs.slice(0, layout.count).map(({ text }, i) => ({
    text,
    x: layout.places[2 * i],
    line: Math.floor(layout.places[2 * i + 1] / 1.2),
  }))
  const lines = Array.from({ length: Math.round(layout.height / 1.2) }, (_, line) =>
    placed.filter((glyph) => glyph.line === line).map(({ text }) => text),
  )
  return { layout, font, placed, lines: lines.map((line) => line.join('')), pieces: lines[0] }
}

test('lines are aligned, kerned, and ended by a newline', () => {
  const xs = (align) => layOut('abcd\r\nAV ', { align }).placed.map(({ x }) => x)
  expect(xs(0)).toEqual([0, 1, 2, 3, 0, 0.875])
  expect(xs(1).slice(4)).toEqual([2.125, 3])
  expect(xs(0.5).slice(4)).toEqual([1.0625, 1.9375])
  expect(layOut('a\n\nb').lines).toEqual(['a', '', 'b'])
})

test.each([
  ['at spaces', 'the old oak door', 7, ['theold', 'oak', 'door']],
  ['after a hyphen', 'well-worn', 6, ['well-', 'worn']],
  ['within a word that fits no line', 'abcdefg', 3, ['abc', 'def', 'g']],
  ['not at a no-break space', 'a 10\u00a0m', 4, ['a', '10\u00a0m']],
  ['between ideographs', '勇者は城へ向かう', 3, ['勇者は', '城へ向', 'かう']],
  ['not before a full stop, nor after an opening bracket', '勇者は。城「門」', 3, ['勇者', 'は。城', '「門」']],
  ['between the words of Thai', 'สวัสดีครับ', 7, ['สวัสดี', 'ครับ']],
])('text wraps %s', (_, text, maxWidth, lines) => {
  expect(layOut(text, { maxWidth }).lines).toEqual(lines)
})

test.each([
  ['Arabic words are whole, and run leftwards', 'مرحبا بالعالم', ['بالعالم', 'مرحبا']],
  ['a number in Arabic reads rightwards', 'نقاط: 1,25%', ['1', ',', '2', '5', '%', ':', 'نقاط']],
  ['Arabic in English', 'a باب نار b', ['a', 'نار', 'باب', 'b']],
  ['English in Arabic', 'باب ab c!', ['!', 'a', 'b', 'c', 'باب']],
  ['brackets are mirrored', 'باب (نار)', ['(', 'نار', ')', 'باب']],
  ['Hebrew', 'אב', ['ב', 'א']],
  ['an accent stays with its letter', 'e\u0301a', ['e\u0301', 'a']],
  ['joined emoji and flags are one glyph each', '👩‍🚀🇯🇵🇫🇷', ['👩‍🚀', '🇯🇵', '🇫🇷']],
])('from left to right: %s', (_, text, pieces) => {
  expect(layOut(text).pieces).toEqual(pieces)
})

test('wrapped Arabic starts with its first words', () => {
  expect(layOut('باب نار سيف', { maxWidth: 7 }).lines).toEqual(['نارباب', 'سيف'])
})

test('a changing number meets no new glyph', () => {
  const { layout, font } = layOut('0')
  for (let i = 0; i < 1000; i++) layout.compose(`نقاط ${i}`)
  const { size } = font
  for (let i = 1000; i < 3000; i++) layout.compose(`نقاط ${i}`)
  expect(font.size).toBe(size)
})

test('wrapping loses no letter and overfills no line, and any string at all is laid out', () => {
  const letters = fc.string({ unit: fc.constantFrom(...'ab 1-城。「א\n'), maxLength: 60, size: 'max' })
  fc.assert(
    fc.property(letters, fc.integer({ min: 1, max: 12 }), (text, maxWidth) => {
      const { lines, layout } = layOut(text, { maxWidth })
      expect([...lines.join('')].sort()).toEqual([...text.replace(/\s/g, '')].sort())
      expect(layout.width).toBeLessThanOrEqual(maxWidth)
    }),
    { seed: 15 },
  )
  const anything = fc.string({ unit: 'binary', maxLength: 30 })
  fc.assert(
    fc.property(anything, (text) => layOut(`${text}\ud83d`, { maxWidth: 5 }).placed.every(({ x }) => x >= 0)),
    { seed: 15 },
  )
})

test('packed blocks are aligned, inside the atlas, and apart', () => {
  const side = fc.integer({ min: 0, max: 7 }).map((power) => 2 ** power)
  fc.assert(
    fc.property(fc.array(fc.tuple(side, side), { maxLength: 40, size: 'max' }), (sizes) => {
      const blocks = sizes.map(([width, height]) => ({ x: 0, y: 0, width, height }))
      const { shelves, left } = repack(blocks, 16, 256, ({ width, height }) => Math.min(width, height))
      const placed = blocks.filter((block) => !left.includes(block))
      const apart = (a, b) =>
        a.x + a.width <= b.x || b.x + b.width <= a.x || a.y + a.height <= b.y || b.y + b.height <= a.y
      return placed.every(
        (a) =>
          (a.x | a.y) % Math.min(a.width, a.height) === 0 &&
          Math.max(a.x + a.width, a.y + a.height) <= shelves.side &&
          placed.every((b) => a === b || apart(a, b)),
      )
    }),
    { seed: 15 },
  )
})
