import { closing, preprocess, separated, split } from './preprocess.ts'

const QUALIFIER = /^(const|highp|mediump|lowp|in|out|inout|flat|centroid|uniform)$/

/**
 * The outline of a shader. `tokens` has no white space or directives: what came before each is in `gaps`.
 * A function's `start` is its opening parenthesis, and `body` and `end` are its braces.
 */
export function parseShader(source) {
  const [tokens, gaps] = [[], ['']]
  for (const token of split(preprocess(source))) {
    if (/^[\s#]/.test(token)) gaps[tokens.length] += token
    else gaps[tokens.push(token)] = ''
  }
  const [structs, blocks, functions] = [new Map(), new Map(), []]
  for (let at = 0; at < tokens.length; at++) {
    if (tokens[at] === '{') {
      const end = closing(tokens, at)
      const members = separated(tokens.slice(at + 1, end), ';').flatMap(declared)
      ;(tokens[at - 2] === 'struct' ? structs : blocks).set(tokens[at - 1], members)
      at = end
    } else if (tokens[at] === '(') {
      const body = closing(tokens, at) + 1
      if (tokens[body] !== '{') continue
      const parameters = separated(tokens.slice(at + 1, body - 1), ',')
      const end = closing(tokens, body)
      functions.push({ name: tokens[at - 1], type: tokens[at - 2], parameters, start: at, body, end })
      at = end
    }
  }
  return { tokens, gaps, structs, blocks, functions }
}

/** What a declaration such as `highp vec4 a, b[3]` declares. `length` is the tokens of an array's length. */
export function declared(tokens) {
  const [type, ...rest] = tokens.filter((token) => !QUALIFIER.test(token))
  if (rest.length === 0) return []
  const shared = rest[0] === '[' ? rest.splice(0, closing(rest, 0) + 1).slice(1, -1) : null
  return separated(rest, ',').map(([name, ...after]) => ({
    type,
    name,
    length: after[0] === '[' ? after.slice(1, closing(after, 0)) : shared,
  }))
}

/** The functions that `main` calls, directly or not, and itself. */
export function reachable({ tokens, functions }) {
  const found = new Set(functions.filter(({ name }) => name === 'main'))
  for (const { body, end } of found) {
    const words = new Set(tokens.slice(body, end))
    for (const other of functions) if (words.has(other.name)) found.add(other)
  }
  return [...found]
}
