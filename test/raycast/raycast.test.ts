import { addComponent, addEntity, createWorld, getAllEntities, getRelationTargets, hasComponent, query } from 'bitecs'
import { removeComponent, removeEntity, resetWorld, set } from 'bitecs'
import fc from 'fast-check'
import { box, componentsOf, createGeometry, plane, raycast, sphere, standardMaterial, torus } from 'relievo'
import { updateGeometry, worldMatrix } from 'relievo'
import { findNode, spawnGltf } from 'relievo/gltf'
import { Matrix4, Ray, Triangle, Vector3 } from 'three'
import { describe, expect, test } from 'vitest'
import { skinnedBar } from '../gltf/files.ts'

const bar = await skinnedBar().load()
const twoSided = standardMaterial({ doubleSided: true })
const FORWARD = [0, 0, -1]

function fresh() {
  const world = createWorld()
  const components = componentsOf(world)
  const add = (geometry, Transform = {}, Mesh = {}) =>
    addEntity(world, set(components.Transform, Transform), set(components.Mesh, { geometry, ...Mesh }))
  return { world, add, ...components }
}

/** Tests every triangle of the world, with three.js's arithmetic. */
function bruteForce(world, origin, direction, layers = -1) {
  const { Mesh } = componentsOf(world)
  const ray = new Ray(new Vector3(...origin), new Vector3(...direction).normalize())
  let nearest = null
  for (const entity of query(world, [Mesh])) {
    const matrix = new Matrix4().fromArray(worldMatrix(world, entity))
    if (!Mesh.visible[entity] || !(Mesh.layers[entity] & layers) || matrix.determinant() === 0) continue
    const { positions, indices } = Mesh.geometry[entity]
    const corner = (i) => new Vector3().fromArray(positions, 3 * indices[i]).applyMatrix4(matrix)
    for (let i = 0; i < indices.length; i += 3) {
      const corners = (matrix.determinant() < 0 ? [0, 2, 1] : [0, 1, 2]).map((k) => corner(i + k))
      const point = ray.intersectTriangle(...corners, !Mesh.material[entity]?.doubleSided, new Vector3())
      const distance = point?.distanceTo(ray.origin)
      if (!point || distance >= nearest?.distance) continue
      const normal = new Triangle(...corners).getNormal(new Vector3())
      normal.multiplyScalar(-Math.sign(normal.dot(ray.direction)))
      nearest = { entity, distance, position: point.toArray(), normal: normal.toArray() }
    }
  }
  return nearest
}

const near = (value) => (Array.isArray(value) ? value.map(near) : expect.closeTo(value, 4))
const like = (hit) =>
  hit && { ...hit, distance: near(hit.distance), position: near(hit.position), normal: near(hit.normal) }

/** Seeded numbers from -1 to 1. None is round, so no ray runs along an edge. */
function randoms(seed) {
  return () => (Math.sin(seed++ * 78.233) * 43758.5453) % 1
}

test('after any edits, a ray hits what testing every triangle finds', () => {
  let hits = 0
  const property = fc.property(fc.array(fc.nat(12), { minLength: 40, maxLength: 60 }), fc.nat(1e5), (edits, seed) => {
    const { world, add, Transform, Mesh, ChildOf, Static } = fresh()
    const shapes = [box(), plane(), sphere({ segments: 6 }), torus({ segments: 6, sides: 4 })]
    const random = randoms(seed)
    const three = (size) => [size * random(), size * random(), size * random()]
    const any = (list) => list[Math.floor(Math.abs(random()) * list.length)]
    const descends = (e, from) =>
      e !== undefined && (e === from || descends(getRelationTargets(world, e, ChildOf)[0], from))
    for (const kind of edits) {
      const [e, other] = [any(getAllEntities(world)), any(getAllEntities(world))]
      const isStatic = e && hasComponent(world, e, Static)
      const place = {
        position: three(3),
        rotation: [...three(1), 0.5],
        scale: three(1).map((v) => v + Math.sign(v) / 2),
      }
      if (kind < 4 || !e) add(any(shapes), place, { material: any([null, twoSided]), layers: any([1, 2, 3]) })
      else if (kind === 4 && !isStatic) Transform[any(['x', 'qy', 'sz'])][e] += random()
      else if (kind === 5) addComponent(world, e, set(Transform, place))
      else if (kind === 6 && !descends(other, e)) addComponent(world, e, ChildOf(other))
      else if (kind === 7) removeEntity(world, e)
      else if (kind === 8 && !isStatic) Mesh.geometry[e] = any(shapes)
      else if (kind === 9) addComponent(world, e, set(Mesh, { geometry: any(shapes), visible: random() > -0.5 }))
      else if (kind === 10) (isStatic ? removeComponent : addComponent)(world, e, Static)
      else if (kind === 11) {
        const shape = any(shapes)
        updateGeometry(shape, { positions: shape.positions.map((v, i) => (i % 3 ? v : 1.3 * v + 0.4)) })
      }
      const target = any(getAllEntities(world))
      const origin = three(6)
      const direction = origin.map((v, i) => (target ? worldMatrix(world, target)[12 + i] : 0) + 0.3 * random() - v)
      const layers = any([-1, -1, 1, 2])
      const hit = raycast(world, origin, direction, { layers })
      expect(hit).toEqual(like(bruteForce(world, origin, direction, layers)))
      if (hit) hits++
    }
  })
  fc.assert(property, { seed: 7, numRuns: 20 })
  expect(hits).toBeGreaterThan(300)
})

test('in a crowd, those that move and come to rest are found where they are', () => {
  const { world, add, Transform } = fresh()
  const geometry = box()
  const crates = Array.from({ length: 600 }, (_, i) =>
    add(geometry, { position: [2 * (i % 30), 2 * Math.floor(i / 30), 0] }),
  )
  for (let i = 0; i < 600; i++) {
    const moved = crates[(37 * i) % 600]
    const [x, y] = [Transform.x[moved], Transform.y[moved]]
    Transform.y[moved] += 100
    expect(raycast(world, [x, y, 5], FORWARD)).toBeNull()
    const earlier = crates[(37 * (i >> 1)) % 600]
    expect(raycast(world, [Transform.x[earlier], Transform.y[earlier], 5], FORWARD)?.entity).toBe(earlier)
  }
  expect(raycast(world, [100, 100, 0], [-1, 0, 0]).entity).toBe(crates[29])
})

test('a hit is exact 100 km out, on a flat mesh, and up to maxDistance', () => {
  const { world, add } = fresh()
  const floor = add(plane(), { position: [1e5, 2, 0] })
  const cast = (options?) => raycast(world, new Float64Array([1e5 + 0.25, 5, 0]), [0, -9, 0], options)
  expect(cast()).toEqual({ entity: floor, distance: 3, position: [1e5 + 0.25, 2, 0], normal: [0, 1, 0] })
  expect([cast({ maxDistance: 3 })?.entity, cast({ maxDistance: 2.99 })]).toEqual([floor, null])
})

test('what is not drawn is not hit', () => {
  const { world, add, Transform, Mesh, ChildOf } = fresh()
  const wall = add(box(), { position: [0, 0, -9] })
  addComponent(world, add(box()), ChildOf(addEntity(world, set(Transform, { scale: 0 }))))
  add(createGeometry({ positions: [-1, 0, 0, 1, 0, 0], mode: 'lines' }))
  add(null)
  Transform.qx[add(box())] = NaN
  Mesh.geometry[add(box())] = 'crate'
  expect(raycast(world, [0, 0, 5], FORWARD).entity).toBe(wall)
  resetWorld(world)
  expect(raycast(world, [0, 0, 5], FORWARD)).toBeNull()
})

test('without refresh, set and spawns are seen, and writes into columns wait for the next refresh', () => {
  const { world, add, Transform } = fresh()
  const crate = add(box())
  const distance = (refresh) => raycast(world, [0, 0, 5], FORWARD, { refresh }).distance
  expect(distance(false)).toBe(4.5)
  addComponent(world, crate, set(Transform, { position: [0, 0, 1] }))
  expect(distance(false)).toBe(3.5)
  Transform.z[crate] = 2
  expect([distance(false), distance(true)]).toEqual([3.5, 2.5])
})

describe('a posed mesh', () => {
  /** A point of the bar by glTF's formulas: flared by its target, then bent about (0, 1). It is exact at the vertices. */
  function corner(side, y, angle, flare) {
    const x = 0.2 * side * (1 + flare * y)
    const bent = [x * Math.cos(angle) - (y - 1) * Math.sin(angle), 1 + x * Math.sin(angle) + (y - 1) * Math.cos(angle)]
    return [x + (y / 2) * (bent[0] - x), y + (y / 2) * (bent[1] - y), 0]
  }

  test('is hit where its joints and weights put it, each copy by its own', () => {
    const { world, Transform, Morph } = fresh()
    const copies = [0, 10].map((x) => ({ x, root: spawnGltf(world, bar), angle: 0, flare: 0 }))
    for (const { x, root } of copies) Transform.x[root] = x
    const random = randoms(1)
    let hits = 0
    for (let i = 0; i < 400; i++) {
      const copy = copies[i % 2]
      const [upper, mesh] = ['upper', 'bar'].map((name) => findNode(world, copy.root, name))
      if (i % 3 === 0) copy.angle = 1.5 * random()
      else Morph.weights[mesh][0] = copy.flare = Math.abs(random())
      ;[Transform.qz[upper], Transform.qw[upper]] = [Math.sin(copy.angle / 2), Math.cos(copy.angle / 2)]

      const truth = fresh()
      const positions = [0, 1, 2].flatMap((y) => [-1, 1].flatMap((side) => corner(side, y, copy.angle, copy.flare)))
      const geometry = createGeometry({ positions, indices: [0, 1, 2, 1, 3, 2, 2, 3, 4, 3, 5, 4] })
      truth.add(geometry, { position: [copy.x, 0, 0] }, { material: twoSided })
      const origin = [copy.x + random(), 1.3 + 0.7 * random(), 3]
      const expected = bruteForce(truth.world, origin, FORWARD)
      expect(raycast(world, origin, FORWARD)).toEqual(like(expected && { ...expected, entity: mesh }))
      if (expected) hits++
    }
    expect(hits).toBeGreaterThan(60)
  })

  test('takes its joints beyond the first four, and loses one that is removed', () => {
    const { world, add, Transform, Skin } = fresh()
    const each = (values) => [...values, ...values, ...values]
    const geometry = createGeometry({
      positions: [-1, -1, 0, 1, -1, 0, 0, 1, 0],
      joints: each([0, 0, 0, 0]),
      weights: each([1, 0, 0, 0]),
      extraJoints: each([1, 0]),
      extraWeights: each([0.25, 0]),
    })
    const joints = [1, 9].map((z) => addEntity(world, set(Transform, { position: [0, 0, z] })))
    const identity = new Matrix4().toArray()
    addComponent(
      world,
      add(geometry),
      set(Skin, { skeleton: { joints, inverseBindMatrices: [...identity, ...identity] } }),
    )
    const z = () => raycast(world, [0, 0, 20], FORWARD).position[2]
    expect(z()).toBeCloseTo(0.75 * 1 + 0.25 * 9, 5)
    removeEntity(world, joints[1])
    addEntity(world, set(Transform, { position: [0, 0, 5] }))
    expect(z()).toBeCloseTo(0.75, 5)
  })
})

test.each([
  [[0, NaN, 0], FORWARD, {}, 'raycast: origin must be 3 finite numbers (got [0, NaN, 0]).'],
  [[0, 0, 0], [0, 0, 0], {}, 'direction must be 3 finite numbers, not all 0'],
  [[0, 0, 0], FORWARD, { maxDistance: -1 }, 'maxDistance must be a number, at least 0 (got -1)'],
  [[0, 0, 0], FORWARD, { far: 1 }, "there is no field 'far'. Use maxDistance, layers, refresh"],
])('bad arguments are refused: %j, %j, %j', (origin, direction, options, message) => {
  expect(() => raycast(createWorld(), origin, direction, options)).toThrow(message)
})
