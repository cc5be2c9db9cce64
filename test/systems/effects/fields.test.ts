import { addComponent, addEntity, createWorld, set } from 'bitecs'
import { componentsOf, debugBox, debugLine, debugLines, debugSphere, emitParticles, particlePresets } from 'relievo'
import { expect, test } from 'vitest'

const world = createWorld()
const components = componentsOf(world)
const add = (name, fields) => {
  const entity = addEntity(world)
  addComponent(world, entity, set(components[name], fields))
  return entity
}

test.each([
  ['Sprite', 'size', [1, -1]],
  ['Sprite', 'frames', [2.5, 1]],
  ['Sprite', 'facing', 'north'],
  ['Sprite', 'texture', 'fire.png'],
  ['Particles', 'rate', NaN],
  ['Particles', 'lifetime', [1, 2, 3]],
  ['Particles', 'size', []],
  ['Particles', 'color', [[1, 1, 1], [1]]],
  ['Text', 'value', 7],
  ['Text', 'outline', 3],
  ['ScreenSpace', 'anchor', 'top'],
  ['Line', 'points', [0, 0, 0, 1]],
  ['Line', 'points', [[0, 0, NaN]]],
  ['Trail', 'width', -1],
])('%s refuses a bad %s', (name, field, value) => {
  expect(() => add(name, { [field]: value })).toThrow(new RegExp(`^${name} on entity \\d+: ${field} must be .*\\(got `))
})

test('every preset is a set of fields', () => {
  for (const preset of Object.values(particlePresets)) {
    expect(components.Particles.rate[add('Particles', preset)]).toBe(preset.rate)
  }
})

test('the functions name the argument that is wrong', () => {
  const origin = [0, 0, 0]
  expect(() => emitParticles(world, add('Sprite', {}), 5)).toThrow(/entity \d+ has no Particles/)
  expect(() => emitParticles(world, add('Particles', {}), -1)).toThrow(/count must be a whole number/)
  expect(() => debugLine(world, origin, [0, NaN, 0])).toThrow('debugLine: to must be 3 finite numbers')
  expect(() => debugBox(world, origin, origin, { colour: origin })).toThrow("debugBox: there is no field 'colour'")
  expect(() => debugSphere(world, origin, -1)).toThrow('debugSphere: radius must be')
  expect(() => debugLines(world, { vertices: [1, 2, 3] })).toThrow('vertices must be a list with 6 numbers')
  expect(() => debugLines(world, { vertices: [...origin, ...origin], colors: [1] })).toThrow('colors must be')
})
