import { addComponent, addEntity, set } from 'bitecs'
import { componentsOf, type Color } from 'relievo'
import { loadGltf, spawnGltf } from 'relievo/gltf'
import { emptyScene, type BenchScene } from './scene.ts'

/** A model of the kit, its place on the floor, and its turn about +Y in degrees. */
type Piece = readonly [name: string, x: number, z: number, degrees?: number]

const TILES = [-8, -4, 0, 4, 8]
const FLOORS = ['floor_tile_large', 'floor_tile_large', 'floor_wood_large', 'floor_tile_large', 'floor_dirt_large']
const BACK_WALL = ['wall', 'wall_archedwindow_gated', 'wall_arched', 'wall_window_open', 'wall_cracked']
const LEFT_WALL = ['wall_shelves', 'wall_gated', 'wall', 'wall_broken']

const PIECES: Piece[] = [
  ...TILES.flatMap((x, i) => [-6, -2, 2, 6].map((z, j): Piece => [FLOORS[(i + 2 * j) % FLOORS.length], x, z])),
  ...BACK_WALL.map((name, i): Piece => [name, TILES[i], -8]),
  ...LEFT_WALL.map((name, i): Piece => [name, -10, 4 * i - 6, 90]),
  ['wall_archedwindow_open', 10, -6, -90],
  ['barrier_column', 10, -2, 90],
  ['barrier', 10, 2, 90],
  ['pillar', -10, -8],
  ['pillar', 10, -8],
  ['pillar_decorated', -4, -2.5],
  ['pillar_decorated', 4, -2.5],
  ['banner_patternA_red', -8, -8],
  ['banner_shield_blue', 0, -8],
  ['stairs_wood', 7.5, -7.4],
  ['table_long_decorated_A', 0, 1.5, 90],
  ['chair', -1, 3.1, 90],
  ['chair', 1.1, 3.2, 70],
  ['stool', -0.8, -0.2],
  ['stool', 2.7, 1.4],
  ['box_stacked', -7.3, -5.2],
  ['crates_stacked', -2.2, -6, 15],
  ['keg_decorated', 2.6, -6.2],
  ['barrel_large', -8.2, 0.4],
  ['barrel_small_stack', -8.3, 2.8, 80],
  ['barrel_small', -6.6, 1.2],
  ['bed_decorated', -5.6, 5.4, 90],
  ['table_medium_broken', 6.4, 3.6, 30],
  ['trunk_large_A', 4, 5.8, -20],
  ['coin_stack_large', 6.8, 0.4],
  ['candle_triple', 2.2, 5.6],
]

const FLAMES: Color[] = [
  [1, 0.55, 0.2],
  [0.25, 0.55, 1],
  [1, 0.75, 0.4],
  [0.4, 1, 0.5],
  [1, 0.3, 0.35],
]

/**
 * A roofless hall of 20 × 16 m from Kay Lousberg's KayKit Dungeon Remastered (CC0). It needs the real data.
 * `lights` adds that many unshadowed point lights, each with a range of 5 m.
 */
export async function dungeon({ lights = 0 } = {}): Promise<BenchScene> {
  const scene = emptyScene({ eye: [5, 10, 14], focus: [-0.5, 0, -0.5], lamp: [0.5, 6, 1] })
  const { world } = scene
  const { Transform, PointLight } = componentsOf(world)
  const names = [...new Set(PIECES.map(([name]) => name))]
  const models = await Promise.all(names.map((name) => loadGltf(`/data/gltf/game/kaykit-dungeon/${name}.gltf.glb`)))
  for (const [name, x, z, degrees = 0] of PIECES) {
    const half = (degrees * Math.PI) / 360
    const root = spawnGltf(world, models[names.indexOf(name)])
    addComponent(world, root, set(Transform, { position: [x, 0, z], rotation: [0, Math.sin(half), 0, Math.cos(half)] }))
  }
  for (let i = 0; i < lights; i++) {
    const light = addEntity(world)
    const position = [17 * ((i + 0.5) / lights - 0.5), 2.6, 13 * (((i * 0.618034) % 1) - 0.5)]
    addComponent(world, light, set(Transform, { position }))
    addComponent(world, light, set(PointLight, { color: FLAMES[i % FLAMES.length], intensity: 8, range: 5 }))
  }
  return scene
}
