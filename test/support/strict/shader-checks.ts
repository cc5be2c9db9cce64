// Faults that a shader's text shows. Each check returns a sentence for every place where it finds one.
import { closing, evaluate, separated } from './preprocess.ts'
import { reachable } from './shader.ts'

const DERIVES = /^(dFdx|dFdy|fwidth|texture(Proj)?(Offset)?)$/
/** From this length, ANGLE turns an array that is alone in its block into a structured buffer on Direct3D 11. */
const LARGE_ARRAY = 50
/** Beside a number of this size, a float keeps nothing of an ordinary one. */
const HUGE = 1e8

/** GLSL ES 3.00, 6.4: once a neighbour may have been discarded, derivatives are undefined, and with them `texture`'s level. */
export function derivativesAfterDiscard({ tokens, functions }) {
  const faults = new Set<string>()
  const visited = new Map()
  /** Follows the tokens in order, and into calls. Returns the function that has discarded by the end, if any has. */
  function follow(name, from, to, discarder) {
    for (let at = from; at < to; at++) {
      const token = tokens[at]
      if (token === 'discard') discarder ??= name
      if (tokens[at + 1] !== '(' && token !== 'do') continue
      if (DERIVES.test(token) && discarder) faults.add(`${name} calls ${token} after the discard in ${discarder}`)
      // A loop's start comes after its end too: this is the first of two rounds.
      if (/^(for|while|do)$/.test(token)) {
        const body = token === 'do' ? at + 1 : closing(tokens, at + 1) + 1
        const end = tokens[body] === '{' ? closing(tokens, body) : tokens.indexOf(';', body)
        discarder = follow(name, body, end, discarder)
      }
      const callees = functions.filter((callee) => callee.name === token)
      if (callees.length === 0) continue
      // The arguments come before the call.
      const end = closing(tokens, at + 1)
      discarder = follow(name, at + 2, end, discarder)
      discarder = callees.map((callee) => call(callee, discarder)).find(Boolean)
      at = end
    }
    return discarder
  }
  function call({ name, body, end }, discarder) {
    const key = `${body} ${discarder}`
    // An overload that calls its namesake finds this entry, and stops.
    if (!visited.has(key)) visited.set(key, discarder).set(key, follow(name, body, end, discarder))
    return visited.get(key)
  }
  for (const main of functions.filter(({ name }) => name === 'main')) call(main, undefined)
  return [...faults]
}

/** The names of the `flat` inputs of a fragment shader. */
export function flatInputs({ tokens }): string[] {
  return tokens.flatMap((token, at) => (token === 'flat' ? tokens[tokens.indexOf(';', at) - 1] : []))
}

/** Direct3D 11 compiles a large array that is indexed by a variable slowly, unless it is its block's only member. */
export function crowdedArrays(shader) {
  const { tokens, blocks } = shader
  const constants = constantsOf(tokens)
  const isIndexed = (name) =>
    reachable(shader).some(({ body, end }) =>
      tokens.slice(body, end).some((token, i, code) => {
        if (token !== name || code[i + 1] !== '[') return false
        return code.slice(i + 2, closing(code, i + 1)).some((word) => /^[a-z_]/i.test(word) && !constants.has(word))
      }),
    )
  const isLarge = (length) => length && evaluate(length.map((word) => constants.get(word) ?? word)) >= LARGE_ARRAY
  return [...blocks].flatMap(([block, members]) =>
    members
      .filter(({ name, length }) => members.length > 1 && isLarge(length) && isIndexed(name))
      .map(({ name }) => `${block} has other members beside its large array ${name}`),
  )
}

/**
 * Metal's fast math ignores the parentheses of a sum, and multiplies them out. That loses the low half of a split
 * number, which is known by the names `...High` and `...Low`, and whatever is added to `huge * (a - b)`.
 * A call such as `max` around a part keeps it together; a variable does not.
 */
export function regroupableSums(shader) {
  const { tokens } = shader
  const constants = constantsOf(tokens)
  const isHuge = (word) => Number(constants.get(word) ?? word) >= HUGE && !/^0x/i.test(word)
  return reachable(shader).flatMap(({ name, body, end }) => {
    const sums = new Map()
    const faults = []
    for (const { target, code } of expressionsIn(tokens.slice(body + 1, end))) {
      const terms = termsOf(code, sums)
      if (target) sums.set(target, terms)
      const has = (half, negative) =>
        terms.some((term) => (!negative || term.negative) && term.factors.some((factor) => half.test(nameOf(factor))))
      const swamps = ({ factors }) =>
        factors.some((factor) => factor.length === 1 && isHuge(factor[0])) &&
        factors.some((factor) => factor[0] === '(' && termsOf(factor, sums).length > 1)
      if ((has(/(^h|H)igh$/, true) && has(/(^l|L)ow$/, true)) || (terms.length > 1 && terms.some(swamps))) {
        faults.push(`${name} has a sum that may be regrouped: ${code.join('')}`)
      }
    }
    return faults.slice(0, 1)
  })
}

/** Every expression of a body, those in brackets too, with the variable that it is assigned to. */
function* expressionsIn(tokens) {
  let [start, target] = [0, null]
  for (let at = 0; at <= tokens.length; at++) {
    if (tokens[at] === '(' || tokens[at] === '[') {
      const end = closing(tokens, at)
      yield* expressionsIn(tokens.slice(at + 1, end))
      at = end
    } else if (at === tokens.length || /^([;,{}?:<>]|.?=|return|&&|\|\|)$/.test(tokens[at])) {
      const assigns = /^[-+]?=$/.test(tokens[at])
      if (at > start && !assigns) {
        const compound = target && tokens[start - 1] !== '=' ? [target, tokens[start - 1][0], '('] : null
        const code = tokens.slice(start, at)
        yield { target, code: compound ? [...compound, ...code, ')'] : code }
      }
      target = assigns && tokens[at - 2] !== '.' ? tokens[at - 1] : null
      start = at + 1
    }
  }
}

/** The terms of a sum, with plain parentheses opened and variables replaced by the sums that they hold. */
function termsOf(code, sums, negative = false) {
  return separated(code, '+').flatMap((added) =>
    separated(added, '-').flatMap((term, i) => {
      const minus = negative !== i > 0
      if (term.length === 0) return []
      if (term[0] === '(' && closing(term, 0) === term.length - 1) return termsOf(term.slice(1, -1), sums, minus)
      const held = term.length === 1 && sums.get(term[0])
      if (held?.length > 1) return held.slice(0, 16).map((inner) => ({ ...inner, negative: inner.negative !== minus }))
      return { negative: minus, factors: separated(term, '*') }
    }),
  )
}

/** The last name of `a.b.xyz` that is no swizzle. A call has none. */
function nameOf(factor) {
  return factor.includes('(') ? '' : (factor.findLast((word) => /^\w+$/.test(word) && !/^[xyzw]+$/.test(word)) ?? '')
}

/** The constants whose value is one number. */
function constantsOf(tokens) {
  return new Map([...tokens.join(' ').matchAll(/\bconst (?:\w+ )+?(\w+) = (\d\S*) ;/g)].map((m) => [m[1], m[2]]))
}
