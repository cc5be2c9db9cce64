import { query, removeEntity, set, type World } from 'bitecs'
import { componentsOf, sphere, standardMaterial, type Color, type Material, type Vec3 } from 'relievo'
import { PALETTE } from '../art/palette.ts'
import { Spark } from '../components.ts'
import type { Game, GameEvent } from '../game.ts'
import { add, around, times, TURN } from '../maths.ts'
import { spawn } from '../site.ts'

const geometry = sphere({ radius: 0.11, segments: 4 })
const glowing = (color: Color): Material => standardMaterial({ baseColor: times(color, 3), unlit: true })
const [cool, ember, white] = [PALETTE.gem, [1, 0.2, 0.02] as const, PALETTE.plaster].map(glowing)

/** How many sparks an event throws, how fast in metres a second, and of what. */
const BURSTS: Partial<Record<GameEvent['kind'], [count: number, speed: number, material: Material]>> = {
  gem: [18, 3.5, cool],
  finish: [22, 3.5, white],
  splash: [30, 6, white],
  gateOpen: [40, 6, cool],
  won: [90, 7, cool],
  burnt: [70, 5, ember],
}

/** Sparks are ordinary entities. Those of one material are drawn in one call, however many there are. */
export function flySparks({ world, run }: Game, dt: number): void {
  const { Transform } = componentsOf(world)
  for (const { kind, at } of run.events) {
    const [count, speed, material] = BURSTS[kind] ?? [0, 0, white]
    for (let i = 0; i < count; i++) throwSpark(world, at, speed, material)
  }
  const smouldering = run.outcome === 'rolling' && Math.random() < 40 * dt * run.exposure * run.heat ** 2
  if (smouldering) throwSpark(world, add(run.position, [0, 0.3, 0]), 2, ember)

  for (const spark of query(world, [Spark])) {
    const velocity = (Spark.velocity[spark] = add(Spark.velocity[spark], [0, -6, 0], dt))
    const left = (Spark.secondsLeft[spark] -= dt)
    Transform.x[spark] += velocity[0] * dt
    Transform.y[spark] += velocity[1] * dt
    Transform.z[spark] += velocity[2] * dt
    Transform.sx[spark] = Transform.sy[spark] = Transform.sz[spark] = left
    if (left <= 0) removeEntity(world, spark)
  }
}

function throwSpark(world: World, position: Vec3, speed: number, material: Material): void {
  const { Transform, Mesh } = componentsOf(world)
  const spark = spawn(world, set(Transform, { position }), set(Mesh, { geometry, material, castShadow: false }), Spark)
  Spark.velocity[spark] = around(TURN * Math.random(), 0.8 * speed * Math.random(), speed * (0.3 + Math.random()))
  Spark.secondsLeft[spark] = 0.5 + 0.6 * Math.random()
}
