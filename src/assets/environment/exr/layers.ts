import { describe } from '../../../base/describe.ts'
import type { Part } from './header.ts'

/** A set of channels that make a picture. */
export interface Layer {
  name: string
  part: Part
  /** The indices of the part's channels for red, green and blue. A grey picture has one index three times. */
  rgb: number[]
}

/** What renderers call the finished picture, as against its passes. */
const FINISHED = /(^|\.)(combined|beauty|composite|rgba?|image|main)$/i

/** The layer of that name or, with no name given, the one that is plainly the picture. */
export function chooseLayer(parts: readonly Part[], wanted: string): Layer {
  const layers = parts.filter(({ deep }) => !deep).flatMap(layersOf)
  if (layers.length === 0) {
    const names = parts.flatMap(({ channels }) => channels.map(({ name }) => name))
    if (parts.every(({ deep }) => deep)) throw new Error('it holds deep data: flatten it')
    throw new Error(`it needs R, G and B channels, or Y alone, and has ${listOf(names)}: save it as RGB`)
  }
  const narrowings: ((layer: Layer) => boolean)[] = wanted
    ? [({ name }) => name === wanted]
    : [({ name }) => name === '', ({ name }) => FINISHED.test(name), ({ rgb }) => rgb[0] !== rgb[1], () => true]
  const found = narrowings.map((keep) => layers.filter(keep)).find(({ length }) => length > 0)
  if (found?.length === 1) return found[0]
  const problem = wanted ? `it has no layer ${describe(wanted)}` : 'it has several layers'
  throw new Error(`${problem}: set the option 'layer' to one of ${listOf(layers.map(({ name }) => name))}`)
}

function layersOf(part: Part): Layer[] {
  const groups = new Map<string, Map<string, number>>()
  part.channels.forEach(({ name }, index) => {
    const dot = name.lastIndexOf('.')
    const layer = dot < 0 ? part.name : name.slice(0, dot)
    groups.set(layer, (groups.get(layer) ?? new Map<string, number>()).set(name.slice(dot + 1).toLowerCase(), index))
  })
  return [...groups].flatMap(([name, channels]) => {
    const find = (...names: string[]): number =>
      names.map((each) => channels.get(each)).find((i) => i !== undefined) ?? -1
    const rgb = [find('r', 'red'), find('g', 'green'), find('b', 'blue')]
    if (!rgb.includes(-1)) return { name, part, rgb }
    // Beside X or RY, a Y is part of a vector or of a subsampled colour, and not the whole picture.
    const grey = find('x', 'ry') < 0 ? find('y', 'l', 'v', 'lum', 'luma', 'luminance', 'gray', 'grey') : -1
    return grey < 0 ? [] : { name, part, rgb: [grey, grey, grey] }
  })
}

function listOf(names: readonly string[]): string {
  return names.slice(0, 12).map(describe).join(', ') + (names.length > 12 ? ', …' : '')
}
