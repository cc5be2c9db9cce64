import { ColliderDesc, World as Physics, RigidBodyDesc } from '@dimforge/rapier3d-compat'
import { addComponent, entityExists, query, removeComponent, removeEntity, set, type World } from 'bitecs'
import { componentsOf, sphere } from 'relievo'
import { distanceTo, terrace } from './art/floors.ts'
import { MATERIALS } from './art/materials.ts'
import { farIslands, islet } from './art/rocks.ts'
import { sea } from './art/sea.ts'
import { gateVeil, gateway, gemStone, pickupRing } from './art/treasures.ts'
import { InLevel, Prize, Taken, Wearing } from './components.ts'
import { BALL_RADIUS, newRun, STEP, type Game } from './game.ts'
import type { Level, Site } from './level.ts'
import { turn, xyz, xyzw } from './maths.ts'
import { createSite, spawn, spawnModel } from './site.ts'
import { moveScenery } from './systems/move-scenery.ts'

const ballShape = sphere({ radius: BALL_RADIUS, segments: 32 })

/** Builds a level in the world. Rapier must have been initialised. */
export function loadLevel(world: World, level: Level): Game {
  const { Mesh } = componentsOf(world)
  // More than the Earth's gravity keeps a ball of this size from seeming to float.
  const physics = new Physics({ x: 0, y: -22, z: 0 })
  physics.timestep = STEP
  const site = createSite(world, physics, level)
  buildLand(world, physics, level, site)
  level.build(site)
  addPrizes(world, level, site)

  const gate = site.ground(...level.gate)
  site.put(gateway(), ...level.gate)
  const [veil] = spawnModel(world, gateVeil(), { position: gate })

  const ball = spawn(world, set(Mesh, { geometry: ballShape }), Wearing)
  const body = physics.createRigidBody(RigidBodyDesc.dynamic().setCanSleep(false))
  physics.createCollider(ColliderDesc.ball(BALL_RADIUS).setFriction(1).setRestitution(0.3), body)

  const start = site.ground(...level.start, BALL_RADIUS)
  const game: Game = {
    world,
    physics,
    level,
    ball,
    body,
    veil,
    start,
    gate,
    steering: [0, 0],
    run: newRun(level, start),
  }
  restart(game)
  return game
}

/** Puts everything back for another attempt. */
export function restart(game: Game): void {
  const { world, body } = game
  game.run = newRun(game.level, game.start)
  for (const prize of query(world, [Prize])) removeComponent(world, prize, Taken)
  Wearing.finish[game.ball] = 'porcelain'
  body.setTranslation(xyz(game.start), true)
  body.setRotation(xyzw(turn(0, 0.5, 0.4)), true)
  body.setLinvel(xyz([0, 0, 0]), true)
  body.setAngvel(xyz([0, 0, 0]), true)
  moveScenery(game)
  // Rapier's queries see a body only once a step has passed.
  game.physics.step()
}

/** Relievo frees the GPU's copy of whatever no entity uses any more, so only Rapier has anything to dispose of. */
export function unloadLevel({ world, physics }: Game): void {
  for (const entity of [...query(world, [InLevel])]) if (entityExists(world, entity)) removeEntity(world, entity)
  physics.free()
}

function buildLand(world: World, physics: Physics, { floors, islets, start, gate, indoors }: Level, site: Site): void {
  for (const floor of floors) {
    const model = terrace(floor, floors)
    spawnModel(world, model)
    for (const collider of model.joinedColliders) physics.createCollider(collider)
  }
  if (indoors) return
  for (const [x, z, radius] of islets) site.put(islet(radius), x, z)
  spawnModel(world, farIslands())

  const distanceToLand = (x: number, z: number): number =>
    Math.min(
      ...floors.map((floor) => distanceTo(floor, x, z)),
      ...islets.map((crag) => Math.hypot(x - crag[0], z - crag[1]) - crag[2]),
    )
  const geometry = sea((start[1] + gate[1]) / 2, distanceToLand)
  spawn(world, set(componentsOf(world).Mesh, { geometry, material: MATERIALS.sea, castShadow: false }))
}

function addPrizes(world: World, { gems, pickups }: Level, site: Site): void {
  const { Transform, Mesh } = componentsOf(world)
  const [gem, ring] = [gemStone(), pickupRing()]
  for (const place of gems) {
    const entity = spawn(world, set(Mesh, { ...gem.pieces[0].meshes[0], castShadow: true }), Prize)
    Prize.place[entity] = site.ground(...place, 0.85)
    Prize.finish[entity] = null
  }
  for (const [place, finish] of pickups) {
    site.put(ring, ...place)
    const entity = spawn(world, set(Mesh, { geometry: ballShape }), Prize, Wearing)
    addComponent(world, entity, set(Transform, { scale: 0.75 }))
    Prize.place[entity] = site.ground(...place, 0.85)
    Prize.finish[entity] = Wearing.finish[entity] = finish
  }
}
