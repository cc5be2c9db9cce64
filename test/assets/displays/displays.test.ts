import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { layoutInName, quiltFileName } from '../../../src/assets/displays/quilt-picture.ts'
import * as displays from 'relievo'
import { visualJson } from './samples.ts'

const { colorPlusDepth, lenticular, loadCalibration, loadQuilt, lookingGlass, preview, quilt, quiltPicture } = displays
const image = (width: number, height: number) => ({ width, height, data: new Uint8Array(width * height * 4) })

describe('a display', () => {
  it('is plain data', () => {
    for (const display of [quilt(), lenticular(), preview(), lookingGlass(visualJson())]) {
      expect(structuredClone(display)).toEqual(display)
    }
  })

  it('refuses bad options by name', () => {
    expect(() => quilt({ columns: 2.5 })).toThrow('quilt: columns must be a whole number')
    expect(() => quilt({ viewSize: [0, 4] })).toThrow('quilt: viewSize must be [width, height]')
    expect(() => lenticular({ slant: 9.46 })).toThrow(/lenticular: slant must be .* \(got 9.46\)/)
    expect(() => lenticular({ pitch: 4 } as never)).toThrow("there is no field 'pitch'")
    expect(() => colorPlusDepth({ near: 3, far: 2 })).toThrow('far must be above near')
  })

  it.each([
    [1536, 2048, 48],
    [1440, 2560, 66],
    [2560, 1600, 45],
    [3840, 2160, 49],
    [7680, 4320, 72],
  ])('suggests the views of the %i × %i Looking Glass', (screenW, screenH, views) => {
    const { suggested } = lookingGlass(visualJson({ screenW, screenH, viewCone: 45 }))
    expect(suggested).toEqual({ views, viewCone: Math.PI / 4 })
  })
})

describe('a ready-made quilt', () => {
  it('has its layout in its name', () => {
    expect(quiltFileName('car', 8, 6, 0.75)).toBe('car_qs8x6a0.75.png')
    expect(quiltFileName('car_qs5x9a1.6.PNG', 7, 7, 16 / 9)).toBe('car_qs7x7a1.7778.png')
    expect(layoutInName('My Café_QS11x6A0.5625 (2).JPG')).toEqual({ columns: 11, rows: 6, aspect: 0.5625 })
    expect(layoutInName('old_qs4x8.png')).toEqual({ columns: 4, rows: 8, aspect: 0 })
    expect(layoutInName('set_qs4x8/photo.png')).toEqual({})
    const side = fc.integer({ min: 1, max: 100 })
    const property = fc.property(fc.string(), side, side, side, (name, columns, rows, tenths) => {
      const aspect = tenths / 10
      expect(layoutInName(quiltFileName(name, columns, rows, aspect))).toEqual({ columns, rows, aspect })
    })
    fc.assert(property, { seed: 6 })
  })

  it("takes a tile's shape for its aspect, and refuses a grid that cannot be", () => {
    expect(quiltPicture(image(16, 16), { columns: 4, rows: 8 })).toMatchObject({ views: 32, aspect: 2 })
    expect(() => quiltPicture(image(16, 16), { columns: 4 } as never)).toThrow('columns and rows')
    expect(() => quiltPicture(image(16, 16), { columns: 2, rows: 2, views: 5 })).toThrow('views must fit 2 × 2')
    expect(() => quiltPicture(image(2, 2), { columns: 4, rows: 2 })).toThrow('too few for 4 × 2 tiles')
  })

  it('is refused before decoding when its grid is unknown or its size absurd', async () => {
    const header = Buffer.from('89504e470d0a1a0a0000000d49484452000f4240000f4240', 'hex')
    await expect(loadQuilt(new File([header], 'a.png'))).rejects.toThrow("a.png: the quilt's grid is unknown")
    await expect(loadQuilt(new File([header], 'a_qs8x6.png'))).rejects.toThrow('1000000 × 1000000 is over the limit')
  })
})

describe('a Looking Glass with a serial number', () => {
  it.each([
    ['LKG-4K-00000', [3840, 2160], 45],
    ['LKG-J00000', [3840, 2160], 49],
    ['LKG-8K-00000', [7680, 4320], 45],
    ['LKG-L00000', [7680, 4320], 49],
    ['LKG-D00000', [7680, 4320], 72],
    ['LKG-H00000', [2160, 3840], 66],
    ['unknown', [7680, 4320], 72],
  ])('has the quilt that the maker gives %s, also once stored', async (serial, [screenW, screenH], views) => {
    const file = new TextEncoder().encode(JSON.stringify(visualJson({ serial, screenW, screenH })))
    const stored = JSON.parse(JSON.stringify(await loadCalibration(file)))
    expect(lookingGlass(stored).suggested.views).toBe(views)
    expect(lookingGlass(stored, { model: 'portrait' }).suggested.views).toBe(48)
  })
})
