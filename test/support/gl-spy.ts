// Watchers on a real context. They count and restrict, and every call still reaches the browser.

/** Replaces a method on one context by `wrapper(original, ...args)`. */
export function wrap(gl, name, wrapper) {
  const original = gl[name].bind(gl)
  gl[name] = (...args) => wrapper(original, ...args)
}

const KINDS = ['Buffer', 'Texture', 'Framebuffer', 'Renderbuffer', 'VertexArray', 'Program', 'Shader', 'Query']

/** A canvas that calls `prepare(gl)` on its context before anyone else has it. */
export function preparedCanvas(prepare) {
  const canvas = document.createElement('canvas')
  let prepared = false
  wrap(canvas, 'getContext', (getContext, ...args) => {
    const gl = getContext(...args)
    if (!prepared) prepare(gl)
    prepared = true
    return gl
  })
  return canvas
}

/** A canvas, with the GL objects that are alive on it, by kind, and the draws that have reached it. */
export function watchedCanvas() {
  const alive = Object.fromEntries(KINDS.map((kind) => [kind, new Set()]))
  const draws = []
  const canvas = preparedCanvas((gl) => {
    for (const kind of KINDS) {
      wrap(gl, `create${kind}`, (create, ...args) => {
        const object = create(...args)
        alive[kind].add(object)
        return object
      })
      wrap(gl, `delete${kind}`, (remove, object) => (alive[kind].delete(object), remove(object)))
    }
    for (const name of ['drawArrays', 'drawElements', 'drawArraysInstanced', 'drawElementsInstanced']) {
      wrap(gl, name, (draw, ...args) => {
        if (watched.recording) draws.push({ instances: name.endsWith('Instanced') ? args.at(-1) : 0 })
        draw(...args)
      })
    }
  })
  const objects = () => Object.fromEntries(KINDS.map((kind) => [kind, alive[kind].size]))
  const watched = { canvas, draws, objects, recording: false }
  return watched
}

const MINIMUM_LIMITS = {
  MAX_TEXTURE_SIZE: 2048,
  MAX_CUBE_MAP_TEXTURE_SIZE: 2048,
  MAX_RENDERBUFFER_SIZE: 2048,
  MAX_3D_TEXTURE_SIZE: 256,
  MAX_ARRAY_TEXTURE_LAYERS: 256,
  MAX_TEXTURE_IMAGE_UNITS: 16,
  MAX_VERTEX_TEXTURE_IMAGE_UNITS: 16,
  MAX_COMBINED_TEXTURE_IMAGE_UNITS: 32,
  MAX_DRAW_BUFFERS: 4,
  MAX_COLOR_ATTACHMENTS: 4,
  MAX_SAMPLES: 4,
  MAX_VERTEX_ATTRIBS: 16,
  MAX_UNIFORM_BLOCK_SIZE: 16384,
  MAX_UNIFORM_BUFFER_BINDINGS: 24,
}

/**
 * A canvas whose context has WebGL2's minimum limits and no extension but those listed. The browser itself refuses
 * what needs a hidden extension; whatever passes a limit is noted in `breaches`.
 */
export function weakCanvas(extensions = ['EXT_color_buffer_half_float']) {
  const breaches = []
  const within = (what, value, limit) => value <= limit || breaches.push(`${what}: ${value} is over ${limit}`)
  const canvas = preparedCanvas((gl) => {
    const limits = new Map(Object.entries(MINIMUM_LIMITS).map(([name, value]) => [gl[name], value]))
    wrap(gl, 'getParameter', (get, name) => limits.get(name) ?? get(name))
    wrap(gl, 'getExtension', (get, name) => (extensions.includes(name) ? get(name) : null))
    wrap(gl, 'getSupportedExtensions', () => extensions)
    for (const name of ['texStorage2D', 'texStorage3D', 'renderbufferStorageMultisample']) {
      wrap(gl, name, (call, ...args) => {
        within(`${name} size`, Math.max(args[3], args[4]), 2048)
        within('layers', args[5] ?? 0, 256)
        call(...args)
      })
    }
    wrap(gl, 'drawBuffers', (call, buffers) => (within('draw buffers', buffers.length, 4), call(buffers)))
    wrap(gl, 'activeTexture', (call, unit) => (within('texture unit', unit - gl.TEXTURE0, 31), call(unit)))
    wrap(gl, 'bindBufferBase', (call, ...args) => (within('block binding', args[1], 23), call(...args)))
    wrap(gl, 'linkProgram', (link, program) => {
      link(program)
      if (!gl.getProgramParameter(program, gl.LINK_STATUS)) return
      const fragment = gl
        .getAttachedShaders(program)
        .find((shader) => gl.getShaderParameter(shader, gl.SHADER_TYPE) === gl.FRAGMENT_SHADER)
      const declared = new Set(gl.getShaderSource(fragment).match(/(?<=uniform\s+(?:highp\s+)?\w*sampler\w+\s+)\w+/g))
      within('samplers', [...declared].filter((name) => gl.getUniformLocation(program, name)).length, 16)
      const blocks = gl.getProgramParameter(program, gl.ACTIVE_UNIFORM_BLOCKS)
      within('uniform blocks', blocks, 12)
      for (let i = 0; i < blocks; i++)
        within('block size', gl.getActiveUniformBlockParameter(program, i, gl.UNIFORM_BLOCK_DATA_SIZE), 16384)
    })
  })
  return { canvas, breaches }
}
