import { summarise, type Summary } from '../harness/index.ts'

/** Times jobs that need no GPU in turn, so that a drift in the machine's speed falls on all alike. The first rounds are not counted. */
export async function inRounds<Name extends string>(
  jobs: Record<Name, () => void>,
  rounds: number,
  warmUp = 2,
): Promise<Record<Name, Summary>> {
  const lanes = Object.entries<() => void>(jobs).map(([name, job]) => ({ name, job, times: [] as number[] }))
  for (let round = 0; round < warmUp + rounds; round++) {
    for (let turn = 0; turn < lanes.length; turn++) {
      const { job, times } = lanes[(turn + round) % lanes.length]
      await new Promise((resolve) => setTimeout(resolve))
      const start = performance.now()
      job()
      if (round >= warmUp) times.push(performance.now() - start)
    }
  }
  return Object.fromEntries(lanes.map(({ name, times }) => [name, summarise(times)])) as Record<Name, Summary>
}
