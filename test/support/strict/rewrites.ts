// Changes to a shader's text that make a software rasteriser compute what a faulty driver does.
import { closing, separated } from './preprocess.ts'
import { declared } from './shader.ts'

const SIZES = [2, 3, 4]
const NUMERIC = /^(float|u?int|[iu]?vec[234]|mat[234])$/
const TYPE = /^(float|u?int|bool|[biu]?vec[234]|mat[234](x[234])?)$/
const ASSIGNMENT = /^(\+\+|--|(<<|>>|[-+*/%&|^])?=)$/

const parts = (size, each) => Array.from({ length: size }, (_, i) => each(i)).join(', ')
const to16 = (type, value) => `highp ${type} strict16(highp ${type} v) { return ${value}; }`
const TO_16_BITS = [
  to16('vec2', 'unpackHalf2x16(packHalf2x16(v))'),
  to16('float', 'strict16(vec2(v)).x'),
  to16('vec3', 'vec3(strict16(v.xy), strict16(v.z))'),
  to16('vec4', 'vec4(strict16(v.xy), strict16(v.zw))'),
  ...SIZES.map((n) => to16(`mat${n}`, `mat${n}(${parts(n, (i) => `strict16(v[${i}])`)})`)),
  ...['int', ...SIZES.map((n) => `ivec${n}`)].map((type) => to16(type, '(v << 16) >> 16')),
  ...['uint', ...SIZES.map((n) => `uvec${n}`)].map((type) => to16(type, 'v & 0xffffu')),
].join(' ')

const mixOf = (type, weight, value) =>
  `highp ${type} strictMix(highp ${type} x, highp ${type} y, ${weight} a) { return ${value}; }`
const INTERPOLATING_MIX = [['float', 'bool'], ...SIZES.map((n) => [`vec${n}`, `bvec${n}`])]
  .flatMap(([type, flags]) => [
    ...[...new Set(['float', type])].map((weight) => mixOf(type, `highp ${weight}`, 'mix(x, y, a)')),
    // A compiler that sees a weight made from a flag turns the products back into a choice. The uniform, which is 0, hides it.
    mixOf(type, flags, `x + (y - x) * (${type}(a) + strictZero)`),
  ])
  .join(' ')

/** The shader's text under the chosen emulations, on the same lines. */
export function rewritten(shader, { halfStructs, interpolatingMix }) {
  const tokens = [...shader.tokens]
  const helpers = [
    interpolatingMix && renameMix(shader, tokens) ? `uniform highp float strictZero; ${INTERPOLATING_MIX}` : '',
    halfStructs && roundMembers(shader, tokens) ? TO_16_BITS : '',
  ]
  tokens[0] = `${helpers.join(' ')} ${tokens[0] ?? ''}`
  return tokens.map((token, at) => shader.gaps[at] + token).join('')
}

/** Metal before 2026 interpolates in `mix(x, y, bvec)`, so a NaN or infinity that is not chosen gets through. */
function renameMix({ tokens, functions }, output) {
  let changed = false
  for (const { body, end } of functions) {
    for (let at = body; at < end; at++) {
      // A constant may call only built-in functions.
      if (tokens[at] === 'const') at = Math.max(at, tokens.indexOf(';', at))
      if (tokens[at] !== 'mix' || tokens[at + 1] !== '(') continue
      output[at] = 'strictMix'
      changed = true
    }
  }
  return changed
}

/** Adreno may keep a struct's members in 16 bits, whatever their qualifier. Each is rounded where it is read. */
function roundMembers(shader, output) {
  const { tokens, structs, functions } = shader
  const globals = new Map(functions.map(({ name, type }) => [name, type]))
  const declare = (scope, at) => {
    if (!(structs.has(tokens[at]) || TYPE.test(tokens[at])) || !/^[a-z_]/i.test(tokens[at + 1])) return
    if (tokens[at + 2] === '(') return
    for (const { name, type } of declared(tokens.slice(at, tokens.indexOf(';', at)))) scope.set(name, type)
  }
  let [changed, at] = [false, 0]
  for (const { parameters, start, body, end } of functions) {
    for (; at < start; at++) {
      if (tokens[at] === '{' || tokens[at] === '(') at = closing(tokens, at)
      else declare(globals, at)
    }
    const scopes = [globals, new Map(parameters.flatMap(declared).map(({ name, type }) => [name, type]))]
    const written = writtenArguments(shader, body, end)
    for (at = body; at <= end; at++) {
      if (tokens[at] === '{') scopes.push(new Map())
      if (tokens[at] === '}') scopes.pop()
      declare(scopes.at(-1), at)
      const type = scopes.findLast((scope) => scope.has(tokens[at]))?.get(tokens[at])
      if (!structs.has(type) || /^(\.|\+\+|--)$/.test(tokens[at - 1]) || written.has(at)) continue
      const last = endOfNumber(shader, at, type)
      if (last < 0 || ASSIGNMENT.test(tokens[last + 1])) continue
      output[at] = `strict16(${output[at]}`
      output[last] += ')'
      changed = true
    }
  }
  return changed
}

/** The last token of a chain such as `a[i].b.xy`, which starts with a struct at `at`, if it ends in numbers. Else −1. */
function endOfNumber({ tokens, structs }, at, type) {
  let wholeArray = false
  for (;;) {
    if (tokens[at + 1] === '[' || tokens[at + 1] === '(') [at, wholeArray] = [closing(tokens, at + 1), false]
    else if (tokens[at + 1] !== '.') return NUMERIC.test(type) && !wholeArray ? at : -1
    else if (tokens[at + 3] === '(') return -1
    else {
      at += 2
      const member = structs.get(type)?.find(({ name }) => name === tokens[at])
      if (member) [type, wholeArray] = [member.type, member.length !== null]
    }
  }
}

/** Where the arguments start that are given for `out` and `inout` parameters. */
function writtenArguments({ tokens, functions }, from, to) {
  const starts = new Set()
  for (let at = from; at < to; at++) {
    if (tokens[at + 1] !== '(') continue
    const overloads = functions.filter(({ name }) => name === tokens[at])
    let start = at + 2
    separated(tokens.slice(start, closing(tokens, at + 1)), ',').forEach((argument, i) => {
      const out = overloads.some(({ parameters }) => parameters[i]?.some((word) => /^(in)?out$/.test(word)))
      if (out || (tokens[at] === 'modf' && i === 1)) starts.add(start)
      start += argument.length + 1
    })
  }
  return starts
}
