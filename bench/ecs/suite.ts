import { addEntity, createWorld, removeEntity, set } from 'bitecs'
import { box, componentsOf } from 'relievo'
import { formatTiming, type Suite } from '../harness/index.ts'
import { inRounds } from './rounds.ts'

const PROPS = 2_000
const BULLETS = 2_000

/** A level whose enemies each carry a weapon by `ChildOf`. */
function level(): { shoot: () => void; fight: (enemies: number, atOnce: number) => void } {
  const world = createWorld()
  const { Mesh, ChildOf } = componentsOf(world)
  const geometry = box()
  const spawn = (...more: object[]): number => addEntity(world, set(Mesh, { geometry }), ...more)
  const props = Array.from({ length: PROPS }, () => spawn())
  return {
    shoot(): void {
      for (let i = 0; i < BULLETS; i++) removeEntity(world, spawn())
    },
    fight(enemies, atOnce): void {
      const alive: number[] = []
      for (let i = 0; i < enemies; i++) {
        // Props come and go too, so that enemies do not keep to a few ids.
        removeEntity(world, props[i % PROPS])
        alive.push(spawn())
        spawn(ChildOf(alive[i]))
        if (i >= atOnce) removeEntity(world, alive[i - atOnce])
        props[i % PROPS] = spawn()
      }
      for (const enemy of alive.slice(-atOnce)) removeEntity(world, enemy)
    },
  }
}

/** Work of a like kind that shares no code with a world. It shows how the machine's speed changed between two measurements. */
function control(): () => void {
  const sets = new Map(Array.from({ length: PROPS }, (_, i) => [i, new Set<number>()]))
  return () => {
    for (let i = 0; i < 2 * BULLETS; i++) sets.set(PROPS, new Set([i])).delete(PROPS)
  }
}

export default {
  title: 'A world that has been played in',
  needsData: false,
  async run(bench): Promise<void> {
    const enemies = bench.option('enemies', 10_000)
    const rounds = bench.option('rounds', 21)
    const rows = []
    for (const atOnce of [20, enemies]) {
      const { shoot, fight } = level()
      const jobs = { shoot, control: control() }
      const before = await inRounds(jobs, rounds, 10)
      fight(enemies, atOnce)
      const after = await inRounds(jobs, rounds, 10)
      rows.push({
        'linked enemies that came and went': `${enemies}, ${atOnce} at a time`,
        'before, ms': formatTiming(before.shoot),
        'after, ms': formatTiming(after.shoot),
        'after against before': after.shoot.median / before.shoot.median,
        "the control's": after.control.median / before.control.median,
      })
    }
    bench.table(`Spawning and removing ${BULLETS} bullets among ${PROPS} props`, rows)
  },
} satisfies Suite
