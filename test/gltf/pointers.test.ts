import { createTexture, playClip } from 'relievo'
import { spawnGltf } from 'relievo/gltf'
import { expect, test } from 'vitest'
import { Pointers } from '../../src/gltf/pointers.ts'
import { near, troupe } from '../systems/animation/troupe.ts'
import { triangle } from './files.ts'

const LIGHT = '/extensions/KHR_lights_punctual/lights/0'
const VISIBLE = '/nodes/1/extensions/KHR_node_visibility/visible'

/** A triangle under a lamp, and a camera. Each channel is `[pointer, value at 0 s, value at 1 s, interpolation]`. */
function scene(...channels) {
  const draft = triangle()
  const primitive = draft.json.meshes[0].primitives[0]
  Object.assign(primitive, { material: 0, targets: [0, 1].map(() => primitive.attributes) })
  draft.node({ name: 'lamp', children: [0], extensions: { KHR_lights_punctual: { light: 0 } } })
  draft.node({ name: 'eye', camera: 0 })
  return draft.with({
    extensionsUsed: ['KHR_lights_punctual', 'KHR_materials_emissive_strength', 'KHR_materials_clearcoat'],
    extensionsRequired: ['KHR_animation_pointer'],
    extensions: { KHR_lights_punctual: { lights: [{ type: 'spot', intensity: 5, spot: {} }] } },
    cameras: [{ type: 'orthographic', orthographic: { xmag: 1, ymag: 1, znear: 0, zfar: 9 } }],
    materials: [
      { emissiveFactor: [1, 0.5, 0], extensions: { KHR_materials_emissive_strength: { emissiveStrength: 2 } } },
    ],
    animations: [
      {
        name: 'x',
        channels: channels.map(([pointer], sampler) => ({
          sampler,
          target: { path: 'pointer', extensions: { KHR_animation_pointer: { pointer } } },
        })),
        samplers: channels.map(([, from, to, interpolation]) => ({
          input: draft.accessor('SCALAR', [0, 1]),
          output: draft.accessor(
            'SCALAR',
            from instanceof Uint8Array ? Uint8Array.of(...from, ...to) : [from, to].flat(),
          ),
          interpolation,
        })),
      },
    ],
  })
}

test('a clip changes nodes, weights, materials, lights and cameras, and they return to rest when it stops', async () => {
  const t = await troupe(
    scene(
      ['/nodes/1/translation', [0, 0, 0], [2, 0, 0]],
      ['/nodes/0/weights/1', 0, 1],
      ['/materials/0/pbrMetallicRoughness/baseColorFactor', [1, 1, 1, 1], [0, 1, 0, 0]],
      ['/materials/0/pbrMetallicRoughness/roughnessFactor', 0, 0.5],
      ['/materials/0/extensions/KHR_materials_clearcoat/clearcoatFactor', 0, 1],
      ['/materials/0/extensions/KHR_materials_emissive_strength/emissiveStrength', 0, 8],
      [`${LIGHT}/color`, [1, 1, 1], [0, 0, 1]],
      [`${LIGHT}/range`, 2, 4],
      [`${LIGHT}/spot/outerConeAngle`, 0.2, 0.4],
      ['/cameras/0/orthographic/ymag', 1, 3],
    ),
  )
  const root = spawnGltf(t.world, t.model, { camera: 0 })
  const [mesh, lamp, eye] = t.Model.entities[root]
  const [material] = t.model.materials
  const state = () => [
    t.Transform.x[lamp],
    ...t.Morph.weights[mesh],
    ...material.baseColor,
    material.roughness,
    material.clearcoat,
    ...material.emissive,
    ...t.SpotLight.color[lamp],
    t.SpotLight.outerAngle[lamp],
    t.Camera.height[eye],
  ]
  const rest = state()
  playClip(t.world, root, 'x')
  t.step(0.5)
  expect(state()).toEqual(near([1, 0, 0.5, 0.5, 1, 0.5, 0.5, 0.25, 0.5, 4, 2, 0, 0.5, 0.5, 1, 0.3, 4]))
  expect([t.SpotLight.range[lamp], t.SpotLight.color[t.find('lamp')]]).toEqual([3, [1, 1, 1]])
  playClip(t.world, root, null)
  t.step(1)
  expect([state(), t.problems]).toEqual([near(rest), []])
})

test('a clip hides a node with all below it, and its light stays dark though that is animated too', async () => {
  const t = await troupe(scene([VISIBLE, Uint8Array.of(1), [0], 'STEP'], [`${LIGHT}/intensity`, 2, 4]))
  const playing = playClip(t.world, t.root, 'x', { loop: false })
  const state = () => [t.Mesh.visible[t.find('tri')], t.SpotLight.intensity[t.find('lamp')]]
  t.step(0.5)
  expect(state()).toEqual([true, 3])
  t.step(1)
  expect(state()).toEqual([false, 0])
  playing.time = 0
  t.step(0)
  expect(state()).toEqual([true, 2])
})

test("a pointer moves a texture's transform", async () => {
  const { nodes, materials } = await scene().load()
  const texture = (materials[0].normalTexture = createTexture({ width: 1, height: 1, data: new Uint8Array(4) }))
  const pointers = new Pointers({ json: {}, nodes, materials })
  for (const part of ['offset', 'rotation']) {
    const index = pointers.indexOf(`/materials/0/normalTexture/extensions/KHR_texture_transform/${part}`)
    pointers.properties[index].write(null, [], Float64Array.of(9, -1, 2), 1)
  }
  expect([texture.offset, texture.rotation]).toEqual([[-1, 2], -1])
})

test('a pointer to nothing is a warning, and one with the wrong number of values an error', async () => {
  const strays = [
    '/materials/7/emissiveFactor',
    '/nodes/9/scale',
    '/materials/0/name',
    '/materials/0/__proto__',
    '/asset',
  ]
  const warnings = []
  const model = await scene(...strays.map((pointer) => [pointer, 0, 1])).load({
    onWarning: (text) => warnings.push(text),
  })
  expect([model.clips[0].tracks, warnings]).toEqual([[], strays.map((pointer) => expect.stringContaining(pointer))])
  await expect(scene([`${LIGHT}/color`, 0, 1]).load()).rejects.toThrow('needs 6 numbers for its keys, and has 2')
})
