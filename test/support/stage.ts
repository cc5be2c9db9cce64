import { addComponent, addEntity, createWorld, getAllEntities, removeEntity, set } from 'bitecs'
import { componentsOf, createRenderer } from 'relievo'
import { expect } from 'vitest'

/**
 * A world on a real canvas. Compiles are the dear part of a picture test, so a file makes one stage, and calls
 * `clear` between its tests.
 */
export function createStage({
  size = [96, 96],
  world = createWorld(),
  canvas = document.createElement('canvas'),
} = {}) {
  const components = componentsOf(world)
  const problems = []
  const renderer = createRenderer({ world, canvas, size, onError: (problem) => problems.push(problem) })
  const gl = canvas.getContext('webgl2')

  /** Gives an entity components by name: `put(e, { Transform: { position }, Shadow: {} })`. */
  function put(entity, fields) {
    for (const [name, values] of Object.entries(fields)) addComponent(world, entity, set(components[name], values))
    return entity
  }

  return {
    ...components,
    world,
    canvas,
    renderer,
    gl,
    /** What went to `onError`. */
    problems,
    put,
    /** A new entity with the components that `put` takes. */
    add: (fields = {}) => put(addEntity(world), fields),

    /** The finished picture. It fails on a GL error, and on an error sent to `onError` unless `expectErrors`. */
    async draw({ expectErrors = false } = {}) {
      await renderer.ready()
      const pixels = renderer.readPixels()
      if (!expectErrors)
        expect(problems.filter((p) => p.severity === 'error').map((p) => p.cause?.stack ?? p.message)).toEqual([])
      expect(gl.getError(), 'GL error').toBe(gl.NO_ERROR)
      return pixels
    },

    clear() {
      for (const entity of getAllEntities(world)) removeEntity(world, entity)
      problems.length = 0
    },
  }
}
