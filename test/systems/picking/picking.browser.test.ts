import { addComponent, removeEntity } from 'bitecs'
import { box, createTexture, materialShader, raycast, renderTexture, sphere, standardMaterial } from 'relievo'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import { RayCaster } from '../../reference/ray-caster.ts'
import { addCard, addFlatCamera, unlit } from '../../support/flat-scene.ts'
import { gap } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

const stage = createStage({ size: [64, 48] })
const { world, renderer, add, put, Transform, ChildOf } = stage
const LENSES = { perspective: { fovY: 0.9 }, orthographic: { projection: 'orthographic', height: 5, near: -20 } }

beforeEach(() => stage.clear())

/** A squashed ball and a mirrored crate on a floor, 10 km out, seen askew by a camera whose parent is scaled. */
function addScene(Camera) {
  const far = (x, y, z) => [1e4 + x, y, z]
  add({ Transform: { position: far(0, -1.5, 0), scale: [40, 1, 40] }, Mesh: { geometry: box() } })
  add({ Transform: { position: far(-1, 0, 0), scale: [3, 2, 2] }, Mesh: { geometry: sphere({ segments: 8 }) } })
  add({ Transform: { position: far(1.5, 0, 0), rotation: [1, 2, 0, 3], scale: [-1, 2, 1] }, Mesh: { geometry: box() } })
  const camera = add({ Transform: { position: [0.5, 1.5, 2.5], lookAt: [0, 0, 0] }, Camera })
  addComponent(world, camera, ChildOf(add({ Transform: { position: far(0, 0, 0), scale: 2 } })))
  return camera
}

const GRID = Array.from({ length: 48 }, (_, i) => [4.5 + 8 * (i % 8), 4.5 + 8 * (i >> 3)])

describe.each(Object.keys(LENSES))('through a %s camera', (name) => {
  test('pick, and raycast along screenRay, find what an independent ray cast does; worldToScreen leads back', async () => {
    const camera = addScene(LENSES[name])
    await stage.draw()
    const truth = new RayCaster(world)
    const entities = new Set()
    for (const [x, y] of GRID) {
      const { origin, direction } = renderer.screenRay(x, y)
      const expected = truth.cast(origin, direction)
      const [picked, cast] = [renderer.pick(x, y), raycast(world, origin, direction)]
      expect([picked?.entity, cast?.entity]).toEqual([expected?.entity, expected?.entity])
      if (!expected) continue
      entities.add(expected.entity)
      expect(picked.camera).toBe(camera)
      // A rasteriser snaps vertices to a sixteenth of a pixel, which on the far floor is some centimetres.
      expect(gap(picked.position, expected.position)).toBeLessThan(0.005 * picked.distance)
      expect(gap([...picked.normal, ...cast.normal], [...expected.normal, ...expected.normal])).toBeLessThan(0.002)
      expect(gap(renderer.worldToScreen(expected.position), [x, y])).toBeLessThan(0.001)
    }
    expect(entities.size).toBe(3)
  })
})

describe('pick', () => {
  test('passes through other layers', async () => {
    addFlatCamera(stage, { layers: 3 })
    const [wall, door] = [1, 2, 4].map((layers, z) => addCard(stage, unlit([1, 1, 1]), [0, 0, z], 4, { layers }))
    await stage.draw()
    const picked = [undefined, 1, 2, 4].map((layers) => renderer.pick(32, 24, { layers })?.entity)
    expect(picked).toEqual([door, wall, door, undefined])
    expect(() => renderer.pick(1, 1, { layers: 'all' })).toThrow("pick: layers must be a 32-bit mask (got 'all')")
  })

  test('finds a marker that is drawn on top, and a marking that lies on its wall', async () => {
    addFlatCamera(stage)
    const marker = addCard(stage, unlit([0, 1, 0], { depthTest: false }), [-1, 0, -3], 1)
    const marking = addCard(stage, unlit([0, 0, 1], { depthBias: 1, order: -1 }), [1, 0, 0], 1)
    const wall = addCard(stage, unlit([1, 0, 0]))
    await stage.draw()
    expect([26, 32, 38].map((x) => renderer.pick(x, 24).entity)).toEqual([marker, wall, marking])
  })

  test.each(['opaque', 'blend'])('passes through an %s mesh only when a Tint has faded it away', async (alphaMode) => {
    addFlatCamera(stage)
    const wall = addCard(stage, unlit([1, 0, 0]))
    const [, faint] = [0, 0.2].map((opacity, i) =>
      put(addCard(stage, unlit([1, 1, 1], { alphaMode }), [2 * i - 1, 0, 1], 1), { Tint: { opacity } }),
    )
    await stage.draw()
    expect([26, 38].map((x) => renderer.pick(x, 24).entity)).toEqual([wall, faint])
  })

  const halves = createTexture(
    { width: 2, height: 1, data: Uint8Array.of(9, 9, 9, 0, 9, 9, 9, 3) },
    { filter: 'nearest' },
  )
  const shader = materialShader({ surface: 'void describe(inout Surface s) { s.alpha = step(0.5, s.uv.x); }' })
  test.each([
    ['its texture', { baseColorTexture: halves }, [false, true]],
    ['its shader', { shader }, [false, true]],
    ['its colour', { baseColor: [1, 1, 1, 0] }, [false, false]],
    ['nothing, being glass', { alphaMode: 'opaque', transmission: 1 }, [true, true]],
  ])('passes through a pane where it is made fully clear by %s', async (_, fields, stops) => {
    addFlatCamera(stage)
    const wall = addCard(stage, unlit([1, 0, 0]))
    const pane = addCard(stage, standardMaterial({ alphaMode: 'blend', ...fields }), [0, 0, 1])
    await stage.draw()
    expect([26, 38].map((x) => renderer.pick(x, 24).entity)).toEqual(stops.map((stop) => (stop ? pane : wall)))
  })
})

describe('pickAsync', () => {
  test('answers as pick does, for the frame in which it was asked, and reads into no array', async () => {
    const camera = addScene(LENSES.perspective)
    add({ Camera: { clearColor: [0, 0, 0, 0], layers: 2 } })
    await stage.draw()
    const expected = GRID.map(([x, y]) => renderer.pick(x, y))
    const readPixels = vi.spyOn(stage.gl, 'readPixels')
    const answers = GRID.map(([x, y]) => renderer.pickAsync(x, y))
    Transform.x[camera] += 1
    renderer.render()
    expect(await Promise.all(answers)).toEqual(expected)
    expect(new Set(readPixels.mock.calls.map((call) => call[6]))).toEqual(new Set([0]))
    readPixels.mockRestore()
    expect(GRID.map(([x, y]) => renderer.pick(x, y))).not.toEqual(expected)
  })

  test('fails if the context is lost before the pixel arrives', async () => {
    const own = createStage({ size: [16, 16] })
    addFlatCamera(own)
    addCard(own, unlit([1, 1, 1]))
    await own.draw()
    const answer = own.renderer.pickAsync(8, 8)
    own.gl.getExtension('WEBGL_lose_context').loseContext()
    await expect(answer).rejects.toThrow('the WebGL context was lost')
    expect(await own.renderer.pickAsync(8, 8)).toBeNull()
    own.renderer.dispose()
  })

  test('works as the first pick, and gives null for what is gone by then', async () => {
    const own = createStage({ size: [16, 16] })
    addFlatCamera(own)
    const card = addCard(own, unlit([1, 1, 1]))
    await own.draw()
    own.renderer.render()
    const { targets } = own.renderer.stats.memory
    expect((await own.renderer.pickAsync(8, 8)).entity).toBe(card)
    expect(own.renderer.stats.memory.targets - targets).toBeLessThanOrEqual(20)

    const late = own.renderer.pickAsync(8, 8)
    removeEntity(own.world, card)
    expect([addCard(own, unlit([1, 1, 1])), await late]).toEqual([card, null])
    await own.draw()
    const orphan = own.renderer.pickAsync(8, 8)
    own.renderer.dispose()
    expect(await orphan).toBeNull()
    await expect(own.renderer.pickAsync(8, 8)).rejects.toThrow('disposed of')
  })
})

describe('screenRay and worldToScreen', () => {
  test('follow the formula for a camera that has moved since the frame, in CSS pixels', () => {
    const camera = add({ Camera: { fovY: Math.PI / 2 } })
    stage.canvas.style.cssText = 'width: 400px; height: 300px'
    document.body.append(stage.canvas)
    Transform.z[camera] = 3
    const [ray, point, behind] = [
      renderer.screenRay(200, 0),
      renderer.worldToScreen([2, -1.5, 0]),
      renderer.worldToScreen([0, 0, 4]),
    ]
    stage.canvas.remove()
    expect(gap([...ray.origin, ...ray.direction], [0, 0, 3, 0, Math.SQRT1_2, -Math.SQRT1_2])).toBeLessThan(1e-9)
    expect(gap(point, [300, 225])).toBeLessThan(1e-9)
    expect(behind).toBeNull()
  })

  test('choose the camera whose picture is there, or the one that is named', () => {
    expect([renderer.screenRay(1, 1), renderer.worldToScreen([0, 0, -1])]).toEqual([null, null])
    const monitor = add({ Camera: { target: renderTexture(4, 4) } })
    const [main, weapon] = [{}, { clearColor: [0, 0, 0, 0] }].map((Camera) => add({ Camera }))
    const minimap = add({ Camera: { viewport: [0.75, 0, 0.25, 0.25] } })
    const chosen = [
      [32, 24],
      [60, 4],
      [-9, 99],
      [32, 24, weapon],
    ].map((at) => renderer.screenRay(...at).camera)
    expect(chosen).toEqual([main, minimap, main, weapon])
    expect([undefined, minimap].map((camera) => renderer.worldToScreen([0, 0, -1], camera))).toEqual([
      [32, 24],
      [56, 6],
    ])
    put(minimap, { Transform: { scale: 0 } })
    expect(renderer.screenRay(60, 4).camera).toBe(main)
    expect(() => renderer.screenRay(0, 0, monitor)).toThrow('whose Camera draws to the canvas')
    expect(() => renderer.worldToScreen([0, 0])).toThrow('position must be 3 finite numbers')
  })
})
