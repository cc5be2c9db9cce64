export interface Token {
  text: string
  /** A class of site.css, or '' for plain text. */
  kind: string
}

const KINDS = ['comment', 'string', 'keyword', 'number']
const PATTERN =
  /(\/\/.*|\/\*[^]*?\*\/)|('(?:\\.|[^'\\\n])*'|`[^`]*`)|\b(import|from|export|default|function|const|let|return|if|else|for|of|async|await|new|type|as|true|false|null)\b(?!:)|\b(\d[\d_.]*)\b/g

/** Cuts TypeScript into pieces to be coloured. Joined, they are the code again. */
export function tokensOf(code: string): Token[] {
  const tokens: Token[] = []
  let at = 0
  for (const { 0: text, index, ...groups } of code.matchAll(PATTERN)) {
    tokens.push({ text: code.slice(at, index), kind: '' }, { text, kind: KINDS.find((_, i) => groups[i + 1]) ?? '' })
    at = index + text.length
  }
  return [...tokens, { text: code.slice(at), kind: '' }]
}
