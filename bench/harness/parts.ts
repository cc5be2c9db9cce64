import type { Bench } from './types.ts'

/** Runs the parts that the option `parts` names, or all of them, in their order. */
export async function runParts(bench: Bench, parts: Record<string, (bench: Bench) => unknown>): Promise<void> {
  const chosen = bench.option('parts', Object.keys(parts).join()).split(',')
  for (const [name, part] of Object.entries(parts)) if (chosen.includes(name)) await part(bench)
}
