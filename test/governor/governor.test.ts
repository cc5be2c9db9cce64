import { addComponent, addEntity, createWorld, removeEntity, set } from 'bitecs'
import { expect, test } from 'vitest'
import { componentsOf } from '../../src/components/tables.ts'
import { createGovernor } from '../../src/governor/governor.ts'

function game(options = {}) {
  const world = createWorld()
  const { Camera, AmbientOcclusion, Shadow } = componentsOf(world)
  const [camera, sun] = [addEntity(world), addEntity(world)]
  addComponent(world, camera, set(Camera, { renderScale: 2 }))
  addComponent(world, camera, set(AmbientOcclusion, { quality: 'high' }))
  addComponent(world, sun, set(Shadow, { resolution: 2048 }))
  const governor = createGovernor(world, options)
  const settings = () => [
    Camera.renderScale[camera],
    Camera.antialias[camera],
    AmbientOcclusion.quality[camera],
    Shadow.resolution[sun],
  ]
  const struggle = () => {
    for (let i = 0; i < 100; i++) governor.update(1 / (1 + governor.level))
  }
  return { world, camera, Camera, governor, settings, struggle }
}

test('it lowers the settings on slow frames, and reset puts them back', () => {
  const { governor, settings, struggle } = game()
  for (let i = 0; i < 300; i++) governor.update(1 / 60)
  expect(settings()).toEqual([2, true, 'high', 2048])
  struggle()
  expect(governor.level).toBe(7)
  expect(settings()).toEqual([0.8, false, 'low', 512])
  governor.reset()
  expect(governor.level).toBe(0)
  expect(settings()).toEqual([2, true, 'high', 2048])
})

test('minScale and targetFps are obeyed', () => {
  const sharp = game({ minScale: 1 })
  sharp.struggle()
  expect(sharp.settings()).toEqual([2, false, 'low', 512])
  const patient = game({ targetFps: 30 })
  for (let i = 0; i < 60; i++) {
    patient.governor.update(1 / 30)
    expect(patient.governor.level).toBe(0)
  }
})

test('what the game writes meanwhile is the new ceiling', () => {
  const { camera, Camera, governor, struggle } = game()
  struggle()
  Camera.renderScale[camera] = 1
  governor.update(0.125)
  expect(Camera.renderScale[camera]).toBe(0.4)
  governor.reset()
  expect(Camera.renderScale[camera]).toBe(1)
})

test('a reused id does not inherit the old ceiling', () => {
  const { world, camera, Camera, governor, struggle } = game()
  struggle()
  removeEntity(world, camera)
  expect(addEntity(world)).toBe(camera)
  addComponent(world, camera, set(Camera, { renderScale: 0.8, antialias: false }))
  governor.reset()
  expect([Camera.renderScale[camera], Camera.antialias[camera]]).toEqual([0.8, false])
})

test('bad input is named', () => {
  expect(() => game({ targetFps: 0 })).toThrow(/createGovernor: targetFps must be .* above 0 \(got 0\)/)
  expect(() => game().governor.update(NaN)).toThrow(/seconds must be a finite number \(got NaN\)/)
})

test('it lowers global illumination and reflections too', () => {
  const { world, camera, governor, struggle } = game()
  const effects = [componentsOf(world).GlobalIllumination, componentsOf(world).Reflections]
  for (const effect of effects) addComponent(world, camera, effect)
  struggle()
  expect(effects.map(({ quality }) => quality[camera])).toEqual(['low', 'low'])
  governor.reset()
  expect(effects.map(({ quality }) => quality[camera])).toEqual(['medium', 'medium'])
})
