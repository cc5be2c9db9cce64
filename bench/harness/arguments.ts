import type { Rasteriser } from '../../tools/browser.ts'

const RASTERISERS: Rasteriser[] = ['swiftshader', 'llvmpipe']

/** What runs when no suite is named. These need no data, and together take about ten minutes on both rasterisers. */
const SHORT_SET = ['frame', 'detail', 'scale', 'start']

export interface Plan {
  suites: string[]
  rasterisers: Rasteriser[]
  /** Whether cached truth is computed again. */
  fresh: boolean
  options: Record<string, string>
}

/** Reads `[suite …] [--all] [--rasteriser name] [--fresh] [--key=value …]`. A bare `--key` is `--key=true`. */
export function planRun(words: readonly string[], known: readonly string[], rasteriser?: string): Plan {
  const suites: string[] = []
  const given: Record<string, string> = {}
  for (let i = 0; i < words.length; i++) {
    const [, key, value] = /^--([^=]+)(?:=(.*))?$/s.exec(words[i]) ?? []
    if (key) given[key] = value ?? (key === 'rasteriser' ? (words[++i] ?? '') : 'true')
    else if (known.includes(words[i])) suites.push(words[i])
    else throw new Error(`There is no suite '${words[i]}'. There are: ${known.join(', ')}. Options are --key=value.`)
  }
  const { rasteriser: chosen = rasteriser ?? 'both', fresh, all, ...options } = given
  const rasterisers = RASTERISERS.filter((name) => chosen === 'both' || chosen === name)
  if (rasterisers.length === 0)
    throw new Error(`--rasteriser must be ${RASTERISERS.join(', ')} or both (got '${chosen}').`)
  if (suites.length === 0) suites.push(...known.filter((name) => all === 'true' || SHORT_SET.includes(name)))
  return { suites, rasterisers, fresh: fresh === 'true', options }
}
