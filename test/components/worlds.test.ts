import {
  $internal,
  addComponent,
  addEntity,
  createRelation,
  createWorld,
  deleteWorld,
  entityExists,
  getAllEntities,
} from 'bitecs'
import { getRelationTargets, hasComponent, Hierarchy, Not, observe, onRemove, query, removeComponent } from 'bitecs'
import { removeEntity, removeQuery, resetWorld, set, Wildcard } from 'bitecs'
import fc from 'fast-check'
import { box, componentsOf, worldMatrix } from 'relievo'
import { describe, expect, test } from 'vitest'
import { LIMITS } from '../../src/base/limits.ts'
import { Journal, JournalReader } from '../../src/components/journal.ts'
import { isDeleted, tablesOf } from '../../src/components/tables.ts'
import { NAMES } from './samples.ts'

function fresh() {
  const world = createWorld()
  return { world, tables: tablesOf(world), ...componentsOf(world) }
}

describe('resetWorld, deleteWorld and removeQuery', () => {
  test('the components that a game holds go on working after each reset', () => {
    const { world, tables, Mesh, Transform, ChildOf } = fresh()
    for (let level = 1; level <= 3; level++) {
      const parent = addEntity(world, set(Transform, { position: [level, 0, 0] }))
      const child = addEntity(world, set(Mesh, { geometry: box() }), ChildOf(parent))
      expect([tables.Mesh.entities, worldMatrix(world, child)[12]]).toEqual([[child], level])
      expect(() => addEntity(world, set(Mesh, { layers: 0.5 }))).toThrow('layers')
      resetWorld(world)
      expect([tables.Transform.entities, Mesh.geometry[child], worldMatrix(world, child)[12]]).toEqual([[], null, 0])
    }
    expect(componentsOf(world).Mesh).toBe(Mesh)
  })

  test('a deleted world is empty, and can be made anew on its object', () => {
    const { world, tables, Mesh } = fresh()
    addEntity(world, Mesh)
    deleteWorld(world)
    expect([isDeleted(world), tables.Mesh.entities]).toEqual([true, []])
    createWorld(world)
    addEntity(world, componentsOf(world).Mesh)
    expect([isDeleted(world), tables.Mesh.entities]).toEqual([false, [1]])
  })

  test.each(NAMES)("a game's removeQuery leaves the table of %s alone", (name) => {
    const { world, tables, ...components } = fresh()
    query(world, [components[name]])
    removeQuery(world, [components[name]])
    const [gone, kept] = [addEntity(world, components[name]), addEntity(world, components[name])]
    removeEntity(world, gone)
    expect(tables[name].entities).toEqual([kept])
  })

  test("a game's onRemove observer still reads the assets", () => {
    const { world, Mesh } = fresh()
    const seen = []
    observe(world, onRemove(Mesh), (e) => seen.push(Mesh.geometry[e]?.kind))
    const [a, b] = [0, 1].map(() => addEntity(world, set(Mesh, { geometry: box() })))
    removeComponent(world, a, Mesh)
    removeEntity(world, b)
    expect([seen, Mesh.geometry[a], Mesh.geometry[b]]).toEqual([['geometry', 'geometry'], null, null])
  })
})

describe('relations', () => {
  test('links that have come and gone leave nothing in bitECS', () => {
    const { world, Mesh, ChildOf } = fresh()
    const sizes = () => {
      const { queries, queriesHashMap, componentMap, entityMasks } = world[$internal]
      return [queries.size, queriesHashMap.size, componentMap.size, Object.keys(entityMasks).length]
    }
    const wave = (count) => {
      const enemies = Array.from({ length: count }, () => addEntity(world, Mesh))
      for (const enemy of enemies) addEntity(world, Mesh, ChildOf(enemy))
      for (const enemy of enemies) expect(query(world, [ChildOf(enemy), Mesh])).toHaveLength(1)
      for (const enemy of enemies) removeEntity(world, enemy)
    }
    wave(1)
    const before = sizes()
    wave(200)
    expect([getAllEntities(world), sizes()]).toEqual([[], before])
  })

  test('after any edits, a world answers as one does that bitECS runs alone', () => {
    const edit = fc.record({ kind: fc.nat(7), a: fc.nat(), b: fc.nat() })
    const property = fc.property(fc.array(edit, { minLength: 40, maxLength: 90 }), (edits) => {
      const ours = fresh()
      const alone = { world: createWorld(), ChildOf: createRelation({ exclusive: true, autoRemoveSubject: true }) }
      const answers = [ours, alone].map(({ world, ChildOf }) => {
        const [Likes, Tag] = [createRelation(), {}]
        const parentOf = (e) => getRelationTargets(world, e, ChildOf)[0]
        const descends = (e, from) => e !== undefined && (e === from || descends(parentOf(e), from))
        const sorted = (terms) => [...query(world, terms)].sort()
        // Ids are reused in the order of removal, which is not promised. So entities go by the order of their making.
        const made = []
        const name = (e) => made.lastIndexOf(e)
        return edits.map(({ kind, a, b }) => {
          const live = [...getAllEntities(world)]
          const [e, other] = [live[a % live.length], live[b % live.length]]
          if (kind < 3 || !e) made.push(addEntity(world, Tag))
          else if (kind < 5 && !descends(other, e)) addComponent(world, e, ChildOf(other))
          else if (kind === 5 && parentOf(e)) removeComponent(world, e, ChildOf(parentOf(e)))
          else if (kind === 6) removeEntity(world, e)
          else if (kind === 7 && e !== other && !parentOf(e) && !parentOf(other)) addComponent(world, e, Likes(other))
          const asked = !entityExists(world, other)
            ? []
            : [[ChildOf(other)], b % 5 ? [Tag] : [Tag, Not(ChildOf(other))]]
          return [
            getAllEntities(world).map((id) => [
              name(id),
              name(parentOf(id)),
              hasComponent(world, id, ChildOf(Wildcard)),
            ]),
            asked.map((terms) => sorted(terms).map(name).sort()),
          ]
        })
      })
      expect(answers[0]).toEqual(answers[1])
    })
    fc.assert(property, { seed: 4, numRuns: 60 })
  })

  test("bitECS's queries in the order of the hierarchy work", () => {
    const { world, Transform, ChildOf } = fresh()
    const [leaf, middle, root] = [0, 1, 2].map(() => addEntity(world, Transform))
    addComponent(world, leaf, ChildOf(middle))
    addComponent(world, middle, ChildOf(root))
    expect([...query(world, [Transform, Hierarchy(ChildOf)])]).toEqual([root, middle, leaf])
  })
})

test.each([
  ['parts', 1],
  ['ChildOf', 0],
  ['parts and ChildOf by turns', 0.5],
])('a hierarchy of %s as deep as the limit is removed with its root', (_, share) => {
  const { world, Model, Part, ChildOf } = fresh()
  const root = addEntity(world, Model)
  for (let depth = 1, parent = root; depth < LIMITS.hierarchyDepth; depth++) {
    const isPart = (depth % 2) / 2 < share
    parent = addEntity(
      world,
      set(Part, { parent: isPart ? parent : 0, model: root }),
      ...(isPart ? [] : [ChildOf(parent)]),
    )
  }
  removeEntity(world, root)
  expect(getAllEntities(world)).toEqual([])
})

describe('high ids', () => {
  const cells = (component) => Object.values<unknown[]>(component).reduce((sum, c) => sum + Object.keys(c).length, 0)

  test('a late camera fills no cell for the ids below it', () => {
    const { world, tables, Camera, Transform } = fresh()
    for (let i = 0; i < 5000; i++) addEntity(world)
    const camera = addEntity(world, set(Camera, { far: 50 }))
    expect([cells(Camera), cells(Transform)]).toEqual([Object.keys(Camera).length, 10])
    expect([tables.Camera.has(camera), tables.Camera.has(7), Camera.far[camera]]).toEqual([true, false, 50])
  })

  test('a table that fills up closes its holes, and keeps its values', () => {
    const { world, Transform } = fresh()
    for (let i = 0; i < 5000; i++) addEntity(world)
    const entities = Array.from({ length: 300 }, (_, i) => addEntity(world, set(Transform, { position: [i, 0, 0] })))
    expect(cells(Transform)).toBe(10 * Transform.x.length)
    expect(entities.map((e) => Transform.x[e])).toEqual(entities.map((_, i) => i))
  })
})

test('each reader of a journal gets each noted entity once, however far behind it is', () => {
  const burst = fc.record({ length: fc.constantFrom(0, 3, 50, 4096, 4097), first: fc.nat(99), reader: fc.nat(1) })
  const property = fc.property(fc.array(burst, { maxLength: 8 }), (bursts) => {
    const journal = new Journal()
    const readers = [0, 1].map(() => ({ reader: new JournalReader(journal), owed: new Set() }))
    for (const { length, first, reader: which } of bursts) {
      for (let i = 0; i < length; i++) {
        const entity = i === 0 ? 500 + first : (first + 7 * i) % 40
        journal.note(entity)
        for (const { owed } of readers) owed.add(entity)
      }
      const { reader, owed } = readers[which]
      const count = reader.read()
      expect(reader.entities.slice(0, count).sort()).toEqual([...owed].sort())
      owed.clear()
    }
  })
  fc.assert(property, { seed: 5, numRuns: 60 })
})
