// Strict mode's part in buffers, textures and framebuffers.
import { FORMATS } from '../../../src/gpu/formats.ts'
import { wrap } from '../gl-spy.ts'

const BYTES = new Map(Object.values(FORMATS).map(([internal, , , bytes]) => [internal, bytes]))
const DRAWS = ['drawArrays', 'drawElements', 'drawArraysInstanced', 'drawElementsInstanced', 'drawRangeElements']

/** Metal copies a busy buffer on the GPU to update a part of it, and may then wait to read it back. */
export function watchBlockUploads(gl, { report }) {
  const sizes = new WeakMap()
  const bound = () => gl.getParameter(gl.UNIFORM_BUFFER_BINDING)
  const bytesOf = (data, from = 0, length = 0) => {
    const each = data.BYTES_PER_ELEMENT ?? 1
    return typeof data === 'number' ? data : length * each || data.byteLength - from * each
  }
  wrap(gl, 'bufferData', (call, target, data, usage, ...range) => {
    if (target === gl.UNIFORM_BUFFER && bound()) sizes.set(bound(), bytesOf(data, ...range))
    call(target, data, usage, ...range)
  })
  wrap(gl, 'bufferSubData', (call, target, offset, ...given) => {
    const size = target === gl.UNIFORM_BUFFER ? sizes.get(bound()) : 0
    if (bytesOf(...given) < size) report('partial-upload', `a block of ${size} bytes is uploaded in part`)
    call(target, offset, ...given)
  })
}

/**
 * Counts the bytes of textures and renderbuffers, and returns a function that gives their sum. One that would pass
 * `memoryLimit` gets no storage, and `getError` then says OUT_OF_MEMORY.
 */
export function limitMemory(gl, driver) {
  const held = new Map()
  const total = () => [...held.values()].reduce((sum, bytes) => sum + bytes, 0)
  const bindings = {
    [gl.TEXTURE_2D]: gl.TEXTURE_BINDING_2D,
    [gl.TEXTURE_3D]: gl.TEXTURE_BINDING_3D,
    [gl.TEXTURE_2D_ARRAY]: gl.TEXTURE_BINDING_2D_ARRAY,
    [gl.TEXTURE_CUBE_MAP]: gl.TEXTURE_BINDING_CUBE_MAP,
    [gl.RENDERBUFFER]: gl.RENDERBUFFER_BINDING,
  }
  const texture = (target, levels, format, width, height, layers = target === gl.TEXTURE_CUBE_MAP ? 6 : 1) => {
    let texels = 0
    for (let i = 0; i < levels; i++) {
      texels += (width >> i || 1) * (height >> i || 1) * (target === gl.TEXTURE_3D ? layers >> i || 1 : layers)
    }
    return texels * (BYTES.get(format) ?? 4)
  }
  const sizes = {
    texStorage2D: texture,
    texStorage3D: texture,
    renderbufferStorage: (target, ...shape) => texture(target, 1, ...shape),
    renderbufferStorageMultisample: (target, samples, ...shape) => (samples || 1) * texture(target, 1, ...shape),
  }
  let failed = false
  for (const [name, sizeOf] of Object.entries(sizes)) {
    wrap(gl, name, (allocate, ...args) => {
      const [object, bytes] = [gl.getParameter(bindings[args[0]]), sizeOf(...args)]
      if (total() - (held.get(object) ?? 0) + bytes <= driver.options.memoryLimit) {
        held.set(object, bytes)
        return allocate(...args)
      }
      failed = true
      driver.refusals++
    })
  }
  for (const name of ['deleteTexture', 'deleteRenderbuffer']) {
    wrap(gl, name, (remove, object) => (held.delete(object), remove(object)))
  }
  wrap(gl, 'getError', (get) => (failed ? ((failed = false), gl.OUT_OF_MEMORY) : get()))
  gl.canvas.addEventListener('webglcontextlost', () => held.clear())
  return total
}

/**
 * A tiled GPU writes every sample to memory unless it is invalidated, and reads them all back when another
 * framebuffer draws to the same buffer. Returns the function that ends a watched frame.
 */
export function watchSamples(gl, driver) {
  const [multisampled, attachments] = [new WeakMap(), new WeakMap()]
  /** The buffers whose samples are still wanted, and the framebuffer that last drew to each. */
  const live = new Map()
  const bound = (target) =>
    gl.getParameter(target === gl.READ_FRAMEBUFFER ? gl.READ_FRAMEBUFFER_BINDING : gl.DRAW_FRAMEBUFFER_BINDING)

  wrap(gl, 'renderbufferStorageMultisample', (call, target, samples, format, width, height) => {
    const [name] = Object.entries(FORMATS).find(([, [internal]]) => internal === format) ?? [format]
    const buffer = gl.getParameter(gl.RENDERBUFFER_BINDING)
    if (buffer && samples > 0) multisampled.set(buffer, `a multisampled ${name} buffer`)
    call(target, samples, format, width, height)
  })
  wrap(gl, 'framebufferRenderbuffer', (call, target, point, kind, buffer) => {
    const framebuffer = bound(target)
    if (framebuffer) attachments.set(framebuffer, (attachments.get(framebuffer) ?? new Map()).set(point, buffer))
    call(target, point, kind, buffer)
  })
  for (const name of DRAWS) {
    wrap(gl, name, (draw, ...args) => {
      const framebuffer = driver.inFrame ? bound(gl.DRAW_FRAMEBUFFER) : null
      for (const [point, buffer] of attachments.get(framebuffer) ?? []) {
        if (!multisampled.has(buffer)) continue
        // A depth pre-pass shares its depth with shading by design.
        if (point < gl.DEPTH_ATTACHMENT && (live.get(buffer) ?? framebuffer) !== framebuffer) {
          driver.report('reloaded-samples', `two framebuffers draw to ${multisampled.get(buffer)}`)
        }
        live.set(buffer, framebuffer)
      }
      draw(...args)
    })
  }
  for (const name of ['invalidateFramebuffer', 'invalidateSubFramebuffer']) {
    wrap(gl, name, (call, target, points, ...rect) => {
      for (const point of points) live.delete(attachments.get(bound(target))?.get(point))
      call(target, points, ...rect)
    })
  }
  return () => {
    for (const buffer of live.keys()) driver.report('stored-samples', `${multisampled.get(buffer)} is not invalidated`)
    live.clear()
  }
}
