// Adobe's Cube LUT format 1.0, with Resolve's additions: input ranges, video ranges, and a 1D shaper before a 3D table.

import { describe } from '../../base/describe.ts'
import type { Vec3 } from '../../base/vectors.ts'
import { fileError } from '../read-source.ts'
import type { Lut, LutTable } from './lut.ts'

const LARGEST: Readonly<Record<string, number | undefined>> = { LUT_1D_SIZE: 65_536, LUT_3D_SIZE: 256 }
/** How many numbers follow each keyword. */
const KEYWORDS = new Map([
  ['LUT_1D_SIZE', 1],
  ['LUT_3D_SIZE', 1],
  ['DOMAIN_MIN', 3],
  ['DOMAIN_MAX', 3],
  ['LUT_1D_INPUT_RANGE', 2],
  ['LUT_3D_INPUT_RANGE', 2],
  ['LUT_IN_VIDEO_RANGE', 0],
  ['LUT_OUT_VIDEO_RANGE', 0],
])
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i
/** In video range, black is 64 and white 940 of 1023. */
const VIDEO_BLACK = 64 / 1023
const VIDEO_SPAN = 876 / 1023

type Header = Map<string, { readonly numbers: number[]; readonly line: number }>

/** What is wrong, at a line counted from 1. */
class LineError extends Error {
  constructor(line: number, problem: string) {
    super(`line ${line}: ${problem}`)
  }
}

/** Every error begins with `name`, and gives the line where there is one. */
export function readCube(name: string, text: string): Lut {
  if (text.includes('\0')) throw fileError(name, 'this is a binary file, and a .cube table is text.')
  try {
    return parse(name, text.split(/\r\n?|\n/))
  } catch (error) {
    throw error instanceof LineError ? fileError(name, error.message) : error
  }
}

function parse(name: string, lines: string[]): Lut {
  const header: Header = new Map()
  let title = ''
  let values: Float32Array | undefined
  let rows = 0
  let last = 0
  for (let line = 1; line <= lines.length; line++) {
    const titled = /^\s*TITLE\b(.*)/is.exec(lines[line - 1])
    if (titled) title = /"(.*)"/s.exec(titled[1])?.[1] ?? titled[1].trim()
    // Old Windows tools end a text with Ctrl-Z.
    const content = lines[line - 1].split('#', 1)[0].replace('\x1a', '').trim()
    if (titled || content === '') continue
    const words = content.split(/\s+/)
    last = line
    if (!/^[\d+.-]|^(nan|inf)/i.test(content)) {
      readKeyword(header, words, line, rows > 0)
      continue
    }
    if (rowsOf(header) === 0) throw new LineError(line, 'LUT_3D_SIZE or LUT_1D_SIZE must come before the table.')
    if (rows === rowsOf(header))
      throw new LineError(line, `the table goes on past the ${rows} rows that its size needs.`)
    // A short file that declares a large size is given no more memory than its lines can fill.
    values ??= new Float32Array(3 * Math.min(rowsOf(header), lines.length))
    values.set(numbersOf(words, 3, 'a row', line), 3 * rows++)
  }
  if (rowsOf(header) === 0) throw fileError(name, 'this is not a .cube table: it has no LUT_3D_SIZE or LUT_1D_SIZE.')
  if (!values || rows < rowsOf(header)) {
    throw new LineError(last, `the table ends after ${rows} of its ${rowsOf(header)} rows. Was the file cut short?`)
  }
  return { kind: 'lut', title, ...tablesIn(header, values) }
}

function readKeyword(header: Header, [word, ...rest]: string[], line: number, tableBegun: boolean): void {
  const keyword = word.toUpperCase()
  const count = KEYWORDS.get(keyword)
  if (count === undefined) {
    throw new LineError(line, `${describe(word)} is not a keyword of a .cube table. A comment begins with #.`)
  }
  const numbers = numbersOf(rest, count, keyword, line)
  const earlier = header.get(keyword)
  if (earlier && String(earlier.numbers) !== String(numbers)) {
    throw new LineError(line, `${keyword} was given another value on line ${earlier.line}.`)
  }
  const largest = LARGEST[keyword]
  if (largest && tableBegun) throw new LineError(line, `${keyword} must come before the table.`)
  if (largest && !(Number.isInteger(numbers[0]) && numbers[0] >= 2 && numbers[0] <= largest)) {
    throw new LineError(line, `${keyword} must be a whole number from 2 to ${largest} (got ${numbers[0]}).`)
  }
  header.set(keyword, { numbers, line })
}

function numbersOf(words: string[], count: number, subject: string, line: number): number[] {
  const bad = words.find((word) => !NUMBER.test(word) || !Number.isFinite(Math.fround(Number(word))))
  if (bad !== undefined) {
    const hint = /[,;]/.test(bad) ? ' Write decimals with a point, and put spaces between numbers.' : ''
    throw new LineError(line, `${describe(bad)} is not a finite number.${hint}`)
  }
  if (words.length !== count) {
    throw new LineError(line, `${subject} needs ${count} number${count === 1 ? '' : 's'} (got ${words.length}).`)
  }
  return words.map(Number)
}

function sizeOf(header: Header, axes: 1 | 3): number {
  return header.get(`LUT_${axes}D_SIZE`)?.numbers[0] ?? 0
}

function rowsOf(header: Header): number {
  return sizeOf(header, 1) + sizeOf(header, 3) ** 3
}

function tablesIn(header: Header, values: Float32Array): Pick<Lut, 'curves' | 'cube'> {
  const split = 3 * sizeOf(header, 1)
  if (header.has('LUT_OUT_VIDEO_RANGE')) {
    for (let i = split < values.length ? split : 0; i < values.length; i++)
      values[i] = (values[i] - VIDEO_BLACK) / VIDEO_SPAN
  }
  const table = (axes: 1 | 3, part: Float32Array): LutTable | null =>
    part.length > 0 ? { size: sizeOf(header, axes), values: part, ...domainOf(header, axes) } : null
  return { curves: table(1, values.subarray(0, split)), cube: table(3, values.subarray(split)) }
}

/** DOMAIN_MIN, DOMAIN_MAX and the video range describe the file's input, so they belong to its first table. */
function domainOf(header: Header, axes: 1 | 3): Pick<LutTable, 'min' | 'max'> {
  const first = axes === 1 || sizeOf(header, 1) === 0
  const range = header.get(`LUT_${axes}D_INPUT_RANGE`)
  const bounds = [header.get('DOMAIN_MIN'), header.get('DOMAIN_MAX')].map((bound) => (first ? bound : undefined))
  const [min, max] = bounds.map((bound, end) => {
    if (bound && range && bound.numbers.some((value) => value !== range.numbers[end])) {
      throw new LineError(
        bound.line,
        `the domain differs from the input range on line ${range.line}. Keep one of them.`,
      )
    }
    return bound?.numbers ?? new Array<number>(3).fill(range?.numbers[end] ?? end)
  })
  if (min.some((value, i) => value >= max[i])) {
    const line = (bounds[1] ?? bounds[0] ?? range)?.line ?? 1
    throw new LineError(line, `the input must end above its start (got ${min.join(' ')} to ${max.join(' ')}).`)
  }
  const video = first && header.has('LUT_IN_VIDEO_RANGE')
  const full = (value: number): number => (video ? (value - VIDEO_BLACK) / VIDEO_SPAN : value)
  const toVector = ([r, g, b]: number[]): Vec3 => [full(r), full(g), full(b)]
  return { min: toVector(min), max: toVector(max) }
}
