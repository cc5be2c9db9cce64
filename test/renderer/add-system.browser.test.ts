import { afterEach, beforeEach, expect, test } from 'vitest'
import { addCard, addFlatCamera, shownAt, unlit } from '../support/flat-scene.ts'
import { gap, srgbByte } from '../support/pictures.ts'
import { createStage } from '../support/stage.ts'

const stage = createStage({ size: [64, 64] })
const removers = []
const add = (...args) => removers.push(stage.renderer.addSystem(...args))
beforeEach(() => {
  stage.clear()
  addFlatCamera(stage, { near: 0, far: 20 })
  addCard(stage, unlit([0.8, 0.1, 0]), [-2, 0, 5])
})
afterEach(() => removers.splice(0).forEach((remove) => remove()))

const HEAD = '#version 300 es\nprecision highp float;\n'

test("a game's pass reads the view's colour and depth, writes to it, is timed, and can be removed", async () => {
  add({
    name: 'swap',
    reads: ['color', 'depth'],
    setup(regl) {
      const draw = regl({
        vert: `${HEAD}in vec2 corner; void main() { gl_Position = vec4(corner, 0, 1); }`,
        frag: `${HEAD}uniform highp sampler2D color, depth; out vec4 shown;
          void main() { ivec2 at = ivec2(gl_FragCoord.xy); shown = vec4(texelFetch(color, at, 0).gr, texelFetch(depth, at, 0).r, 1); }`,
        attributes: { corner: [-1, -1, 3, -1, -1, 3] },
        uniforms: { color: regl.prop('color'), depth: regl.prop('depth') },
        depth: { enable: false },
        count: 3,
      })
      return (_world, frame) => draw(frame)
    },
  })
  const pixels = await stage.draw()
  expect(gap(shownAt(pixels, -2, 0), [0.1, 0.8, 5 / 20].map(srgbByte))).toBeLessThan(1)
  expect(shownAt(pixels, 2, 0)).toEqual([0, 0, 255, 255])
  const names = stage.renderer.stats.passes.map((pass) => pass.name)
  expect(names[names.indexOf('transparency') + 1]).toBe('swap')
  expect(stage.renderer.stats.passes.find((pass) => pass.name === 'swap')).toMatchObject({ drawCalls: 1, triangles: 1 })

  removers.pop()()
  expect(gap(shownAt(await stage.draw(), -2, 0), [0.8, 0.1, 0].map(srgbByte))).toBeLessThan(1)
})

test("a plain function draws geometry of its own, placed by the view's matrix and hidden by its depth", async () => {
  let draw
  add((_world, frame) => {
    draw ??= frame.regl({
      vert: 'attribute vec3 p; uniform mat4 clipFromWorld; void main() { gl_Position = clipFromWorld * vec4(p, 1); }',
      frag: 'void main() { gl_FragColor = vec4(0, 1, 0, 1); }',
      attributes: { p: [-3, -1, 0, 3, -1, 0, 0, 3, 0] },
      uniforms: { clipFromWorld: frame.regl.prop('clipFromWorld') },
      count: 3,
    })
    draw(frame)
  })
  const pixels = await stage.draw()
  expect([shownAt(pixels, 1, 0)[1], shownAt(pixels, -1, 0)[1], shownAt(pixels, 1, -2)[1]]).toEqual([
    255,
    Math.round(srgbByte(0.1)),
    0,
  ])
})

test('a system that throws is reported once, and the frame is whole', async () => {
  const before = await stage.draw()
  expect(gap(shownAt(before, -2, 0), [0.8, 0.1, 0].map(srgbByte))).toBeLessThanOrEqual(1)
  add({ name: 'careless', setup: () => (_world, frame) => frame.depth }, { after: 'shading' })
  await stage.draw({ expectErrors: true })
  expect((await stage.draw({ expectErrors: true })).data).toEqual(before.data)
  expect(stage.problems.map((p) => p.message)).toEqual([
    "System 'careless' failed: it uses frame.depth, so its reads must list 'depth'.",
  ])
})

test('a place that does not exist, or that has no colour yet, is refused', () => {
  expect(() => add(() => {}, { after: 'bloom' })).toThrow(/got 'bloom'.*shading/)
  expect(() => add({ name: 'early', reads: ['color'], setup: () => () => {} }, { after: 'transforms' })).toThrow(
    "'early' reads color",
  )
  expect(() => add({})).toThrow('a name and a setup function')
})
