import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { comfortableRange, comfortableViewCone, perceivedDepth } from '../../../src/assets/multiview/comfort.ts'

const between = (min: number, max: number) => fc.double({ min, max, noNaN: true })

describe('perceivedDepth', () => {
  it('finds the point whose two images are that far apart', () => {
    fc.assert(
      fc.property(between(0.4, 4), between(-0.3, 20), (viewingDistance, depth) => {
        const imageFor = (eye: number) => eye + (0.2 - eye) * (viewingDistance / (viewingDistance + depth))
        const parallax = imageFor(0.03) - imageFor(-0.03)
        expect(perceivedDepth({ parallax, viewingDistance, eyeDistance: 0.06 })).toBeCloseTo(depth, 6)
      }),
      { seed: 1 },
    )
  })

  it('is infinite where the eyes would diverge', () => {
    expect(perceivedDepth({ parallax: 0.07 })).toBe(Infinity)
  })

  it('names what is missing or senseless', () => {
    expect(() => perceivedDepth({} as never)).toThrow('parallax is missing')
    expect(() => perceivedDepth({ parallax: 0, viewingDistance: 0 })).toThrow(/viewingDistance must be .* above 0/)
  })
})

describe('comfortableViewCone', () => {
  it('puts a stereo pair where the eyes would be, scaled to the scene', () => {
    const cone = comfortableViewCone({ views: 2, viewingDistance: 2, eyeDistance: 0.06, strength: 0.5 })
    expect(2 * 10 * Math.tan(cone / 2)).toBeCloseTo((0.5 * 0.06 * 10) / 2, 12)
  })

  it('gives the eyes the same pair however many views lie between them', () => {
    expect(comfortableViewCone({ views: 7, viewsBetweenEyes: 6 })).toBeCloseTo(comfortableViewCone({ views: 2 }), 12)
  })
})

describe('comfortableRange', () => {
  const rig = { views: 2, viewCone: 0.2, focusDistance: 4, fovY: 0.7, screenHeight: 0.4, viewingDistance: 1 }

  it('ends where the parallax on the screen turns the eyes by the limit', () => {
    const camera = 4 * Math.tan(0.1)
    const scale = 0.4 / (2 * 4 * Math.tan(0.35))
    const onScreen = (eye: number, distance: number) => scale * (eye - (eye * 4) / distance)
    const vergence = (distance: number) => onScreen(camera, distance) - onScreen(-camera, distance)
    const { near, far } = comfortableRange({ ...rig, maxVergence: 0.02 })
    expect(vergence(near)).toBeCloseTo(-0.02, 9)
    expect(vergence(far)).toBeCloseTo(0.02, 9)
  })

  it('has no ends for a flat picture', () => {
    expect(comfortableRange({ ...rig, viewCone: 0 })).toEqual({ near: 0, far: Infinity })
  })
})
