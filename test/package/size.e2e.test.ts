import { expect, test } from 'vitest'
import { measure } from '../../bench/size/measure.ts'

test('the core entry holds no decoder and nothing of the optional entry points', async () => {
  const { parts, lazy } = await measure('src/index.ts')
  expect([...parts.keys()]).toContain('regl')
  expect(
    [...parts.keys()].filter((part) => /hdrify|fflate|gltf|draco|meshopt|stats|overlay|measured/.test(part)),
  ).toEqual([])
  expect([...lazy.keys()]).toContain('read-exr')
})
