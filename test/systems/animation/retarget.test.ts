import { playClip, worldMatrix } from 'relievo'
import { expect, test } from 'vitest'
import { Draft } from '../../gltf/files.ts'
import { about, near, troupe } from './troupe.ts'

/** Hips 1 m up and a head 0.5 m above them. The clip takes the hips 1 m along Z and turns them a quarter about it. */
function rig({
  name = (joint) => `rig:${joint}`,
  unit = 1,
  wrapper = unit,
  zUp = false,
  prop = 'Prop',
  tail = false,
} = {}) {
  const draft = new Draft()
  const place = (y, z) => (zUp ? [0, -z / unit, y / unit] : [0, y / unit, z / unit])
  const upright = about(0, zUp ? Math.PI / 2 : 0)
  const half = Math.SQRT1_2
  const armature = { scale: [wrapper, wrapper, wrapper], rotation: about(0, zUp ? -Math.PI / 2 : 0) }
  draft.node({ name: prop })
  draft.node({ name: 'Armature', ...armature, children: [2] })
  draft.node({ name: name('Hips'), translation: place(1, 0), rotation: upright, children: [3] })
  draft.node({ name: name('Head'), translation: [0, 0.5 / unit, 0] })
  draft.node({ name: tail ? name('Tail') : 'Other' })
  const attributes = {
    JOINTS_0: draft.accessor('VEC4', new Uint8Array(12)),
    WEIGHTS_0: draft.accessor('VEC4', [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0]),
  }
  draft.node({ mesh: draft.mesh(draft.primitive(undefined, { attributes })), skin: 0 })
  return draft
    .with({ skins: [{ joints: [2, 3] }] })
    .animation(
      'lean',
      [1, 'scale', [0], armature.scale],
      [1, 'rotation', [0], armature.rotation],
      [2, 'translation', [0, 1], [...place(1, 0), ...place(1, 1)]],
      [2, 'rotation', [0, 1], [...upright, ...(zUp ? [0.5, -0.5, 0.5, 0.5] : [0, 0, half, half])]],
      [3, 'translation', [0], [0, 0.5 / unit, 0]],
      ...(tail ? [[4, 'scale', [0], [2, 2, 2]]] : []),
    )
}

async function borrow(body, moves) {
  const t = await troupe(rig(body))
  playClip(t.world, t.root, (await rig(moves).load()).clips[0], { loop: false })
  t.step(1)
  return { ...t, head: worldMatrix(t.world, t.Model.entities[t.root][3]).slice(12, 15) }
}

test.each([
  ['nothing', {}, {}],
  ['a numbered namespace', { name: (joint) => `mixamorig1:${joint}` }, { name: (joint) => `mixamorig:${joint}` }],
  ['a namespace without its colon', { name: (joint) => `mixamorig${joint}` }, { name: (joint) => joint.toLowerCase() }],
  ['a first word', { name: (joint) => `Bip01 ${joint}` }, { name: (joint) => `Bip002_${joint}` }],
  ['numbered joints', { name: (joint) => `rig:${joint}_01` }, {}],
  ['centimetres under a scaled armature', {}, { unit: 0.01 }],
  ['centimetres with no scale', {}, { unit: 0.01, wrapper: 1 }],
  ['inches', { unit: 0.0254 }, {}],
  ['the up axis', { zUp: true, unit: 0.01 }, {}],
  ['the up axis, the other way', {}, { zUp: true }],
  ['a prop that is named as a joint is', { prop: 'rig:Hips' }, { prop: 'rig:Hips' }],
  ['that prop in one export only', { prop: 'rig:Hips' }, { name: (joint) => joint }],
])('a borrowed clip plays right where the exports differ in %s', async (_, body, moves) => {
  const { head, problems } = await borrow(body, moves)
  expect([head, problems]).toEqual([near([-0.5, 1, 1]), []])
})

test('an armature that the artist has scaled up is no change of unit', async () => {
  expect((await borrow({ wrapper: 1.5 }, {})).head).toEqual(near([-0.75, 1.5, 1.5]))
})

test('a track that matches nothing is reported, and the others play', async () => {
  const { head, problems } = await borrow({}, { tail: true })
  expect([head, problems]).toEqual([near([-0.5, 1, 1]), [expect.stringContaining("'rig:Tail' match nothing here")]])
})
