import { addComponent, addEntity, set, type World } from 'bitecs'
import { box, componentsOf, cylinder, sphere, standardMaterial, torus, torusKnot } from 'relievo'
import type { Geometry, Material, TransformFields, Vec4 } from 'relievo'
import { direction } from './orbit.ts'
import type { Subject } from './stage.ts'

const COLUMNS = 9
const COLONNADE_RADIUS = 3.7
const TERRACE_TOP = 0.24

const aboutY = (angle: number): Vec4 => [0, Math.sin(angle / 2), 0, Math.cos(angle / 2)]

/** A sculpture on a stone terrace in the sea, before a colonnade. It is made of basic shapes alone. */
export function stillLife(world: World): Subject {
  const { ChildOf, Mesh, Transform } = componentsOf(world)
  const root = addEntity(world)
  addComponent(world, root, Transform)
  const add = (geometry: Geometry, material: Material, placement: Partial<TransformFields>): number => {
    const entity = addEntity(world)
    addComponent(world, entity, set(Transform, placement))
    addComponent(world, entity, set(Mesh, { geometry, material }))
    addComponent(world, entity, ChildOf(root))
    return entity
  }
  const [block, disc, shaft, ball] = [box(), cylinder({ segments: 96 }), cylinder({ topRadius: 0.42 }), sphere()]
  const stone = standardMaterial({ baseColor: [0.72, 0.66, 0.57], roughness: 0.8 })
  const slate = standardMaterial({ baseColor: [0.04, 0.05, 0.06], roughness: 0.35 })
  const clay = standardMaterial({ baseColor: [0.6, 0.2, 0.08], roughness: 0.75 })
  const glaze = standardMaterial({ baseColor: [0.01, 0.2, 0.26], roughness: 0.5, clearcoat: 1 })
  const lacquer = standardMaterial({ baseColor: [0.55, 0.015, 0.02], roughness: 0.4, clearcoat: 1 })
  const chrome = standardMaterial({ baseColor: [0.92, 0.93, 0.95], metallic: 1, roughness: 0.06 })
  const gold = standardMaterial({ baseColor: [1, 0.77, 0.34], metallic: 1, roughness: 0.3 })
  const water = standardMaterial({ baseColor: [0.01, 0.13, 0.19], roughness: 0.3 })

  const sea = add(disc, water, { position: [0, -0.05, 0], scale: [200, 0.1, 200] })
  Mesh.castShadow[sea] = false
  const step = add(disc, stone, { position: [0, 0.06, 0], scale: [9.4, 0.12, 9.4] })
  const terrace = add(disc, stone, { position: [0, 0.18, 0], scale: [8.6, 0.12, 8.6] })

  const between = Math.PI / 9
  for (let i = 0; i < COLUMNS; i++) {
    const angle = Math.PI + (i - (COLUMNS - 1) / 2) * between
    const at = (turn: number, y: number): Partial<TransformFields> => {
      const [x, , z] = direction(turn, 0)
      return { position: [x * COLONNADE_RADIUS, TERRACE_TOP + y, z * COLONNADE_RADIUS], rotation: aboutY(turn) }
    }
    add(block, stone, { ...at(angle, 0.07), scale: [0.52, 0.14, 0.52] })
    add(shaft, stone, { ...at(angle, 1.24), scale: [0.36, 2.2, 0.36] })
    add(block, stone, { ...at(angle, 2.4), scale: [0.48, 0.12, 0.48] })
    if (i > 0) add(block, stone, { ...at(angle - between / 2, 2.58), scale: [1.34, 0.24, 0.34] })
  }

  const on = (x: number, y: number, z: number): Partial<TransformFields> => ({ position: [x, TERRACE_TOP + y, z] })
  add(disc, slate, { ...on(0, 0.04, 0), scale: [1.6, 0.08, 1.6] })
  add(disc, slate, { ...on(0, 0.29, 0), scale: [1.25, 0.42, 1.25] })
  const knot = add(torusKnot({ radius: 0.52, tube: 0.17, segments: 160, sides: 20 }), gold, on(0, 1.4, 0))

  add(ball, chrome, { ...on(1.75, 0.45, 0.5), scale: 0.9 })
  add(ball, lacquer, { ...on(1.05, 0.25, 1.55), scale: 0.5 })
  add(ball, stone, { ...on(1.7, 0.13, 1.5), scale: 0.26 })
  add(block, clay, { ...on(-1.85, 0.35, 0.3), scale: 0.7, rotation: aboutY(0.45) })
  add(block, clay, { ...on(-1.8, 0.9, 0.3), scale: 0.4, rotation: aboutY(1.1) })
  add(torus({ radius: 0.32, tube: 0.12 }), glaze, on(-0.95, 0.12, 1.55))
  add(cylinder({ radius: 0.28, topRadius: 0, height: 0.9 }), glaze, on(-1.35, 0.45, -0.9))

  return {
    name: 'Still life',
    root,
    bounds: { min: [-2.2, TERRACE_TOP, -2.2], max: [2.2, 2.7, 2.2] },
    clips: [],
    paintable: [knot],
    floors: [sea, step, terrace],
  }
}
