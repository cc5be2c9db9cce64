import { addComponent, addEntity, set } from 'bitecs'
import { componentsOf, emitParticles, particlePresets, uniformEnvironment, type Components, type Vec3 } from 'relievo'
import { findNode, loadGltf, spawnGltf } from 'relievo/gltf'
import { dungeon } from './dungeon.ts'
import type { BenchScene } from './scene.ts'

export interface Fight extends BenchScene {
  /** The roots of the knights' models. Those at 2i and 2i + 1 fight each other. */
  readonly knights: readonly number[]
  /** Where the torches' flames are. */
  readonly flames: readonly Vec3[]
  /** Plays the game's part of a frame: blows, sparks, dust, health bars and numbers. Call it before `render(dt)`. */
  step(dt: number): void
}

type Parts = Partial<Record<Exclude<keyof Components, 'ChildOf'>, object>>
type Add = (parts: Parts, parent?: number) => number

/** Open floor for a duel: x and z. */
// prettier-ignore
const DUELS = [
  [2, 7], [-0.4, 5.2], [-2.6, 7], [7.6, 6.4], [4.6, 2.6], [-3.8, 2.6], [0, -2], [7.4, -2.2], [-6.8, -1.6], [0.6, -4.4],
  [-7.8, 7.2], [-4.6, -5], [4.8, -4.8], [3.6, -0.2], [-3.6, -0.2],
]
/** Where a torch stands, and its scale. */
// prettier-ignore
const TORCHES = [[-6, -7, 1.6], [-2, -4, 1.6], [4.6, -7, 1.6], [-9, -3.6, 1.6], [-9, 4.6, 1.6], [9, 4.2, 1.6], [2.2, 4, 1.6]]
const CLIPS = [
  '1H_Melee_Attack_Slice_Horizontal',
  '1H_Melee_Attack_Chop',
  '1H_Melee_Attack_Slice_Diagonal',
  'Block_Hit',
]
const NAMES = ['Aldric', 'Bryn', '黒騎士', 'الفارس', 'Éowulf']
const SPARE_GEAR = ['1H_Sword_Offhand', '2H_Sword', 'Badge_Shield', 'Rectangle_Shield', 'Spike_Shield']
const SECONDS_BETWEEN_BLOWS = 1.1
const BAR_WIDTH = 1.2
const FLASH: Vec3 = [0.25, 0.06, 0.02]
const NO_FLASH: Vec3 = [0, 0, 0]

/**
 * The dungeon at night with up to 30 tinted knights in duels: torches with fire and smoke, sword trails, sparks and dust, names,
 * health bars, damage numbers and a HUD. The knight is from Kay Lousberg's KayKit Adventurers (CC0). It needs the real data.
 */
export async function dungeonFight({ knights: count = 30 } = {}): Promise<Fight> {
  const [scene, knightModel, torchModel] = await Promise.all([
    dungeon(),
    loadGltf('/data/gltf/game/kaykit-adventurers/Knight.glb'),
    loadGltf('/data/gltf/game/kaykit-dungeon/torch.gltf.glb'),
  ])
  const { world, camera, sun } = scene
  const components = componentsOf(world)
  const put = (entity: number, parts: Parts): number => {
    for (const [name, fields] of Object.entries(parts))
      addComponent(world, entity, set(components[name as 'Mesh'], fields))
    return entity
  }
  const add: Add = (parts, parent) =>
    put(parent ? addEntity(world, components.ChildOf(parent)) : addEntity(world), parts)

  put(camera, { Transform: { position: [3, 13, 17], lookAt: [0, 0, 1.5] }, Bloom: {} })
  put(sun, { DirectionalLight: { color: [0.55, 0.68, 1], intensity: 1.5 } })
  add({ Environment: { map: uniformEnvironment([0.13, 0.14, 0.19]), background: false } })
  const flames = TORCHES.map(([x, z, scale]): Vec3 => {
    put(spawnGltf(world, torchModel), { Transform: { position: [x, 0.6, z], scale } })
    return addFlame(add, [x, 1.55, z])
  })

  const knights = Array.from({ length: Math.min(count, 2 * DUELS.length) }, (_, i) => {
    const [x, z] = DUELS[i >> 1]
    const side = i % 2 ? 1 : -1
    const root = put(spawnGltf(world, knightModel), {
      Transform: { position: [x + 0.95 * side, 0, z], rotation: [0, -side, 0, 1.3], scale: 0.8 },
      Tint: { color: i % 2 ? [2.4, 0.6 + 0.01 * i, 0.45] : [0.8 + 0.01 * i, 1.1, 1.5] },
      Animator: { clip: CLIPS[i % CLIPS.length], time: (i * 0.618034) % 1 },
    })
    for (const name of SPARE_GEAR) put(findNode(world, root, name) as number, { Mesh: { visible: false } })
    const Trail = { lifetime: 0.22, width: [0.16, 0], color: i % 2 ? [2.5, 0.7, 0.4] : [0.6, 1.3, 2.8], blend: 'add' }
    add({ Transform: { position: [0, 1.3, 0] }, Trail }, findNode(world, root, '1H_Sword'))
    return root
  })
  return { ...scene, knights, flames, step: addCombat(scene, add, knights) }
}

function addFlame(add: Add, position: Vec3): Vec3 {
  const [x, y, z] = position
  add({ Transform: { position, scale: 1.3 }, Particles: particlePresets.fire })
  add({ Transform: { position: [x, y + 0.8, z], scale: 0.8 }, Particles: particlePresets.smoke })
  add({ Transform: { position: [x, y + 0.6, z] }, PointLight: { color: [1, 0.55, 0.22], intensity: 9, range: 7 } })
  return position
}

/** Adds what shows the fight's course, and returns the function that moves it on. */
function addCombat({ world }: BenchScene, add: Add, knights: readonly number[]): Fight['step'] {
  const { Transform, Text, Sprite, Tint } = componentsOf(world)
  const sparks = add({ Particles: { ...particlePresets.sparks, rate: 0 }, Transform: { scale: 1.2 } })
  const dust = add({ Particles: { ...particlePresets.dust, rate: 0 } })
  const fighters = knights.map((root, i) => {
    const Bar = { size: [BAR_WIDTH, 0.13], anchor: [0.5, 0.5] }
    add(
      { Transform: { position: [0, 3.2, 0] }, Text: { value: NAMES[i % NAMES.length], size: 0.45, outline: 0.08 } },
      root,
    )
    add({ Transform: { position: [0, 2.85, 0] }, Sprite: { ...Bar, color: [0, 0, 0, 0.7] } }, root)
    return {
      root,
      health: 100,
      sinceHit: SECONDS_BETWEEN_BLOWS * ((i * 0.618034) % 1),
      bar: add(
        {
          Transform: { position: [0, 2.85, 0] },
          Sprite: { ...Bar, color: i % 2 ? [0.8, 0.05, 0.03] : [0.1, 0.6, 0.1] },
        },
        root,
      ),
      damage: add({ Text: { size: 0.55, font: 'bold sans-serif', color: [1, 0.7, 0.1], outline: 0.1, onTop: true } }),
    }
  })
  const ScreenSpace = { anchor: [0, 0], offset: [12, 22] }
  add({ Sprite: { size: [128, 28], anchor: [0, 0.5], color: [0.02, 0.02, 0.03, 0.8] }, ScreenSpace })
  const score = add({ Text: { size: 20, align: 'left' }, ScreenSpace: { ...ScreenSpace, offset: [20, 22] } })
  let total = 0

  function emitAt(emitter: number, root: number, y: number, count: number): void {
    Transform.x[emitter] = Transform.x[root]
    Transform.y[emitter] = y
    Transform.z[emitter] = Transform.z[root] + 0.4
    emitParticles(world, emitter, count)
  }

  return (dt) => {
    for (const fighter of fighters) {
      const { root, bar, damage } = fighter
      if ((fighter.sinceHit += dt) >= SECONDS_BETWEEN_BLOWS) {
        const blow = 7 + ((total * 7) % 23)
        fighter.sinceHit = 0
        fighter.health = fighter.health > blow ? fighter.health - blow : 100
        total += blow
        emitAt(sparks, root, 1.1, 14)
        emitAt(dust, root, 0.1, 5)
        Text.value[damage] = `-${blow}`
        Text.value[score] = `Score ${total}`
        Sprite.size[bar] = [(BAR_WIDTH * fighter.health) / 100, 0.13]
        Sprite.anchor[bar] = [50 / fighter.health, 0.5]
      }
      Tint.emissive[root] = fighter.sinceHit < 0.08 ? FLASH : NO_FLASH
      Text.visible[damage] = fighter.sinceHit < 0.45
      Transform.x[damage] = Transform.x[root]
      Transform.y[damage] = 1.2 + 1.6 * fighter.sinceHit
      Transform.z[damage] = Transform.z[root]
    }
  }
}
