import { expect, it } from 'vitest'
import { middlebury } from '../../../bench/multiview/middlebury.ts'
import { savePicture } from '../../support/pictures.ts'

it.each(['cones', 'teddy'])('makes the right photograph of %s from the left one and its disparity', async (name) => {
  const { made, seenShare, psnr, unwarpedPsnr } = await middlebury(name)
  await savePicture(`multiview-${name}`, made)
  expect(seenShare).toBeGreaterThan(0.8)
  expect(psnr).toBeGreaterThanOrEqual(27)
  expect(unwarpedPsnr, 'control').toBeLessThan(16)
})
