import { createWorld } from 'bitecs'
import { createRenderer } from 'relievo'
import { afterAll, describe, expect, test } from 'vitest'
import { blockLayout } from '../../src/gpu/block.ts'
import { Device } from '../../src/gpu/device.ts'
import { ShaderError } from '../../src/gpu/program.ts'
import { weakCanvas } from '../support/gl-spy.ts'

const prototypeBefore = Object.getOwnPropertyDescriptors(WebGL2RenderingContext.prototype)
const gl = document.createElement('canvas').getContext('webgl2')
const device = new Device(gl)
afterAll(() => device.dispose())

function read(attachment = 0, into = new Uint8Array(4)) {
  device.read(into, attachment)
  expect(gl.getError()).toBe(gl.NO_ERROR)
  return [...into]
}

const pixel = (colors) => device.setTarget(device.textureTarget({ memory: 'targets', colors }, 1, 1))

test('the adapter patches one context, and gives it back', () => {
  expect(Object.getOwnPropertyDescriptors(WebGL2RenderingContext.prototype)).toEqual(prototypeBefore)
  const other = document.createElement('canvas').getContext('webgl2')
  const second = new Device(other)
  expect(Object.keys(other)).toContain('linkProgram')
  second.dispose()
  expect(Object.keys(other)).toEqual([])
})

test('one draw fills attachments of different formats', () => {
  pixel(['rgba8', 'rgba16f', 'rgba32ui'])
  const fragment = `uniform float x; layout(location = 0) out vec4 a; layout(location = 1) out vec4 b; layout(location = 2) out uvec4 c;
    void main() { a = vec4(0.2); b = vec4(x); c = uvec4(4000000000u); }`
  device.screenCommand({ fragment })({ x: 1000 })
  expect([read(0)[0], read(1, new Float32Array(4))[0], read(2, new Uint32Array(4))[0]]).toEqual([51, 1000, 4e9])
})

test('a batch of instanced draws is counted as it is drawn', () => {
  pixel(['rgba8'])
  const command = device.command({
    vertex:
      'flat out int id; void main() { id = gl_InstanceID; gl_Position = vec4(vec2((gl_VertexID << 1) & 2, gl_VertexID & 2) * 2.0 - 1.0, 0, 1); }',
    fragment: 'flat in int id; out vec4 c; void main() { c = vec4(float(id + 1) / 255.0); }',
    state: { blend: { enable: true, func: { src: 'one', dst: 'one' } } },
    draw: { count: 3, instances: device.regl.prop('n') },
  })
  const before = { ...device.counts }
  command([{ n: 3 }, { n: 4 }])
  expect(read()[0]).toBe(6 + 10)
  expect([device.counts.drawCalls - before.drawCalls, device.counts.triangles - before.triangles]).toEqual([2, 7])
})

test('an odd-sized texture repeats and has mipmaps; array and integer samplers bind', () => {
  const odd = device.texture({
    memory: 'textures',
    format: 'rgba8',
    width: 3,
    height: 1,
    levels: 'all',
    wrapU: 'repeat',
  })
  odd.write(Uint8Array.of(90, 0, 0, 0, 90, 60, 0, 0, 90, 0, 0, 0))
  odd.generateMipmaps()
  const layers = device.texture({ memory: 'textures', format: 'r8', width: 1, height: 1, layers: 2 })
  layers.write(Uint8Array.of(77), 0, 1)
  const integers = device.texture({ memory: 'textures', format: 'r32ui', width: 1, height: 1 })
  integers.write(Uint32Array.of(123))
  pixel(['rgba8'])
  const fragment = `uniform sampler2D odd; uniform sampler2DArray layers; uniform usampler2D integers; out vec4 c;
    void main() {
      c = vec4(texelFetch(odd, ivec2(0), 1).r, textureLod(odd, vec2(2.5, 0.5), 0.0).g, texture(layers, vec3(0, 0, 1)).r, float(texelFetch(integers, ivec2(0), 0).r) / 255.0);
    }`
  device.screenCommand({ fragment })({ odd, layers, integers })
  expect(read()).toEqual([90, 60, 77, 123])
})

test("a block's members lie where the shader looks for them", () => {
  const layout = blockLayout('probe', {
    a: 'float',
    b: 'vec3',
    c: 'float',
    d: 'vec2',
    e: 'float',
    f: 'mat4',
    g: 'float',
    h: 'vec2',
    i: ['vec4', 3],
  })
  const block = device.block(layout)
  Object.values(block.values).forEach((member, i) => (member[member.length - 1] = i + 1))
  expect([block.commit(), block.commit()]).toEqual([true, false])
  pixel(['rgba8'])
  device.screenCommand({
    blocks: [block],
    fragment: `out vec4 c; void main() { c = vec4(probe.a + 10.0 * probe.b.z + 50.0 * probe.c, probe.d.y + 10.0 * probe.e, probe.f[3].w + 10.0 * probe.g, probe.h.y + 10.0 * probe.i[2].w) / 255.0; }`,
  })()
  expect(read()).toEqual([171, 54, 76, 98])
})

test.each(['half float', 'float'])("a game's own regl framebuffer can be of %s", (type) => {
  const framebuffer = device.regl.framebuffer({ color: device.regl.texture({ radius: 1, type }), depth: false })
  device.regl.clear({ framebuffer, color: [500, 0, 0, 1] })
  pixel(['rgba8'])
  device.screenCommand({
    fragment: 'uniform sampler2D t; out vec4 c; void main() { c = texture(t, vec2(0)) / 2550.0; }',
  })({ t: framebuffer })
  expect(read()[0]).toBe(50)
})

test("a bad shader throws the compiler's message", () => {
  const draw = device.screenCommand({ fragment: 'void main() { mystery = 1.0; }' })
  expect(draw).toThrow(ShaderError)
  expect(draw).toThrow(/mystery.*undeclared/)
})

describe('createRenderer names what is missing', () => {
  const create = (canvas) => () => createRenderer({ world: createWorld(), canvas })

  test('WebGL2', () => {
    const canvas = document.createElement('canvas')
    canvas.getContext('2d')
    expect(create(canvas)).toThrow(/WebGL2 is not available/)
  })

  test('a float render target', () =>
    expect(create(weakCanvas([]).canvas)).toThrow(/no float render target.*EXT_color_buffer_float/))

  test('a canvas', () =>
    expect(create(null)).toThrow('canvas must be a canvas element or an OffscreenCanvas (got null)'))
})
