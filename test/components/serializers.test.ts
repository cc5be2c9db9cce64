import { addComponent, addEntity, createWorld, getAllEntities, getRelationTargets, removeEntity, set } from 'bitecs'
import { getComponent, observe, onAdd, query } from 'bitecs'
import {
  createObserverDeserializer,
  createObserverSerializer,
  createSnapshotDeserializer,
  createSnapshotSerializer,
  createSoADeserializer,
  createSoASerializer,
} from 'bitecs/serialization'
import fc from 'fast-check'
import { box, componentsOf, worldMatrix } from 'relievo'
import { describe, expect, test } from 'vitest'
import { tablesOf } from '../../src/components/tables.ts'
import { NAMES, samplesOf } from './samples.ts'

const buffer = new ArrayBuffer(1 << 16)

/** Two worlds whose ids differ. */
function peers() {
  const [from, to] = [createWorld(), createWorld()]
  for (let i = 0; i < 7; i++) addEntity(to)
  return { from, to, A: componentsOf(from), B: componentsOf(to) }
}

/** Each gives a function that sends the entity's fields, and returns its id on the other side. */
const TRANSPORTS = {
  snapshot(from, to, sent, received) {
    const write = createSnapshotSerializer(from, sent, buffer)
    const read = createSnapshotDeserializer(to, received)
    return (entity) => read(write()).get(entity)
  },
  observer: (from, to, sent, received, options = {}) => {
    const Networked = {}
    const events = createObserverSerializer(from, Networked, sent, { buffer })
    const apply = createObserverDeserializer(to, Networked, received)
    const write = createSoASerializer(sent, { buffer, ...options })
    const read = createSoADeserializer(received, options)
    return (entity) => {
      addComponent(from, entity, Networked)
      const ids = apply(events())
      read(write([entity]), ids)
      return ids.get(entity)
    }
  },
  diff: (from, to, sent, received) => TRANSPORTS.observer(from, to, sent, received, { diff: true }),
}

describe.each(Object.keys(TRANSPORTS))('the %s serializer', (transport) => {
  test.each(NAMES)('carries every field of %s, and leaves its assets alone', (name) => {
    const { from, to, A, B } = peers()
    const entity = addEntity(from, A[name])
    const send = TRANSPORTS[transport](from, to, [A[name]], [B[name]])
    const copy = send(entity)
    expect(tablesOf(to)[name].fault(copy)).toBeUndefined()
    for (const { field, value, isAsset } of samplesOf(name)) {
      const before = A[name][field][entity]
      A[name][field][entity] = value
      send(entity)
      expect([field, B[name][field][copy]]).toEqual([field, isAsset ? null : value])
      A[name][field][entity] = before
      if (isAsset) B[name][field][copy] = value
      send(entity)
      expect([field, B[name][field][copy]]).toEqual([field, isAsset ? value : before])
    }
  })
})

test('the samples reach every field that is plain data', () => {
  const missed = NAMES.flatMap((name) => {
    const { schema } = tablesOf(createWorld())[name].definition
    const sampled = samplesOf(name).map(({ field }) => field)
    return Object.keys(schema)
      .filter((field) => schema[field].initial !== null && !schema[field].holds && !sampled.includes(field))
      .map((field) => `${name}.${field}`)
  })
  expect(missed.filter((field) => !field.startsWith('Part.'))).toEqual([])
})

test('a diff of what has not changed is empty', () => {
  const { from, A } = peers()
  const components = NAMES.map((name) => A[name])
  const entity = addEntity(from, ...components)
  const write = createSoASerializer(components, { buffer, diff: true })
  expect(write([entity]).byteLength).toBeGreaterThan(0)
  expect(write([entity]).byteLength).toBe(0)
})

test("a clip's name travels, and a clip does not", () => {
  const { from, to, A, B } = peers()
  const entity = addEntity(from, set(A.Animator, { clip: 'Run' }))
  const send = TRANSPORTS.snapshot(from, to, [A.Animator], [B.Animator])
  const copy = send(entity)
  A.Animator.clip[entity] = { kind: 'clip', name: 'Borrowed', duration: 1, tracks: [], nodes: [] }
  send(entity)
  expect(B.Animator.clip[copy]).toBe('Run')
})

test('a snapshot of a whole world keeps its hierarchy, whichever entities have which components', () => {
  const { from, to, A, B } = peers()
  const parent = addEntity(from, set(A.Transform, { position: [1, 2, 3] }), set(A.Mesh, { geometry: box() }))
  const child = addEntity(from, set(A.PointLight, { color: [1, 0, 0] }), A.ChildOf(parent))
  addEntity(from)
  const all = (C) => [...NAMES.map((name) => C[name]), C.ChildOf]
  const ids = createSnapshotDeserializer(to, all(B))(createSnapshotSerializer(from, all(A), buffer)())
  expect(getRelationTargets(to, ids.get(child), B.ChildOf)).toEqual([ids.get(parent)])
  expect(worldMatrix(to, ids.get(child)).slice(12)).toEqual([1, 2, 3, 1])
  for (const table of Object.values(tablesOf(to)))
    for (const e of table.entities) expect(table.fault(e)).toBeUndefined()
  removeEntity(to, ids.get(parent))
  expect(getAllEntities(to)).toHaveLength(8)
})

test('a column that was taken before there was a serializer stays good', () => {
  const { from, to, A, B } = peers()
  const [{ color: sent }, { color: received }] = [A.Fog, B.Fog]
  const entity = addEntity(from, A.Fog)
  const send = TRANSPORTS.snapshot(from, to, [A.Fog], [B.Fog])
  sent[entity] = [0, 1, 0]
  expect(received[send(entity)]).toEqual([0, 1, 0])
})

test("a snapshot of Transform in the first release's layout loads", () => {
  // One entity, 9, with component 0; then its id again, and ten big-endian doubles.
  const view = new DataView(new ArrayBuffer(94))
  const values = [1, 2, 3, 0, 0.6, 0, 0.8, 4, 5, 6]
  view.setUint32(0, 1)
  view.setUint32(4, 9)
  view.setUint8(8, 1)
  view.setUint32(10, 9)
  values.forEach((value, i) => view.setFloat64(14 + 8 * i, value))
  const { to, B } = peers()
  const entity = createSnapshotDeserializer(to, [B.Transform])(view.buffer).get(9)
  expect(['x', 'y', 'z', 'qx', 'qy', 'qz', 'qw', 'sx', 'sy', 'sz'].map((name) => B.Transform[name][entity])).toEqual(
    values,
  )
})

test("the manual's way of networking keeps a receiver in step, through reused ids and values of 0", () => {
  const edit = fc.record({ kind: fc.nat(5), a: fc.nat(), v: fc.nat(2) })
  const property = fc.property(fc.array(edit, { minLength: 20, maxLength: 40 }), (edits) => {
    const { from, to, A, B } = peers()
    const Networked = {}
    const [sent, received] = [A, B].map((C) => [C.Transform, C.PointLight])
    const writers = [
      createObserverSerializer(from, Networked, sent, { buffer }),
      createSoASerializer(sent, { buffer }),
      createSoASerializer(sent, { buffer, diff: true, epsilon: 0 }),
    ]
    const readEvents = createObserverDeserializer(to, Networked, received)
    const fresh = new Set()
    for (const component of sent) observe(from, onAdd(Networked, component), (e) => void fresh.add(e))
    for (const { kind, a, v } of edits) {
      const e = query(from, [Networked])[a % query(from, [Networked]).length]
      if (kind < 2 || !e) addEntity(from, Networked, set(A.PointLight, { intensity: v }))
      else if (kind === 2) removeEntity(from, e)
      else if (kind === 3) A.Transform.x[e] += 1e-6
      else addComponent(from, e, set(A.PointLight, { color: [v, 0, 1] }))
      if (a % 3 === 0) continue
      const entities = [...query(from, [Networked])]
      const ids = readEvents(writers[0]())
      createSoADeserializer(received)(writers[1](entities.filter((id) => fresh.has(id))), ids)
      createSoADeserializer(received, { diff: true })(writers[2](entities), ids)
      fresh.clear()
      expect(entities.map((id) => received.map((component) => getComponent(to, ids.get(id), component)))).toEqual(
        entities.map((id) => sent.map((component) => getComponent(from, id, component))),
      )
    }
  })
  fc.assert(property, { seed: 8, numRuns: 25 })
})
