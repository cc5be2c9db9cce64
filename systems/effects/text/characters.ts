// What layout needs to know of a character, from the Unicode properties that regular expressions know.

/** The bidirectional classes of Unicode's UAX 9, with those merged that layout treats alike. */
export const BIDI = { NEUTRAL: 0, LEFT: 1, RIGHT: 2, DIGIT: 3, SEPARATOR: 4, TERMINATOR: 5 } as const
export const BIDI_MASK = 7

export const TRAIT = {
  /** It belongs to the character before it, as an accent does. */
  EXTENDS: 8,
  /** Its shape depends on its neighbours, so its whole word is drawn as one. */
  SHAPED: 16,
  /** A line may end with it, and it then takes no room. */
  SPACE: 32,
  /** A line may break on either side of it, as in Chinese and Japanese. */
  IDEOGRAPH: 64,
  /** A line may break after it. */
  HYPHEN: 128,
  /** No line starts with it. */
  CLOSING: 256,
  /** No line ends with it. */
  OPENING: 512,
  /** Its script puts no spaces between words. */
  UNSPACED: 1024,
  /** Two of these make a flag. */
  REGION: 2048,
  /** It is not drawn, and takes no room. */
  HIDDEN: 4096,
} as const

const scripts = (names: string): string => names.replace(/(\w+) ?/g, '\\p{scx=$1}')
const pattern = (source: string): RegExp => new RegExp(source, 'u')

const EAST_ASIAN = scripts('Han Hiragana Katakana Bopomofo Yi')
const PLAIN = scripts('Common Latin Greek Cyrillic Armenian Georgian Hebrew Hangul Ethiopic') + EAST_ASIAN

const TRAITS: readonly (readonly [RegExp, number])[] = [
  [/\p{M}|\p{Emoji_Modifier}|\u200c|\u200d|[\u1160-\u11ff\u{e0020}-\u{e007f}]/u, TRAIT.EXTENDS],
  [pattern(`(?![${PLAIN}])\\p{L}`), TRAIT.SHAPED],
  [/(?![\u00a0\u2007\u202f\ufeff])[\s\u200b]/u, TRAIT.SPACE],
  [pattern(`(?=[^\\0-\\u2e7f])[${EAST_ASIAN}\\uff01-\\uff60\\p{Emoji_Presentation}]`), TRAIT.IDEOGRAPH],
  [/[-‐–—]/u, TRAIT.HYPHEN],
  [/[\p{Pe}\p{Pf}!%,.:;?…、。，．：；？！・ー々ぁぃぅぇぉっゃゅょァィゥェォッャュョ]/u, TRAIT.CLOSING],
  [/[\p{Ps}\p{Pi}]/u, TRAIT.OPENING],
  [pattern(`[${scripts('Thai Lao Khmer Myanmar')}]`), TRAIT.UNSPACED],
  [/\p{Regional_Indicator}/u, TRAIT.REGION],
  [/(?!\t)\p{Cc}|[\u00ad\u200b\u200e\u200f\u061c\u202a-\u202e\u2060-\u2069\ufeff]/u, TRAIT.HIDDEN],
]

const CLASSES: readonly (readonly [RegExp, number])[] = [
  [/\p{Nd}/u, BIDI.DIGIT],
  [/[-+,./:\u066b\u066c]/u, BIDI.SEPARATOR],
  [/[#%°\u066a\p{Sc}]/u, BIDI.TERMINATOR],
  [/[\u0590-\u060b\u060d-\u08ff\u200f\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u, BIDI.RIGHT],
  [/[\p{L}\u200e]/u, BIDI.LEFT],
]

const known = new Map<number, number>()

/** A code point's `TRAIT` bits, and its class under `BIDI_MASK`. */
export function traitsOf(code: number): number {
  return known.get(code) ?? classify(code)
}

function classify(code: number): number {
  const character = String.fromCodePoint(code)
  let traits = CLASSES.find(([members]) => members.test(character))?.[1] ?? BIDI.NEUTRAL
  for (const [members, trait] of TRAITS) if (members.test(character)) traits |= trait
  known.set(code, traits)
  return traits
}

const PAIRS = '()[]{}<>«»‹›'

/** The code of the character that stands for this one in right-to-left text, or 0 if it stands for itself. */
export function mirrorOf(text: string): number {
  const at = text.length === 1 ? PAIRS.indexOf(text) : -1
  return at < 0 ? 0 : PAIRS.charCodeAt(at ^ 1)
}
