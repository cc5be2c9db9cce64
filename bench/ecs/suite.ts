import { addEntity, createWorld, removeEntity, set } from 'bitecs'
import { box, componentsOf } from 'relievo'
import { formatTiming, type Suite } from '../harness/index.ts'
import { inRounds } from './rounds.ts'

const PROPS = 2_000
const BULLETS = 2_000

/** A level whose enemies each carry a weapon by `ChildOf`. */
function level(): { shoot(): void; fight(enemies: number, atOnce: number): void } {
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

export default {
  title: 'A world that has been played in',
  needsData: false,
  async run(bench): Promise<void> {
    const enemies = bench.option('enemies', 10_000)
    const rounds = bench.option('rounds', 21)
    const [untouched, steady, horde] = [level(), level(), level()]
    const before = await inRounds({ untouched: untouched.shoot, steady: steady.shoot, horde: horde.shoot }, rounds, 5)
    steady.fight(enemies, 20)
    horde.fight(enemies, enemies)
    const after = await inRounds({ untouched: untouched.shoot, steady: steady.shoot, horde: horde.shoot }, rounds, 5)
    const cases = { untouched: 'none', steady: `${enemies}, 20 at a time`, horde: `${enemies} at once` }
    bench.table(
      `Spawning and removing ${BULLETS} bullets among ${PROPS} props`,
      (['untouched', 'steady', 'horde'] as const).map((name) => ({
        'linked enemies that came and went': cases[name],
        'before, ms': formatTiming(before[name]),
        'after, ms': formatTiming(after[name]),
        'after against before': after[name].median / before[name].median,
        'after against the untouched world': after[name].median / after.untouched.median,
      })),
    )
  },
} satisfies Suite
