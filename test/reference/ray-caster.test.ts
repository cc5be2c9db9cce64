import { addComponent, addEntity, createWorld, set } from 'bitecs'
import { expect, test } from 'vitest'
import { componentsOf, createTexture, plane, sphere, standardMaterial } from '../../src/index.ts'
import { RayCaster } from './ray-caster.ts'

function stage(x = 0) {
  const world = createWorld()
  const { Transform, Mesh, Camera } = componentsOf(world)
  const add = (component, fields, place) => {
    const entity = addEntity(world)
    addComponent(world, entity, set(component, fields))
    addComponent(world, entity, set(Transform, place))
    return entity
  }
  const camera = (fields) => add(Camera, fields, { position: [x, 0, 5] })
  return { world, camera, mesh: (fields, place = {}) => add(Mesh, fields, place) }
}

const near = (values) => values.map((value) => expect.closeTo(value, 1.7))

test.each([
  [0, 1],
  [100_000, -1],
])('a sphere at x = %d with a scale of %d is hit where its equation says', (x, sx) => {
  const { world, mesh, camera } = stage(x)
  const ball = mesh({ geometry: sphere({ radius: 1 }) }, { position: [x, 0, 0], scale: [sx, 1, 1] })
  const hits = new RayCaster(world).view(camera({ projection: 'orthographic', height: 2 }), 2, 2)
  const topLeft = [-0.5, 0.5, Math.SQRT1_2]
  expect(hits[0]).toMatchObject({ entity: ball, frontFacing: true, smoothNormal: near(topLeft) })
  expect(hits[0].position).toEqual(near([x - 0.5, 0.5, Math.SQRT1_2]))
})

test('a perspective camera sees a sphere over the share of the picture that its angle gives', () => {
  const { world, mesh, camera } = stage()
  mesh({ geometry: sphere({ radius: 3 }) })
  const hits = new RayCaster(world).view(camera({ fovY: Math.PI / 2 }), 80, 40)
  expect(hits.filter(Boolean).length / hits.length).toBeCloseTo((Math.PI * 0.75 ** 2) / 8, 2)
})

test('a sheet blocks from both sides, except where it is cut out, and a camera sees only its front', () => {
  const { world, mesh } = stage()
  const baseColorTexture = createTexture({ width: 2, height: 1, data: Uint8Array.of(0, 0, 0, 0, 0, 0, 0, 255) })
  mesh({ geometry: plane(), material: standardMaterial({ alphaMode: 'mask', baseColorTexture }) })
  const caster = new RayCaster(world)
  expect(caster.blocked([0.3, -1, 0.1], [0, 1, 0])).toBe(true)
  expect(caster.blocked([0.3, -1, 0.1], [0, 1, 0], 0.9)).toBe(false)
  expect(caster.blocked([-0.3, -1, 0.1], [0, 1, 0])).toBe(false)
  expect(caster.cast([0.3, -1, 0.1], [0, 1, 0], { cull: true })).toBeNull()
  expect(caster.cast([0.3, 1, 0.1], [0, -1, 0], { cull: true }).distance).toBeCloseTo(1)
})
