// Attachments, copies and the direct path are derived from what systems declare, so the declarations must be true.
import { addComponent, addEntity, createWorld, set } from 'bitecs'
import { box, colorPlusDepth, componentsOf, quilt, standardMaterial } from 'relievo'
import { expect, test } from 'vitest'
import { FrameBasics } from '../../src/frame/frame.ts'
import { frameSystems } from '../../src/passes.ts'
import { Host } from '../../src/runtime/host.ts'
import { checkOrder } from '../../src/runtime/schedule.ts'
import { ViewSurface } from '../../src/view/view-surface.ts'
import { addFullScene } from '../support/full-scene.ts'

/** Any of these declarations allows the access. */
const ALLOWED_BY = {
  surface: ['surface', 'color', 'depth'],
  batches: ['batches', 'instances'],
  poses: ['poses', 'instances'],
  tints: ['tints', 'instances'],
  index: ['index', 'instances'],
}

/** Draws a world through `systems`, calling `script` to change it, and returns the accesses that were not declared. */
async function undeclared(systems, script) {
  const found = new Set()
  const ran = new Set()
  let current = null
  const as = (system, body) => {
    const outer = current
    current = system
    try {
      return body()
    } finally {
      current = outer
    }
  }
  function note(resource, verb) {
    if (!current) return
    const declared = verb === 'writes' ? current.writes : [...current.reads, ...current.writes]
    if ((ALLOWED_BY[resource] ?? [resource]).some((name) => declared.includes(name))) return
    found.add(`${current.stage} system ${systems.indexOf(current)} '${current.name}' ${verb} ${resource}`)
  }
  const watched = systems.map((system) =>
    Object.assign(Object.create(system), {
      active: (context) => as(system, () => system.active?.(context) ?? true),
      setup(context) {
        const made = system.setup(context)
        return (frame) => (ran.add(system), as(system, () => (made.run ?? made)(frame)))
      },
    }),
  )

  const world = createWorld()
  const problems = []
  const options = { size: [48, 32], maxPixelRatio: 1, memoryBudget: Infinity, onError: (p) => problems.push(p) }
  const host = new Host(world, document.createElement('canvas'), watched, options)
  const { frame, device } = host.liveLoop('test').context
  const basics = Object.keys(new FrameBasics(device, null))
  for (const name of ['surface', 'backdrop', ...Object.keys(frame)]) {
    if (basics.includes(name) || name === 'createDrawList') continue
    let value = frame[name]
    const get = () => (note(name, 'reads'), value)
    Object.defineProperty(frame, name, {
      get,
      set: (next) => (note(name, 'writes'), (value = next)),
      configurable: true,
    })
  }
  // A source of the translucent list draws on behalf of the system that added it.
  const { translucent } = frame
  for (const method of ['sort', 'draw', 'enclose'])
    translucent[method] = (...args) =>
      as(null, () => Object.getPrototypeOf(translucent)[method].apply(translucent, args))
  const colors = ['color', 'colorTarget'].map((name) => [
    name,
    Object.getOwnPropertyDescriptor(ViewSurface.prototype, name),
  ])
  for (const [name, { get }] of colors) {
    Object.defineProperty(ViewSurface.prototype, name, {
      configurable: true,
      get() {
        if (!current?.writes.includes('surface')) note('color', 'reads')
        return get.call(this)
      },
    })
  }

  const components = componentsOf(world)
  function put(entity, fields) {
    for (const [name, values] of Object.entries(fields)) addComponent(world, entity, set(components[name], values))
    return entity
  }
  try {
    await script({ put, add: (fields) => put(addEntity(world), fields), draw: () => host.ready() })
  } finally {
    for (const [name, descriptor] of colors) Object.defineProperty(ViewSurface.prototype, name, descriptor)
    host.dispose()
  }
  expect(problems.filter(({ severity }) => severity === 'error').map(({ message }) => message)).toEqual([])
  return { found: [...found], idle: systems.filter((system) => !ran.has(system)) }
}

test('every system declares what it touches, and reads only what an earlier one writes', async () => {
  const systems = frameSystems()
  const { found, idle } = await undeclared(systems, async (stage) => {
    const { camera, crate } = addFullScene(stage)
    const geometry = box()
    stage.put(crate, { Tint: { opacity: 0.5 }, Outline: {}, Morph: {} })
    stage.add({ Mesh: { geometry, material: standardMaterial({ transmission: 1, thickness: 0.5 }) } })
    stage.add({ Transform: { position: [1, 1, 1] }, Sprite: { softness: 0.5 } })
    stage.add({ Text: { value: '7' }, ScreenSpace: { camera } })
    stage.add({ Decal: {} })
    stage.put(camera, { Vignette: {}, ColorGrading: {}, LevelOfDetail: {}, AutoExposure: {}, Reflections: {} })
    await stage.draw()
    stage.put(camera, { Camera: { antialias: false }, Multiview: { views: 4, references: 'ends', display: quilt() } })
    await stage.draw()
    stage.put(camera, { Multiview: { display: colorPlusDepth() } })
    await stage.draw()
  })
  expect(found).toEqual([])
  expect(idle.length).toBeLessThan(systems.length / 3)
  expect(() => checkOrder(systems)).not.toThrow()
})

test('an undeclared access is found', async () => {
  const stray = { name: 'stray', stage: 'display', reads: [], writes: [], setup: () => (frame) => frame.surface.color }
  const { found } = await undeclared([...frameSystems(), stray], async (stage) => {
    stage.add({ Camera: { antialias: false } })
    await stage.draw()
  })
  expect(found.filter((text) => text.includes('stray')).map((text) => text.split("' ")[1])).toEqual([
    'reads surface',
    'reads color',
  ])
})
