import { addComponent, addEntity, createWorld, query, set, type World } from 'bitecs'
import { box, componentsOf, raycast, type Vec3 } from 'relievo'
import { loadGltf, nodesOf, spawnGltf, type Gltf } from 'relievo/gltf'
import { inRounds } from '../ecs/rounds.ts'
import { formatTiming, type Bench, type Suite } from '../harness/index.ts'
import { bvhPerMesh, mergedBvh, type Cast } from './three-rays.ts'

type Rays = { origin: Vec3; direction: Vec3 }[]

/** Rays in all directions, from points spread evenly through a box. */
function raysIn(count: number, min: Vec3, max: Vec3): Rays {
  return Array.from({ length: count }, (_, i) => {
    const spread = (prime: number): number => ((i + 0.5) * Math.sqrt(prime)) % 1
    const [y, turn] = [2 * spread(7) - 1, 2 * Math.PI * spread(11)]
    const along = (axis: number, prime: number): number => min[axis] + spread(prime) * (max[axis] - min[axis])
    const level = Math.sqrt(1 - y * y)
    return {
      origin: [along(0, 2), along(1, 3), along(2, 5)],
      direction: [level * Math.cos(turn), y, level * Math.sin(turn)],
    }
  })
}

function relievo(world: World, options?: { refresh: boolean }): Cast {
  return (origin, direction) => raycast(world, origin, direction, options)?.distance ?? Infinity
}

async function apartment(bench: Bench): Promise<void> {
  const world = createWorld()
  // Each world has a load of its own, or the second would find its BVHs built.
  const load = (): Promise<Gltf> => loadGltf('/data/gltf/scenes/dream-apartment/dream-apartment.glb')
  const model = await load()
  spawnGltf(world, model)
  const fixed = createWorld()
  for (const node of nodesOf(fixed, spawnGltf(fixed, await load())))
    addComponent(fixed, node, componentsOf(fixed).Static)
  const rays = raysIn(bench.option('rays', 10_000), model.bounds.min, model.bounds.max)
  const makers: Record<string, () => Cast> = {
    Relievo: () => relievo(world),
    'three-mesh-bvh, a BVH per mesh': () => bvhPerMesh(world),
    'three-mesh-bvh, the scene merged': () => mergedBvh(world),
    'Relievo, all Static': () => relievo(fixed),
  }
  const lanes = Object.entries(makers).map(([name, make]) => {
    const start = performance.now()
    const cast = make()
    const distances = new Float64Array(rays.length)
    const job = (): void => rays.forEach(({ origin, direction }, i) => (distances[i] = cast(origin, direction)))
    job()
    return { name, job, distances, firstMs: performance.now() - start }
  })
  const times = await inRounds(Object.fromEntries(lanes.map(({ name, job }) => [name, job])), bench.option('rounds', 7))
  const [ours] = lanes
  bench.table(
    `${rays.length} rays from inside dream-apartment, ${query(world, [componentsOf(world).Mesh]).length} meshes`,
    lanes.map(({ name, distances, firstMs }) => ({
      engine: name,
      hits: distances.filter(Number.isFinite).length,
      'over 0.1 mm from ours': distances.filter((d, i) => Math.abs(d - ours.distances[i]) > 1e-4).length,
      ms: formatTiming(times[name]),
      'Relievo against it': times[ours.name].median / times[name].median,
      'first time, with the BVHs, ms': firstMs,
      'Relievo against it, first': ours.firstMs / firstMs,
    })),
  )
}

async function largeWorld(bench: Bench): Promise<void> {
  const count = bench.option('props', 50_000)
  const side = 4 * Math.sqrt(count)
  const geometry = box()
  const [plain, fixed] = [false, true].map((isStatic) => {
    const world = createWorld()
    const { Transform, Mesh, Static } = componentsOf(world)
    for (const { origin: position } of raysIn(count, [0, 0, 0], [side, 2, side])) {
      const prop = addEntity(world, set(Transform, { position }), set(Mesh, { geometry }))
      if (isStatic) addComponent(world, prop, Static)
    }
    return world
  })
  const rays = raysIn(200, [0, 0, 0], [side, 2, side])
  const volley = (cast: Cast) => (): void => rays.forEach(({ origin, direction }) => cast(origin, direction))
  const times = await inRounds(
    {
      'no Static': volley(relievo(plain)),
      'no Static, refresh: false': volley(relievo(plain, { refresh: false })),
      'all Static': volley(relievo(fixed)),
    },
    bench.option('rounds', 7),
  )
  bench.table(
    `A ray among ${count} props`,
    Object.entries(times).map(([props, { median }]) => ({ props, µs: (1000 * median) / rays.length })),
  )
}

export default {
  title: 'Ray casts on the CPU',
  needsData: true,
  async run(bench): Promise<void> {
    await apartment(bench)
    await largeWorld(bench)
  },
} satisfies Suite
