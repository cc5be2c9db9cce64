import {
  addComponent,
  addEntity,
  addPrefab,
  createEntityIndex,
  createWorld,
  getComponent,
  hasComponent,
  IsA,
  removeComponent,
  removeEntity,
  set,
  withVersioning,
} from 'bitecs'
import fc from 'fast-check'
import { box, componentsOf, standardMaterial, worldMatrix } from 'relievo'
import { describe, expect, test } from 'vitest'

function fresh() {
  const world = createWorld()
  return { world, e: addEntity(world), ...componentsOf(world) }
}

describe('stores', () => {
  test('each world has its own', () => {
    const [a, b] = [fresh(), fresh()]
    addComponent(a.world, a.e, set(a.Transform, { position: [1, 2, 3] }))
    addComponent(b.world, b.e, b.Transform)
    expect(a.e).toBe(b.e)
    expect([a.Transform.y[a.e], b.Transform.y[b.e]]).toEqual([2, 0])
    expect(componentsOf(a.world).Transform).toBe(a.Transform)
  })

  test('grow in place, so a column taken early stays good', () => {
    const { world, Transform } = fresh()
    const { x } = Transform
    let last
    for (let i = 0; i < 20_000; i++)
      addComponent(world, (last = addEntity(world)), set(Transform, { position: [i, 0, 0] }))
    expect(x[last]).toBe(19_999)
  })

  test('a reused id, and a component added again, start from the defaults', () => {
    const { world, e, Mesh, Transform, Camera } = fresh()
    addComponent(world, e, set(Mesh, { geometry: box(), visible: false }))
    Transform.sx[e] = 5
    removeEntity(world, e)
    expect(addEntity(world)).toBe(e)
    addComponent(world, e, Mesh)
    expect([Mesh.geometry[e], Mesh.visible[e], Transform.sx[e]]).toEqual([null, true, 1])

    addComponent(world, e, set(Camera, { exposure: 3 }))
    removeComponent(world, e, Camera)
    addComponent(world, e, Camera)
    expect(Camera.exposure[e]).toBe(1)
  })

  test('set changes only the fields given, and keeps no list of the caller', () => {
    const { world, e, SpotLight } = fresh()
    const color = [1, 0, 0]
    addComponent(world, e, set(SpotLight, { color, range: 4 }))
    addComponent(world, e, set(SpotLight, { intensity: 9, range: undefined }))
    color[1] = 1
    expect(getComponent(world, e, SpotLight)).toMatchObject({ color: [1, 0, 0], range: 4, intensity: 9 })
  })

  test.each(['Mesh', 'Camera', 'DirectionalLight', 'SpotLight', 'PointLight'])(
    '%s brings a Transform, and keeps one that is there',
    (name) => {
      const { world, e, Transform, ...components } = fresh()
      addComponent(world, e, components[name])
      expect(hasComponent(world, e, Transform)).toBe(true)
      const placed = addEntity(world, set(Transform, { position: [7, 0, 0] }), components[name])
      expect(Transform.x[placed]).toBe(7)
    },
  )

  test('an instance inherits the fields of a prefab, even one on a reused id', () => {
    const { world, e, Mesh, Transform } = fresh()
    addComponent(world, e, set(Mesh, { layers: 4 }))
    removeEntity(world, e)
    const prefab = addPrefab(world)
    const geometry = box()
    addComponent(world, prefab, set(Mesh, { geometry }))
    addComponent(world, prefab, set(Mesh, { castShadow: false }))
    const instance = addEntity(world, IsA(prefab))
    expect([Mesh.geometry[instance], Mesh.castShadow[instance], Mesh.layers[instance]]).toEqual([geometry, false, 1])
    expect(hasComponent(world, instance, Transform)).toBe(true)
  })
})

describe('refusals', () => {
  test.each([
    ['Camera', { near: 0 }, 'Camera on entity 1: near must be above 0 for a perspective projection (got 0).'],
    ['Camera', { far: 0.01 }, 'far must be above near, which is 0.1 (got 0.01)'],
    ['Camera', { fovY: 60 }, 'fovY must be a finite number, above 0 and below 3.1416 (got 60)'],
    ['Camera', { toneMapping: 'filmic' }, "toneMapping must be one of 'neutral', 'aces', 'agx', 'none' (got 'filmic')"],
    ['Camera', { fov: 1 }, "there is no field 'fov'. Use projection, fovY"],
    ['Transform', { position: [0, NaN, 0] }, 'position must be 3 finite numbers (got [0, NaN, 0])'],
    ['Transform', { rotation: [0, 0, 0, 0] }, 'rotation must be a quaternion'],
    ['Transform', { scale: [1, NaN, 1] }, 'scale must be 1 or 3 finite numbers'],
    [
      'Mesh',
      { geometry: box },
      'geometry must be a geometry, from createGeometry or a shape such as box() (got a function)',
    ],
    ['Environment', { map: Promise.resolve() }, 'a promise, which needs an await'],
    ['PointLight', { color: '#fff' }, "color must be linear [r, g, b], none negative (got '#fff')"],
    ['SpotLight', { innerAngle: 1, outerAngle: 0.5 }, 'innerAngle must be at most outerAngle'],
    ['Fog', 3, 'expected an object of fields (got 3)'],
  ])('%s refuses %o', (name, fields, message) => {
    const { world, e, ...components } = fresh()
    expect(() => addComponent(world, e, set(components[name], fields))).toThrow(message)
  })

  test('a refused set writes none of its fields', () => {
    const { world, e, Camera } = fresh()
    addComponent(world, e, set(Camera, { exposure: 2 }))
    expect(() => addComponent(world, e, set(Camera, { exposure: 5, near: -1 }))).toThrow('near')
    expect([Camera.exposure[e], Camera.near[e]]).toEqual([2, 0.1])
  })

  test('any value is either taken or refused by name', () => {
    const { world, e, ...components } = fresh()
    const names = ['Mesh', 'Camera', 'SpotLight', 'Environment', 'Bloom', 'Fog', 'Shadow', 'AmbientOcclusion']
    const fields = names.flatMap((name) => Object.keys(components[name]).map((field) => [name, field]))
    const property = fc.property(fc.constantFrom(...fields), fc.anything(), ([name, field], value) => {
      try {
        addComponent(world, e, set(components[name], { [field]: value }))
        if (value !== undefined) expect(components[name][field][e]).toEqual(value)
      } catch (error) {
        expect(error.message).toMatch(new RegExp(`^${name} on entity ${e}: \\w+ must`))
      }
    })
    fc.assert(property, { seed: 1, numRuns: 1500 })
  })

  test('a versioned world, and what is no world', () => {
    expect(() => componentsOf(createWorld(createEntityIndex(withVersioning())))).toThrow(/withVersioning.*16777217/)
    expect(() => componentsOf({})).toThrow('createWorld')
    expect(() => componentsOf(undefined)).toThrow('createWorld')
  })

  test('a material with a bad field', () => {
    expect(() => standardMaterial({ roughness: 2 })).toThrow(
      'standardMaterial: roughness must be a finite number, at least 0 and at most 1 (got 2).',
    )
    expect(standardMaterial({ ...standardMaterial({ metallic: 1 }), roughness: 0 })).toMatchObject({
      metallic: 1,
      roughness: 0,
    })
  })
})

test('lookAt points −Z at the target and keeps the horizon level', () => {
  const point = fc.tuple(...[0, 1, 2].map(() => fc.integer({ min: -3, max: 3 })))
  const { world, e, Transform } = fresh()
  const property = fc.property(point, point, (position, lookAt) => {
    const distance = Math.hypot(...lookAt.map((v, i) => v - position[i]))
    fc.pre(distance > 0)
    addComponent(world, e, set(Transform, { position, lookAt }))
    const m = worldMatrix(world, e)
    for (let i = 0; i < 3; i++) expect(m[12 + i] - distance * m[8 + i]).toBeCloseTo(lookAt[i], 6)
    expect(m[1]).toBeCloseTo(0, 6)
    expect(m[5]).toBeGreaterThan(-1e-9)
  })
  fc.assert(property, { seed: 2, numRuns: 300 })
})
