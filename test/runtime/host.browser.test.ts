// Programs, memory, a game's own systems and captures, over a renderer's life.
import { addEntity, createWorld, getAllEntities, observe, onAdd, removeEntity, set } from 'bitecs'
import {
  box,
  componentsOf,
  createRenderer,
  materialShader,
  renderTexture,
  sphere,
  standardMaterial,
  uniformEnvironment,
  updateGeometry,
} from 'relievo'
import { afterEach, expect, onTestFinished, test } from 'vitest'
import { hostOf } from '../../src/runtime/host.ts'
import { preparedCanvas, wrap } from '../support/gl-spy.ts'
import { pixelAt } from '../support/pictures.ts'
import { createStage } from '../support/stage.ts'

let stage
afterEach(() => stage?.renderer.dispose())

const geometry = box()
const unlit = (baseColor, more) => standardMaterial({ unlit: true, baseColor, ...more })

/** A stage with a camera and a sun, and counts of the calls named. */
function open(...names) {
  const calls = Object.fromEntries(names.map((name) => [name, 0]))
  const canvas = preparedCanvas((gl) =>
    names.forEach((name) => wrap(gl, name, (call, ...args) => (calls[name]++, call(...args)))),
  )
  stage = createStage({ size: [32, 32], canvas })
  stage.add({ Transform: { position: [0, 0, 9] }, DirectionalLight: { intensity: 2 } })
  return { calls, camera: stage.add({ Transform: { position: [0, 0, 3] }, Camera: {} }) }
}

/** The canvas as the player sees it. `readPixels` would wait for the programs. */
function onScreen() {
  const pen = new OffscreenCanvas(32, 32).getContext('2d')
  pen.drawImage(stage.canvas, 0, 0)
  return pixelAt(pen.getImageData(0, 0, 32, 32), 16, 16)
}

test('a first fog keeps the old picture until its programs are linked, and shows without another call', async () => {
  const { camera } = open()
  stage.add({ Mesh: { geometry, material: standardMaterial({ baseColor: [0.8, 0, 0] }) } })
  const before = pixelAt(await stage.draw(), 16, 16)
  stage.put(camera, { Fog: { color: [0, 0, 1], density: 9 } })
  stage.renderer.render()
  expect(onScreen()).toEqual(before)
  await expect.poll(() => onScreen()[2], { timeout: 60_000 }).toBeGreaterThan(200)

  stage.add({ Transform: { position: [0, 0, 2.4], scale: 0.1 }, Mesh: { geometry, material: unlit([0, 9, 0]) } })
  stage.renderer.render()
  expect(pixelAt(stage.renderer.readPixels(), 16, 16)[1]).toBeGreaterThan(30)
})

test('after ready, nothing out of view needs a link, and neither does what was warmed up', async () => {
  const { calls, camera } = open('linkProgram')
  stage.put(camera, { Bloom: {}, AmbientOcclusion: {} })
  stage.add({ Transform: { position: [1, 9, 0], lookAt: [0, 0, 0] }, DirectionalLight: {}, Shadow: { resolution: 64 } })
  stage.add({ Mesh: { geometry } })
  for (const fields of [{ clearcoat: 1 }, { alphaMode: 'blend' }, { alphaMode: 'mask' }])
    stage.add({ Transform: { position: [0, 0, 8] }, Mesh: { geometry, material: standardMaterial(fields) } })
  const [warm, cold] = [standardMaterial({ sheenColor: [1, 1, 1] }), unlit([1, 1, 1])]
  const release = await stage.renderer.warmUp(warm)
  calls.linkProgram = 0
  stage.put(camera, { Transform: { lookAt: [0, 0, 8] } })
  stage.add({ Transform: { position: [0, 0, 6] }, Mesh: { geometry: sphere(), material: warm } })
  stage.renderer.render()
  expect([calls.linkProgram, stage.renderer.stats.entitiesDrawn]).toEqual([0, 4])
  stage.add({ Mesh: { geometry, material: cold } })
  stage.renderer.render()
  expect(calls.linkProgram).toBeGreaterThan(0)
  release()
  await expect(stage.renderer.warmUp('knight')).rejects.toThrow('warmUp: each item must be a material')
})

test('programs are freed once their materials have gone', async () => {
  const { calls } = open('linkProgram', 'deleteProgram')
  const live = []
  for (let i = 0; i < 24; i++) {
    const shader = materialShader({ surface: `void describe(inout Surface s) { s.baseColor *= ${i}.0; }` })
    const entity = stage.add({ Mesh: { geometry, material: unlit([1, 1, 1], { shader }) } })
    await stage.draw()
    removeEntity(stage.world, entity)
    live.push(calls.linkProgram - calls.deleteProgram)
  }
  expect(live[10]).toBe(live[0] + 10)
  expect(live[23]).toBe(live[20])
})

test('a geometry that blinks or changes keeps its buffers, and two movers among many upload little', async () => {
  const { calls } = open('createBuffer')
  const [ball, material] = [sphere({ segments: 32 }), unlit([1, 1, 1])]
  const first = stage.add({ Mesh: { geometry, material } })
  for (let i = 0; i < 3000; i++)
    stage.add({ Transform: { position: [i, 0, 100] }, Mesh: { geometry, material }, Static: {} })
  const last = stage.add({ Mesh: { geometry: ball, material } })
  await stage.draw()
  const frame = () => (stage.renderer.render(), stage.renderer.stats.uploadedBytes)
  calls.createBuffer = 0
  removeEntity(stage.world, last)
  frame()
  frame()
  stage.add({ Mesh: { geometry: ball, material } })
  stage.Transform.x[first] = 5
  expect(frame()).toBeLessThan(500)
  expect(pixelAt(stage.renderer.readPixels(), 16, 16)[0]).toBeGreaterThan(200)
  updateGeometry(ball, { positions: ball.positions.map((x) => x + 2) })
  frame()
  expect(pixelAt(stage.renderer.readPixels(), 16, 16)[0]).toBe(0)
  expect(calls.createBuffer).toBe(0)
})

test('a Static mesh still follows `set`, its parent and its material', async () => {
  open()
  const material = unlit([1, 0, 0])
  const parent = stage.add({ Transform: {} })
  const prop = addEntity(stage.world, set(stage.Mesh, { geometry, material }), stage.Static, stage.ChildOf(parent))
  const red = async () => pixelAt(await stage.draw(), 16, 16)[0] > 100
  const seen = [await red()]
  for (const change of [
    () => (stage.Transform.x[parent] = 9),
    () => stage.put(prop, { Transform: { position: [-9, 0, 0] } }),
    () => stage.put(prop, { Mesh: { visible: false } }),
    () => stage.put(prop, { Mesh: { visible: true } }),
    () => Object.assign(material, { alphaMode: 'blend', baseColor: [1, 0, 0, 0] }),
  ]) {
    change()
    seen.push(await red())
  }
  expect(seen).toEqual([true, false, true, false, true, false])
})

test('systems run in the order of adding, a listener that throws is reported, and a removed system frees what it made', async () => {
  const { calls } = open('createBuffer', 'deleteBuffer', 'createTexture', 'deleteTexture')
  await stage.draw()
  let log = ''
  const add = (name, after) =>
    stage.renderer.addSystem(
      {
        name,
        setup(regl) {
          regl.texture({ radius: 4 })
          regl({ attributes: { p: [0, 1, 2] } })
          return () => (log += name)
        },
        teardown: () => (log += name.toLowerCase()),
      },
      { after },
    )
  const live = () => [calls.createBuffer - calls.deleteBuffer, calls.createTexture - calls.deleteTexture]
  const before = live()
  const removers = [add('A', 'animation'), add('B', 'animation'), add('C', 'A'), add('D', 'animation')]
  stage.renderer.onFrame(() => JSON.parse('{'))
  stage.renderer.onFrame(() => (log += '!'))
  stage.renderer.render()
  expect(live()).toEqual(before.map((count) => count + 4))
  for (const remove of removers) remove()
  expect([log, live()]).toEqual(['ACBD!abcd', before])
  expect(stage.problems.map(({ message }) => message).join()).toMatch(/listener from onFrame failed/)
})

test('two cameras share a render texture, whatever is drawn between them', async () => {
  const { camera } = open()
  const [shared, other] = [renderTexture(8, 8), renderTexture(8, 8)]
  stage.add({ Camera: { target: shared, order: 0, layers: 2, viewport: [0, 0, 0.5, 1], clearColor: [1, 0, 0, 1] } })
  stage.add({ Camera: { target: other, order: 1, layers: 2 } })
  stage.add({ Camera: { target: shared, order: 2, layers: 2, viewport: [0.5, 0, 0.5, 1], clearColor: [0, 1, 0, 1] } })
  stage.add({ Transform: { scale: 2 }, Mesh: { geometry, material: unlit([1, 1, 1], { baseColorTexture: shared }) } })
  stage.put(camera, { Camera: { toneMapping: 'none' } })
  const picture = await stage.draw()
  expect([pixelAt(picture, 6, 16), pixelAt(picture, 26, 16)]).toEqual([
    [255, 0, 0, 255],
    [0, 255, 0, 255],
  ])
})

test("a capture adds no entity, holds none of a game's passes, and leaves the canvas alone", async () => {
  const { camera } = open()
  const sky = stage.add({ Environment: { map: uniformEnvironment([0, 0, 0.5]), background: false } })
  stage.put(camera, { Camera: { toneMapping: 'none' } })
  let added = 0
  observe(stage.world, onAdd(stage.Transform), () => added++)
  const remove = stage.renderer.addSystem((_world, { regl }) => regl.clear({ color: [1, 0, 0, 1] }))
  const [entities, nextId] = [getAllEntities(stage.world), sky + 1]
  const map = await stage.renderer.captureEnvironment({ size: 4 })
  expect([added, getAllEntities(stage.world), addEntity(stage.world)]).toEqual([0, entities, nextId])
  expect(pixelAt(stage.renderer.readPixels(), 16, 16)).toEqual([255, 0, 0, 255])
  remove()
  stage.put(sky, { Environment: { map, background: true } })
  const [red, , blue] = pixelAt(await stage.draw(), 16, 16)
  expect(red).toBe(0)
  expect(Math.abs(blue - 188)).toBeLessThan(2)
})

test('a context that is lost during a read-back gives an error', async () => {
  let lose = false
  const canvas = preparedCanvas((gl) =>
    wrap(
      gl,
      'readPixels',
      (call, ...args) => (lose && gl.getExtension('WEBGL_lose_context')?.loseContext(), call(...args)),
    ),
  )
  stage = createStage({ size: [8, 8], canvas })
  stage.add({ Camera: { antialias: false } })
  await stage.draw()
  lose = true
  expect(() => stage.renderer.readPixels()).toThrow('the WebGL context is lost')
})

test('ready says so when it gives up on a scene that never stops changing', async () => {
  open()
  const { context } = hostOf('test', stage.canvas).liveLoop('test')
  stage.renderer.addSystem(() => context.unfinished(), { after: 'animation' })
  await stage.renderer.ready()
  expect(stage.problems.map(({ message }) => message).join()).toMatch(/ready: the scene keeps changing/)
})

test('a memory budget is kept by lowering the quality, with a word, and maxPixelRatio bounds the buffer', async () => {
  const world = createWorld()
  const { Camera, Mesh, Transform, DirectionalLight, Shadow } = componentsOf(world)
  addEntity(world, set(Transform, { position: [0, 0, 3] }), Camera)
  addEntity(world, set(Mesh, { geometry, material: unlit([1, 1, 1]) }))
  addEntity(world, DirectionalLight, Shadow)
  const canvas = document.createElement('canvas')
  document.body.append(canvas)
  canvas.style.cssText = 'width: 256px; height: 256px'
  const told = []
  const options = { world, canvas, maxPixelRatio: devicePixelRatio / 2, onError: ({ message }) => told.push(message) }
  expect(() => createRenderer({ ...options, memoryBudget: -1 })).toThrow('createRenderer: memoryBudget must be')
  const renderer = createRenderer({ ...options, memoryBudget: 600_000 })
  onTestFinished(() => (renderer.dispose(), canvas.remove()))
  renderer.render()
  expect(canvas.width).toBe(128 * devicePixelRatio)
  expect(Object.values(renderer.stats.memory).reduce((sum, bytes) => sum + bytes)).toBeLessThanOrEqual(600_000)
  expect(told.join()).toMatch(/memoryBudget.*shadow atlas.*anti-aliasing is turned off/)
  expect(pixelAt(renderer.readPixels(), canvas.width / 2, canvas.width / 2)[0]).toBeGreaterThan(200)
})
