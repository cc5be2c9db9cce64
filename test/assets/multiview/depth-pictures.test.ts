import { describe, expect, it } from 'vitest'
import { depthPictures } from '../../../src/assets/multiview/depth-pictures.ts'
import { createTexture } from '../../../src/assets/texture.ts'

const color = createTexture({ width: 200, height: 1, data: new Uint8Array(800) })

describe('depthPictures', () => {
  it('orders the pictures from left to right, and leaves the list alone', () => {
    const given = [{ color, position: 1 }, { color }, { color, position: 0 }]
    expect(depthPictures(given).pictures.map(({ position }) => position)).toEqual([0, 0.5, 1])
    expect(given[0].position).toBe(1)
  })

  it('takes its default disparity from the width of the colour', () => {
    expect(depthPictures([{ color, depth: color }]).disparity).toEqual([-4, 4])
    expect(depthPictures([{ color }]).disparity).toEqual([-2, 2])
  })

  it.each([
    [() => depthPictures([]), 'pictures must be a list of 1 to 100'],
    [() => depthPictures({ color } as never), 'pictures must be a list'],
    [() => depthPictures([{} as never]), 'picture 0: color is missing'],
    [() => depthPictures([{ color, depth: color.source as never }]), 'depth must be a texture, from createTexture'],
    [() => depthPictures([{ color }, { color }]), 'two pictures have the position 0.5'],
    [() => depthPictures([{ color }], { disparity: [0, NaN] }), 'disparity must be 2 finite numbers'],
    [() => depthPictures([{ color }], { distance: [-1, 4] }), 'neither negative'],
    [() => depthPictures([{ color }], { distance: [9, 1], disparity: [0, 4] }), 'Give one or the other'],
  ])('names the fault: %#', (make, message) => {
    expect(make).toThrow(message)
  })
})
