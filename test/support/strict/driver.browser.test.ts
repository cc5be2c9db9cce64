// Each emulation and check of strict mode, on a planted fault and on its mend.
import { afterEach, beforeEach, describe, expect, test } from 'vitest'
import { driverOf, NO_EMULATION, strictCanvas } from './index.ts'

const HEAD = '#version 300 es\nprecision highp float; precision highp int;\n'
const CORNERS = 'gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1);'
let gl, driver

beforeEach(() => {
  gl = Object.assign(strictCanvas(), { width: 1, height: 1 }).getContext('webgl2', { antialias: false })
  driver = driverOf(gl)
})
afterEach(() => {
  driver.forget()
  gl.getExtension('WEBGL_lose_context').loseContext()
})

function link(before, body, vertex = '') {
  const program = gl.createProgram()
  for (const [type, text] of [
    [gl.VERTEX_SHADER, `${vertex} void main() { ${CORNERS} }`],
    [gl.FRAGMENT_SHADER, `uniform float given; out vec4 color; ${before} void main() { ${body} }`],
  ]) {
    const shader = gl.createShader(type)
    gl.shaderSource(shader, HEAD + text)
    gl.compileShader(shader)
    gl.attachShader(program, shader)
  }
  gl.linkProgram(program)
  return program
}

/** The red byte that a fragment shader writes when its uniform is `given`. */
function red(before, body, given) {
  const program = link(before, body)
  const log = gl.getAttachedShaders(program).map((shader) => gl.getShaderInfoLog(shader))
  expect(gl.getProgramParameter(program, gl.LINK_STATUS), log.join('')).toBe(true)
  gl.useProgram(program)
  gl.uniform1f(gl.getUniformLocation(program, 'given'), given)
  gl.drawArrays(gl.TRIANGLES, 0, 3)
  const bytes = new Uint8Array(4)
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, bytes)
  return bytes[0]
}

describe('16-bit struct members', () => {
  const STRUCTS = `struct P { highp vec3 at; float list[2]; int id; }; struct Q { P p; }; P held;
    void put(out float to) { to = given; } P made() { P p; p.at = vec3(given); return p; }`

  // In 16 bits, 4097 is 4096 and 69633 is 4097.
  test.each([
    ['a local', 'P p; p.at.x = given; float v = p.at.x;'],
    ['a global', 'held.at = vec3(0); held.at.y += given; float v = held.at[1];'],
    ['an array in a nested struct', 'Q q[2]; put(q[1].p.list[0]); float v = q[1].p.list[0];'],
    ['a result', 'float v = made().at.z;'],
    ['an integer', 'P a, b; b.id = int(given) + 65536; float v = float(b.id) / 17.0 + 0.5;'],
  ])('lose the last digit of %s', (_, code) => {
    const body = `${code} color = vec4(v > 4096.25);`
    expect(red(STRUCTS, body, 4097)).toBe(0)
    Object.assign(driver.options, NO_EMULATION)
    expect(red(STRUCTS, body, 4097)).toBe(255)
  })

  test("leave alone a plain variable, even one that hides a struct's name", () => {
    expect(red(STRUCTS, 'vec3 held = vec3(given); color = vec4(held.x > 4096.25);', 4097)).toBe(255)
  })
})

test('mix with flags lets through an infinity that it did not choose, and other mixes are as they were', () => {
  const shown = 'color = vec4(floatBitsToUint(v.x) == floatBitsToUint(0.5));'
  const chosen = `vec2 v = mix(vec2(given), vec2(0.5), greaterThan(vec2(given), vec2(1))); ${shown}`
  expect(red('', chosen, Infinity)).toBe(0)
  expect(red('', chosen, 2)).toBe(255)
  expect(red('', 'const float a = mix(0.0, 0.4, 0.5); color = mix(vec4(0), vec4(a), given);', 2)).toBe(102)
  driver.options.interpolatingMix = false
  expect(red('', chosen, Infinity)).toBe(255)
})

test('a 17th texture fails the link', () => {
  const linked = (count) => {
    const names = Array.from({ length: count }, (_, i) => `t${i}`)
    const sum = names.map((name) => `texture(${name}, vec2(0))`).join(' + ')
    return gl.getProgramParameter(link(`uniform sampler2D ${names}, idle;`, `color = ${sum};`), gl.LINK_STATUS)
  }
  expect(gl.getParameter(gl.MAX_TEXTURE_IMAGE_UNITS)).toBe(16)
  expect([linked(16), linked(17)]).toEqual([true, false])
})

test('an allocation over the limit fails as on a GPU, and fits once another is freed', () => {
  driver.options.memoryLimit = 100_000
  const allocate = () => {
    const texture = gl.createTexture()
    gl.bindTexture(gl.TEXTURE_2D, texture)
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA8, 128, 128)
    gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer())
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0)
    const complete = gl.checkFramebufferStatus(gl.FRAMEBUFFER) === gl.FRAMEBUFFER_COMPLETE
    return { texture, error: gl.getError(), complete }
  }
  const first = allocate()
  expect(allocate()).toMatchObject({ error: gl.OUT_OF_MEMORY, complete: false })
  expect([driver.allocatedBytes(), driver.refusals]).toEqual([65_536, 1])
  gl.deleteTexture(first.texture)
  expect(allocate()).toMatchObject({ error: gl.NO_ERROR, complete: true })
})

test.each([
  ['derivative-after-discard', '', 'if (given < 0.0) discard; color = vec4(dFdx(given));'],
  ['crowded-array', 'uniform B { vec4 first, rows[64]; };', 'color = rows[int(given)];'],
  ['regroupable-sum', '', 'color = vec4(given + 1e30 * (1.0 - given));'],
])("a shader's text is checked for a %s", (kind, before, body) => {
  link(before, body)
  expect(driver.faults()).toEqual([expect.stringContaining(kind)])
})

test('flat is a fault until the first vertex provokes', () => {
  const flat = () => link('flat in int id;', 'color = vec4(id);', 'flat out int id;')
  flat()
  expect(driver.faults()).toEqual([expect.stringMatching(/^flat: id /)])
  driver.forget()
  const extension = gl.getExtension('WEBGL_provoking_vertex')
  extension.provokingVertexWEBGL(extension.FIRST_VERTEX_CONVENTION_WEBGL)
  flat()
  expect(driver.faults()).toEqual([])
})

test('a block must be uploaded whole', () => {
  gl.bindBuffer(gl.UNIFORM_BUFFER, gl.createBuffer())
  gl.bufferData(gl.UNIFORM_BUFFER, 64, gl.DYNAMIC_DRAW)
  gl.bufferSubData(gl.UNIFORM_BUFFER, 0, new Float32Array(16))
  expect(driver.faults()).toEqual([])
  gl.bufferSubData(gl.UNIFORM_BUFFER, 0, new Float32Array(16), 0, 15)
  expect(driver.faults('partial-upload')).toHaveLength(1)
})

test('a frame may ask whether a link is complete, but not wait for it', async () => {
  const { COMPLETION_STATUS_KHR } = gl.getExtension('KHR_parallel_shader_compile')
  let program
  driver.frame(() => {
    program = link('', 'color = vec4(1);')
    expect(gl.getProgramParameter(program, COMPLETION_STATUS_KHR)).toBe(false)
  })
  await expect.poll(() => gl.getProgramParameter(program, COMPLETION_STATUS_KHR), { timeout: 20_000 }).toBe(true)
  driver.frame(() => gl.getProgramParameter(program, gl.LINK_STATUS))
  expect(driver.faults()).toEqual([])
  driver.frame(() => gl.getProgramParameter(link('', 'color = vec4(0);'), gl.LINK_STATUS))
  expect(driver.faults('blocking-link')).toHaveLength(1)
})

test('samples must be drawn through one framebuffer, and invalidated after the last draw', () => {
  const buffer = gl.createRenderbuffer()
  gl.bindRenderbuffer(gl.RENDERBUFFER, buffer)
  gl.renderbufferStorageMultisample(gl.RENDERBUFFER, 4, gl.RGBA8, 4, 4)
  gl.useProgram(link('', 'color = vec4(1);'))
  const attach = () => {
    gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer())
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, buffer)
  }
  const draw = () => gl.drawArrays(gl.TRIANGLES, 0, 3)
  const invalidate = () => gl.invalidateFramebuffer(gl.READ_FRAMEBUFFER, [gl.COLOR_ATTACHMENT0])
  const faultsOf = (...steps) => {
    driver.forget()
    driver.frame(() => steps.forEach((step) => step()))
    return driver.faults().map((fault) => fault.split(':')[0])
  }
  expect(faultsOf(attach, draw, draw, invalidate)).toEqual([])
  expect(faultsOf(draw, invalidate, draw)).toEqual(['stored-samples'])
  expect(faultsOf(draw, attach, draw, invalidate)).toEqual(['reloaded-samples'])
})
