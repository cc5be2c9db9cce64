// Strict mode's part in compiling and linking.
import { wrap } from '../gl-spy.ts'
import { rewritten } from './rewrites.ts'
import { crowdedArrays, derivativesAfterDiscard, flatInputs, regroupableSums } from './shader-checks.ts'
import { declared, parseShader, reachable } from './shader.ts'

const TEXTURE_UNITS = 16
const COMPLETION_STATUS = 0x91b1
const FIRST_VERTEX = 0x8e4d
/** The calls that wait for a program to be linked. */
const WAITING = [
  'getProgramInfoLog',
  'getActiveUniform',
  'getActiveUniforms',
  'getActiveAttrib',
  'getActiveUniformBlockName',
  'getUniformBlockIndex',
  'getUniformLocation',
  'getAttribLocation',
  'uniformBlockBinding',
  'useProgram',
]

/** Rewrites and checks every shader. Returns the outline of each, as it was given. */
export function watchShaders(gl, { options, report }) {
  const [types, outlines, sources] = [new WeakMap(), new WeakMap(), new WeakMap()]
  wrap(gl, 'createShader', (create, type) => {
    const shader = create(type)
    if (shader) types.set(shader, type)
    return shader
  })
  wrap(gl, 'getShaderSource', (get, shader) => sources.get(shader) ?? get(shader))
  wrap(gl, 'shaderSource', (give, shader, source) => {
    if (!shader) return give(shader, source)
    const fragment = types.get(shader) === gl.FRAGMENT_SHADER
    const outline = { ...parseShader(source), fragment }
    sources.set(shader, source)
    outlines.set(shader, outline)
    for (const fault of derivativesAfterDiscard(outline)) report('derivative-after-discard', fault)
    for (const fault of crowdedArrays(outline)) report('crowded-array', fault)
    for (const fault of regroupableSums(outline)) report('regroupable-sum', fault)
    // The emulations need GLSL ES 3.00, and Adreno's fault is known only in fragment shaders.
    const emulations = { ...options, halfStructs: options.halfStructs && fragment }
    give(shader, /^\s*#version 300/.test(source) ? rewritten(outline, emulations) : source)
  })
  // regl would want a value for the emulation's own uniform, and skips one that has no description.
  wrap(gl, 'getActiveUniform', (get, ...args) => {
    const info = get(...args)
    return info?.name === 'strictZero' ? null : info
  })
  return (program) => (gl.getAttachedShaders(program) ?? []).flatMap((shader) => outlines.get(shader) ?? [])
}

/** `flat` costs a geometry shader on Direct3D 11 and a compute pass on Metal, unless the first vertex provokes. */
export function watchFlatInputs(gl, { report, offer }, outlinesOf) {
  const real = gl.getExtension('WEBGL_provoking_vertex')
  let first = false
  offer('WEBGL_provoking_vertex', {
    FIRST_VERTEX_CONVENTION_WEBGL: FIRST_VERTEX,
    LAST_VERTEX_CONVENTION_WEBGL: FIRST_VERTEX + 1,
    provokingVertexWEBGL(mode) {
      first = mode === FIRST_VERTEX
      real?.provokingVertexWEBGL(mode)
    },
  })
  wrap(gl, 'linkProgram', (link, program) => {
    const fragments = first ? [] : outlinesOf(program).filter(({ fragment }) => fragment)
    for (const name of fragments.flatMap(flatInputs)) report('flat', `${name} is flat, and the last vertex provokes`)
    link(program)
  })
}

/** Reports 16 texture units a stage, and fails the link of a program that uses more. */
export function limitTextureUnits(gl, { options, report }, outlinesOf) {
  const limits = new Map([
    [gl.MAX_TEXTURE_IMAGE_UNITS, TEXTURE_UNITS],
    [gl.MAX_VERTEX_TEXTURE_IMAGE_UNITS, TEXTURE_UNITS],
    [gl.MAX_COMBINED_TEXTURE_IMAGE_UNITS, 2 * TEXTURE_UNITS],
  ])
  wrap(gl, 'getParameter', (get, name) => (options.sixteenUnits && limits.get(name)) || get(name))

  const [stages, logs] = [new WeakMap(), new WeakMap()]
  const getActiveUniform = gl.getActiveUniform.bind(gl)
  wrap(gl, 'linkProgram', (link, program) => (stages.set(program, outlinesOf(program)), link(program)))
  wrap(gl, 'getProgramInfoLog', (get, program) => logs.get(program) ?? get(program))
  wrap(gl, 'getProgramParameter', (get, program, name) => {
    const value = get(program, name)
    if (name !== gl.LINK_STATUS || !value || !options.sixteenUnits) return value
    const active = Array.from({ length: get(program, gl.ACTIVE_UNIFORMS) }, (_, i) => getActiveUniform(program, i))
    for (const samplers of (stages.get(program) ?? []).map(samplersOf)) {
      const used = active.filter((info) => info && samplers.includes(info.name.replace('[0]', '')))
      const count = used.reduce((sum, { size }) => sum + size, 0)
      if (count <= TEXTURE_UNITS) continue
      logs.set(program, `A stage needs ${count} of ${TEXTURE_UNITS} texture units: ${used.map(({ name }) => name)}`)
      report('texture-units', logs.get(program))
    }
    return !logs.has(program)
  })
}

/** A compile or link that starts in a watched frame ends in a later task, and that frame must not wait for it. */
export function delayLinks(gl, driver) {
  const real = gl.getExtension('KHR_parallel_shader_compile')
  driver.offer('KHR_parallel_shader_compile', { COMPLETION_STATUS_KHR: COMPLETION_STATUS })
  const pending = new Set()
  const wait = (object, call) => {
    if (pending.delete(object) && driver.inFrame) driver.report('blocking-link', `${call} waits for the compiler`)
  }
  for (const name of ['compileShader', 'linkProgram']) {
    wrap(gl, name, (start, object) => {
      start(object)
      if (!driver.inFrame) return
      pending.add(object)
      setTimeout(() => pending.delete(object))
    })
  }
  for (const name of WAITING) wrap(gl, name, (call, program, ...rest) => (wait(program, name), call(program, ...rest)))
  for (const call of ['getProgramParameter', 'getShaderParameter']) {
    wrap(gl, call, (get, object, name) => {
      if (name === COMPLETION_STATUS) return !pending.has(object) && (!real || get(object, name))
      if (name !== gl.SHADER_TYPE) wait(object, name === gl.LINK_STATUS ? 'reading LINK_STATUS' : call)
      return get(object, name)
    })
  }
}

/** The samplers that a stage declares, and that `main` can reach. */
function samplersOf(shader) {
  const { tokens } = shader
  const statements = tokens.join(' ').match(/\buniform (\w+p )?\w*sampler[^;]*/g) ?? []
  const names = statements.flatMap((statement) => declared(statement.trim().split(' ')).map(({ name }) => name))
  const mentioned = new Set(reachable(shader).flatMap(({ body, end }) => tokens.slice(body, end)))
  return names.filter((name) => mentioned.has(name))
}
