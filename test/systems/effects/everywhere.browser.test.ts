import { getAllEntities, removeEntity } from 'bitecs'
import { box, debugLine, emitParticles, quilt, sideBySide, standardMaterial } from 'relievo'
import { afterAll, expect, test } from 'vitest'
import { gap, savePicture, shareDiffering } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'
import { addEveryEffect } from './every-effect.ts'
import { blotOf, paintedTexture } from './flat-stage.ts'

const KINDS = [
  ['Sprite', { size: 0.6 }],
  ['Line', { points: [-0.3, -0.2, 0, 0.3, 0.2, 0], width: 0.3 }],
  ['Particles', { rate: 0, speed: 0, size: 0.9 }],
]

const stage = createStage()
afterAll(() => stage.renderer.dispose())

test('a worker draws the same picture, and so does a restored context', async () => {
  const worker = new Worker(new URL('./effects.worker.ts', import.meta.url), { type: 'module' })
  const answer = new Promise((resolve, reject) => Object.assign(worker, { onmessage: resolve, onerror: reject }))
  const { camera, play } = addEveryEffect(stage.world)
  await play(stage.renderer)
  const picture = await stage.draw()
  await savePicture('every-effect', picture)
  const { data } = await answer
  worker.terminate()
  expect(data.problems).toEqual([])
  expect(shareDiffering(data.picture, picture)).toBe(0)

  const extension = stage.gl.getExtension('WEBGL_lose_context')
  for (const [type, act] of [
    ['webglcontextlost', () => extension.loseContext()],
    ['webglcontextrestored', () => extension.restoreContext()],
  ]) {
    await new Promise(
      (resolve) => (stage.canvas.addEventListener(type, () => setTimeout(resolve), { once: true }), act()),
    )
  }
  expect(shareDiffering(await stage.draw(), picture)).toBe(0)

  for (const e of getAllEntities(stage.world)) if (e !== camera) removeEntity(stage.world, e)
  expect(blotOf(await stage.draw()).sum).toBe(0)
})

test.each([
  ['Sprite', { size: 0.25, softness: 0.1 }],
  ['Particles', { rate: 0, speed: 0, size: 0.4 }],
  ['Text', { value: 'H', size: 0.5 }],
  ['Line', { points: [0, -0.3, 0, 0, 0.3, 0], width: 0.3 }],
])('%s has its true parallax in drawn and in synthesised views', async (name, fields) => {
  stage.clear()
  const Multiview = {
    views: 4,
    references: 'ends',
    viewCone: 0.06,
    focusDistance: 6,
    display: quilt({ columns: 4, rows: 1 }),
  }
  stage.add({ Transform: { position: [0, 0, 6] }, Camera: { toneMapping: 'none' }, Multiview })
  const e = stage.add({ Transform: { position: [0, 0, 2] }, [name]: fields })
  if (name === 'Particles') emitParticles(stage.world, e, 1)
  const { data } = await stage.draw()
  const centres = [0, 1, 2, 3].map((view) => {
    const tile = Uint8Array.from(
      { length: 96 * 96 },
      (_, i) => data[4 * (96 * Math.floor(i / 96) + 24 * view) + (i % 96)],
    )
    return blotOf({ width: 24, height: 96, data: tile }).x
  })
  // A point at two thirds of the focus distance moves against the eye by half of its slope.
  const expected = [0, 1, 2, 3].map(
    (view) => 12 - (48 * 0.5 * Math.tan(0.06 * (view / 3 - 0.5))) / Math.tan(Math.PI / 8),
  )
  expect(gap(centres, expected)).toBeLessThan(0.3)
})

test.each([
  ['one view', {}],
  ['two wide views', { Multiview: { views: 2, viewCone: 0.5, focusDistance: 4, display: sideBySide() } }],
])(
  'in %s, effects of different kinds are gathered into few draws, and look as if drawn one by one',
  async (_, parts) => {
    stage.clear()
    const camera = stage.add({ Transform: { position: [3, 2, 9], lookAt: [0, 0, 0] }, Camera: {}, ...parts })
    const things = Array.from({ length: 60 }, (_, i) => {
      const position = [0.819173, 0.671044, 0.5497].map((step) => 6 * ((i * step) % 1) - 3)
      const color = [+(i % 3 === 0), +(i % 3 === 1), +(i % 3 === 2)]
      const e = stage.add({
        Transform: { position },
        [KINDS[i % 3][0]]: { ...KINDS[i % 3][1], color, blend: i % 4 ? 'alpha' : 'add' },
      })
      if (i % 3 === 2) emitParticles(stage.world, e, 1)
      return e
    })
    const gathered = await stage.draw()
    const draws = () => stage.renderer.stats.passes.find(({ name }) => name === 'transparency').drawCalls
    const few = draws()
    // Nothing is moved past a blended mesh, so an invisible one after each thing forces the plain order.
    const material = standardMaterial({ unlit: true, baseColor: [0, 0, 0, 0], alphaMode: 'blend' })
    const geometry = box()
    for (const e of things) {
      const position = ['x', 'y', 'z'].map((axis) => stage.Transform[axis][e] + 0.001 * stage.Transform[axis][camera])
      stage.add({ Transform: { position }, Mesh: { geometry, material } })
    }
    expect(shareDiffering(await stage.draw(), gathered, 1)).toBe(0)
    expect(few).toBeLessThan(draws() / 4)
  },
)

test('a multiview camera that keeps its views shows each change of an effect in the next frame', async () => {
  stage.clear()
  stage.add({ Transform: { position: [0, 0, 5] }, Camera: {}, Multiview: { views: 4, references: 'ends' } })
  const texture = paintedTexture(1, 1, () => [255, 0, 0, 255])
  const sprite = stage.add({ Transform: { position: [-1, 1, 0] }, Sprite: { texture } })
  const label = stage.add({ Text: { value: '10', size: 40 }, ScreenSpace: {} })
  const emitter = stage.add({ Transform: { position: [1, -1, 0] }, Particles: { rate: 0, size: 1, lifetime: 9 } })
  debugLine(stage.world, [0, 0, 0], [0, 0, 0])
  await stage.draw()
  const frame = (dt = 0) => (stage.renderer.render(dt), stage.renderer.readPixels())
  const changes = {
    'a debug line': () => debugLine(stage.world, [-2, -1, 0], [2, 2, 0], { widthPixels: 9 }),
    'its end': () => {},
    'another texture': () => (stage.Sprite.texture[sprite] = paintedTexture(1, 1, () => [0, 255, 0, 255])),
    hiding: () => (stage.Sprite.visible[sprite] = false),
    'a shorter number': () => (stage.Text.value[label] = '1'),
    'a burst': () => emitParticles(stage.world, emitter, 1),
    time: () => stage.renderer.render(0.5),
    removal: () => removeEntity(stage.world, label),
  }
  let before = (frame(), frame())
  expect(shareDiffering(frame(), before)).toBe(0)
  for (const [name, change] of Object.entries(changes)) {
    change()
    const after = frame()
    expect([name, shareDiffering(after, before) > 0]).toEqual([name, true])
    before = after
  }
})
