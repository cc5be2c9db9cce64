import { RigidBodyDesc, type World as Physics, type RigidBody } from '@dimforge/rapier3d-compat'
import { addComponent, addEntity, set, type World } from 'bitecs'
import { componentsOf, type ParticlePreset, type TransformFields, type Vec3 } from 'relievo'
import { distanceTo, heightOf } from './art/floors.ts'
import { ROOF_HEIGHT, sunShaft } from './art/hall.ts'
import { LANTERN_FLAME, lanternPost, searchlightHead, tower } from './art/lamps.ts'
import type { Model } from './art/model.ts'
import { PALETTE } from './art/palette.ts'
import { InLevel, Motion, Piece, PIECE_LAYER, Searchlight } from './components.ts'
import type { Level, Pose, Site } from './level.ts'
import { add, DEGREE, distance, turn, xyzw } from './maths.ts'

/** Radians from a beam's axis to its edge. */
const BEAM_ANGLE = 12 * DEGREE

/** It hangs all over a bay. Being lit, it shines only where the sun catches it. */
const DUST: ParticlePreset = {
  rate: 45,
  lifetime: [4, 7],
  shape: 'box',
  radius: [8, 3, 4.5],
  speed: 0.08,
  spread: Math.PI,
  turbulence: 0.6,
  size: 0.05,
  sizeVariation: 0.6,
  color: [
    [1, 1, 1, 0],
    [1, 1, 1, 1],
    [1, 1, 1, 1],
    [1, 1, 1, 0],
  ],
  blend: 'add',
  lit: true,
  prewarm: true,
}

/** A new entity of the current level, with any components given. */
export function spawn(world: World, ...components: object[]): number {
  const entity = addEntity(world)
  for (const component of [InLevel, ...components]) addComponent(world, entity, component)
  return entity
}

/** An entity for each of the model's meshes. */
export function spawnModel(world: World, model: Model, transform: Partial<TransformFields> = {}): number[] {
  const { Transform, Mesh } = componentsOf(world)
  return model.pieces.flatMap(({ meshes, fades }) => {
    const entities = meshes.map((mesh) => spawn(world, set(Transform, transform), set(Mesh, mesh)))
    for (const entity of fades ? entities : []) {
      addComponent(world, entity, Piece)
      Piece.id[entity] = entities[0]
      Piece.secondsHeld[entity] = 0
      Mesh.layers[entity] |= PIECE_LAYER
    }
    return entities
  })
}

/** Turns what a level asks for into entities for Relievo and bodies for Rapier. */
export function createSite(world: World, physics: Physics, level: Level): Site {
  const { Transform, ChildOf, PointLight, SpotLight, Shadow, Particles } = componentsOf(world)
  const post = lanternPost()

  function addBody(model: Model, description: RigidBodyDesc): RigidBody {
    const body = physics.createRigidBody(description)
    for (const collider of model.joinedColliders) physics.createCollider(collider, body)
    return body
  }

  function ground(x: number, z: number, height = 0): Vec3 {
    const floor = level.floors.find((candidate) => distanceTo(candidate, x, z) <= 0)
    return [x, (floor ? heightOf(floor, z) : 0) + height, z]
  }

  function put(model: Model, x: number, z: number, yaw = 0, height = 0): void {
    const [position, rotation] = [ground(x, z, height), turn(yaw)]
    spawnModel(world, model, { position, rotation })
    addBody(
      model,
      RigidBodyDesc.fixed()
        .setTranslation(...position)
        .setRotation(xyzw(rotation)),
    )
  }

  function move(model: Model, pose: Pose): number {
    const root = spawn(world, set(Transform, pose(0)), Motion)
    for (const part of spawnModel(world, model)) addComponent(world, part, ChildOf(root))
    Motion.pose[root] = pose
    Motion.body[root] = model.colliders.length > 0 ? addBody(model, RigidBodyDesc.kinematicPositionBased()) : null
    return root
  }

  function shaft(x: number, z: number, radius: number): void {
    spawnModel(world, sunShaft(radius), { position: [x, ROOF_HEIGHT, z] })
    spawn(world, set(Transform, { position: [x, 3, z] }), set(Particles, DUST))
  }

  function lantern(x: number, z: number): void {
    put(post, x, z)
    const position = add(add(ground(x, z), LANTERN_FLAME), [0, 0.2, 0])
    spawn(world, set(Transform, { position }), set(PointLight, { color: PALETTE.flame, intensity: 7, range: 7.5 }))
  }

  function searchlight(x: number, z: number, height: number, ...aims: ((seconds: number) => Vec3)[]): void {
    put(tower(height - 1.3), x, z)
    const position = ground(x, z, height)
    for (const aim of aims) {
      const reach = distance(position, aim(0))
      const head = move(searchlightHead(BEAM_ANGLE, 1.25 * reach), (seconds) => ({ position, lookAt: aim(seconds) }))
      const cone = { innerAngle: 0.85 * BEAM_ANGLE, outerAngle: BEAM_ANGLE, range: 60 }
      addComponent(world, head, set(SpotLight, { color: PALETTE.beam, intensity: 12 * reach ** 2, ...cone }))
      addComponent(world, head, Searchlight)
      addComponent(world, head, Shadow)
    }
  }

  return { ground, put, move, shaft, lantern, searchlight }
}
