import { Variants } from '../../../src/base/variants.ts'
import { BIDI, BIDI_MASK, mirrorOf, TRAIT, traitsOf } from './characters.ts'

const JOINER = 0x200d

/** What is drawn as one: a character with its accents or, in a script such as Arabic, a word that the browser shapes. */
export class Glyph {
  /** Those of its first character. */
  readonly traits: number
  /** In ems. */
  readonly advance: number
  readonly mirror: number
  /** The words of a run that has no spaces, as in Thai. They are laid out in its place. */
  words: Glyph[] | null = null
  /** By the glyph that follows. */
  readonly kerning = new Map<Glyph, number>()

  constructor(
    readonly font: Font,
    readonly text: string,
  ) {
    this.traits = traitsOf(text.codePointAt(0) as number)
    this.advance = this.traits & TRAIT.HIDDEN ? 0 : font.measure(text === '\t' ? '    ' : text)
    this.mirror = mirrorOf(text)
  }
}

/** Cuts strings into glyphs. Those that it has met before are found without making a string. */
export class Font {
  /** How many glyphs and pairs it remembers. */
  size = 0
  /** Where the glyph that `glyphAt` last gave ends. */
  end = 0

  private readonly glyphs = new Variants<Glyph>()

  constructor(
    /** Its CSS `font`, at a size. */
    readonly css: (pixels: number) => string,
    /** A string's width in ems. */
    readonly measure: (text: string) => number,
  ) {}

  glyphAt(text: string, start: number): Glyph {
    let code = text.codePointAt(start) as number
    const first = traitsOf(code)
    let node = this.glyphs
    let end = start
    for (let count = 1; ; count++) {
      node = node.at(code)
      end += code > 0xffff ? 2 : 1
      if (end >= text.length || first & TRAIT.SPACE) break
      const joined = code === JOINER
      code = text.codePointAt(end) as number
      const next = traitsOf(code)
      const sameWord = first & next & TRAIT.SHAPED && (first & BIDI_MASK) === (next & BIDI_MASK)
      const flag = count === 1 && first & next & TRAIT.REGION
      if (!(next & TRAIT.EXTENDS || sameWord || flag || (joined && !(next & TRAIT.SPACE)))) break
    }
    this.end = end
    return (node.value ??= this.create(text.slice(start, end)))
  }

  /** The glyph that stands for `glyph` in right-to-left text. */
  mirrored({ mirror }: Glyph): Glyph {
    return (this.glyphs.at(mirror).value ??= this.create(String.fromCharCode(mirror)))
  }

  /** The ems to add between two glyphs that are read from left to right. */
  kern(left: Glyph, right: Glyph): number {
    let kerning = left.kerning.get(right)
    if (kerning !== undefined) return kerning
    const apart = (left.traits | right.traits) & (TRAIT.SHAPED | TRAIT.IDEOGRAPH | TRAIT.HIDDEN | TRAIT.SPACE)
    if (apart || (left.traits & BIDI_MASK) === BIDI.RIGHT || (right.traits & BIDI_MASK) === BIDI.RIGHT) return 0
    kerning = this.measure(left.text + right.text) - left.advance - right.advance
    // So large a change is a ligature, which is not drawn.
    if (Math.abs(kerning) > 0.25) kerning = 0
    left.kerning.set(right, kerning)
    this.size++
    return kerning
  }

  private create(text: string): Glyph {
    const glyph = new Glyph(this, text)
    this.size++
    if (glyph.traits & TRAIT.UNSPACED && 'Segmenter' in Intl) {
      const words = new Intl.Segmenter(undefined, { granularity: 'word' }).segment(text)
      glyph.words = Array.from(words, ({ segment }) => new Glyph(this, segment))
      this.size += glyph.words.length
    }
    return glyph
  }
}
