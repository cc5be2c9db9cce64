// GLSL's preprocessor, so that the checks and rewrites see only the code that a driver would compile.

const COMMENT = /\/\*[^]*?\*\/|\/\/.*/g
const TOKEN =
  /\s+|#.*|0[xX][\da-fA-F]+[uU]?|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?[uUfF]?|\w+|<<=|>>=|\+\+|--|&&|\|\||<<|>>|[-+*/%&|^<>=!]=|./g
const OPENING = { '(': ')', '[': ']', '{': '}' }

/** The tokens of a text, white space among them. */
export const split = (text): string[] => text.match(TOKEN) ?? []

/** The index of the bracket that closes the one at `open`. */
export function closing(tokens, open) {
  for (let at = open, depth = 0; at < tokens.length; at++) {
    if (tokens[at] === tokens[open]) depth++
    else if (tokens[at] === OPENING[tokens[open]] && --depth === 0) return at
  }
  return tokens.length
}

/** The stretches between the separators that no bracket encloses. */
export function separated(tokens, separator): string[][] {
  const parts = [[]]
  for (let at = 0; at < tokens.length; at++) {
    if (tokens[at] === separator) parts.push([])
    else {
      const end = Object.hasOwn(OPENING, tokens[at]) ? closing(tokens, at) : at
      parts.at(-1).push(...tokens.slice(at, end + 1))
      at = end
    }
  }
  return parts
}

/** The value of an integer expression, in which an unknown name is 0. */
export function evaluate(tokens) {
  const text = tokens.map((token) => (/^[a-z_]/i.test(token) ? '0' : token.replace(/u$/i, ''))).join('')
  return Number(new Function(`return ${text}`)())
}

/** The source without comments, conditionals and macros. Lines keep their numbers, for the compiler's errors. */
export function preprocess(source) {
  const macros = new Map([
    ['GL_ES', { body: ['1'] }],
    ['GL_FRAGMENT_PRECISION_HIGH', { body: ['1'] }],
    ['__VERSION__', { body: ['300'] }],
  ])
  const holds = (condition) => {
    const known = condition.replace(/\bdefined\s*(?:\(\s*(\w+)\s*\)|(\w+))/g, (_, a, b) => +macros.has(a ?? b))
    return evaluate(expand(split(known), macros)) !== 0
  }
  /** For each open conditional: whether its present branch is compiled, and whether no later one can be. */
  const branches = []
  const plain = source.replace(/\\\n/g, '').replace(COMMENT, (comment) => ` ${comment.replace(/[^\n]/g, '')}`)
  const pieces = plain.split(/^[ \t]*(#.*)$/m).map((piece, index) => {
    const live = branches.every((branch) => branch.live)
    if (index % 2 === 0) return live ? expand(split(piece), macros).join('') : piece.replace(/[^\n]/g, '')
    const [, directive, rest] = piece.match(/#\s*(\w*)\s*(.*)/)
    if (directive.startsWith('if')) branches.push({ live: false, settled: !live })
    if (/^(if|el)/.test(directive)) {
      const branch = branches.at(-1)
      const condition = { ifdef: `defined ${rest}`, ifndef: `!defined ${rest}`, else: '1' }[directive] ?? rest
      branch.live = !branch.settled && holds(condition)
      branch.settled ||= branch.live
    } else if (directive === 'endif') branches.pop()
    else if (live && directive === 'undef') macros.delete(rest.trim())
    else if (live && directive === 'define') {
      const [, name, parameters, body] = rest.match(/(\w+)(?:\(([^)]*)\))?(.*)/)
      macros.set(name, { parameters: parameters?.split(',').map((name) => name.trim()), body: split(body.trim()) })
    } else if (live) return piece
    return ''
  })
  return pieces.join('')
}

function expand(tokens, macros, within = []): string[] {
  const result = []
  for (let at = 0; at < tokens.length; at++) {
    const name = tokens[at]
    const macro = !within.includes(name) && macros.get(name)
    const open = tokens[at + 1]?.trim() === '' ? at + 2 : at + 1
    if (!macro || (macro.parameters && tokens[open] !== '(')) {
      result.push(name)
      continue
    }
    let { body } = macro
    if (macro.parameters) {
      at = closing(tokens, open)
      const given = separated(tokens.slice(open + 1, at), ',').map((argument) => expand(argument, macros, within))
      body = body.flatMap((token) => given[macro.parameters.indexOf(token)] ?? token)
    }
    result.push(' ', ...expand(body, macros, [...within, name]), ' ')
  }
  return result
}
