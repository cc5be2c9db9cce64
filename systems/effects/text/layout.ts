import { grown } from '../../../src/base/grow.ts'
import { reorder, resolveLevels } from './bidi.ts'
import { BIDI_MASK, TRAIT } from './characters.ts'
import type { Font, Glyph } from './font.ts'

/** Ems from one line to the next. */
export const LINE_HEIGHT = 1.2
/** Ems from a line's top to its baseline. It puts capitals and digits in the middle of the line. */
const BASELINE = 0.96
const NEWLINE = 10

// The paragraph in hand, in reading order.
const paragraph: Glyph[] = []
let levels = new Uint8Array(0)
let order = new Uint32Array(0)

/** A block of text, laid out in ems from its top left, with y downwards. It makes no garbage once it has met the glyphs. */
export class Layout {
  /** Set these three before `compose`. `align` is 0 for the left, 0.5 for the centre and 1 for the right. */
  font: Font | null = null
  maxWidth = Infinity
  align = 0

  /** The first `count` are drawn. */
  readonly glyphs: Glyph[] = []
  count = 0
  /** For each glyph, x and y of the left end of its baseline. */
  places = new Float32Array(0)
  width = 0
  height = 0

  compose(text: string): void {
    const font = this.font as Font
    this.count = this.width = this.height = 0
    for (let at = 0; at <= text.length; at++) {
      let length = 0
      for (; at < text.length && text.charCodeAt(at) !== NEWLINE; at = font.end) {
        const glyph = font.glyphAt(text, at)
        if (!glyph.words) paragraph[length++] = glyph
        else for (let i = 0; i < glyph.words.length; i++) paragraph[length++] = glyph.words[i]
      }
      this.addParagraph(length)
    }
    for (let i = 0; i < this.count; i++) this.places[2 * i] += this.align * this.width
  }

  private addParagraph(length: number): void {
    levels = grown(levels, length)
    order = grown(order, length)
    this.places = grown(this.places, 2 * (this.count + length))
    for (let i = 0; i < length; i++) levels[i] = paragraph[i].traits & BIDI_MASK
    resolveLevels(levels, length)
    let first = 0
    do {
      const next = this.endOfLine(first, length)
      let end = next
      while (end > first && paragraph[end - 1].traits & TRAIT.SPACE) end--
      this.addLine(first, end)
      first = next
    } while (first < length)
  }

  /** Where the line after the one that starts at `first` starts. A word that is too long for any line is cut. */
  private endOfLine(first: number, length: number): number {
    if (this.maxWidth === Infinity) return length
    let width = 0
    let lastBreak = 0
    for (let i = first; i < length; i++) {
      const glyph = paragraph[i]
      if (i > first) width += (this.font as Font).kern(paragraph[i - 1], glyph)
      if (i > first && mayBreak(paragraph[i - 1].traits, glyph.traits)) lastBreak = i
      width += glyph.advance
      if (i > first && width > this.maxWidth + 1e-6 && !(glyph.traits & TRAIT.SPACE)) return lastBreak || i
    }
    return length
  }

  private addLine(first: number, end: number): void {
    const font = this.font as Font
    const { places } = this
    const start = this.count
    reorder(levels, first, end, order)
    let x = 0
    for (let i = first; i < end; i++) {
      const index = order[i]
      const glyph = levels[index] & 1 && paragraph[index].mirror ? font.mirrored(paragraph[index]) : paragraph[index]
      if (i > first && order[i - 1] === index - 1) x += font.kern(paragraph[index - 1], glyph)
      if (!(glyph.traits & (TRAIT.SPACE | TRAIT.HIDDEN))) {
        places[2 * this.count] = x
        places[2 * this.count + 1] = this.height + BASELINE
        this.glyphs[this.count++] = glyph
      }
      x += glyph.advance
    }
    for (let i = start; i < this.count; i++) places[2 * i] -= this.align * x
    this.width = Math.max(this.width, x)
    this.height += LINE_HEIGHT
  }
}

function mayBreak(before: number, after: number): boolean {
  if (after & (TRAIT.SPACE | TRAIT.CLOSING) || before & TRAIT.OPENING) return false
  return (before & (TRAIT.SPACE | TRAIT.HYPHEN) || (before | after) & (TRAIT.IDEOGRAPH | TRAIT.UNSPACED)) > 0
}
