// The controls of the device check: each check must reject the picture of a device that lacks what it checks.
import { expect, test } from 'vitest'
import { CHECKS } from '../../examples/device-check/checks.ts'
import { ALLOWED_SHARE, differenceOf } from '../../examples/device-check/judge.ts'
import { truthOf } from '../../examples/device-check/truth.ts'

const withShapes = (change) => (scene) => ({ shapes: scene.shapes.map((shape) => ({ ...shape, ...change })) })
const unshadowed = ({ lights }) => ({ lights: lights.map((light) => ({ ...light, shadow: undefined })) })

const FAULTS = {
  'Sun shadows': unshadowed,
  'Lamp shadows': unshadowed,
  'Cut-outs': withShapes({ lattice: false }),
  'Far from the origin': unshadowed,
  'Many lights': ({ lights }) => ({ lights: lights.slice(1) }),
  'Sky light': ({ sky }) => ({ sky: sky.toReversed() }),
  'Ambient occlusion': () => ({ occlusion: 0.3 }),
  'Anti-aliasing': () => ({ raysPerSide: 1 }),
  Blending: withShapes({ alpha: 0.5 }),
  'Tone mapping': () => ({ toneMapped: false }),
  'Undefined light': withShapes({ undefinedLight: false }),
  'View synthesis': ({ eye }) => ({ eye: [eye[0] - 0.5, eye[1], eye[2]] }),
}

test.each(CHECKS)('$name passes its truth, and fails a faulty picture', async (check) => {
  const truth = await truthOf(check.scene)
  const faulty = await truthOf({ ...check.scene, ...FAULTS[check.name](check.scene) })
  expect(differenceOf(truth, truth, check).wrongShare).toBe(0)
  expect(differenceOf(faulty, truth, check).wrongShare).toBeGreaterThan(2 * ALLOWED_SHARE)
})
