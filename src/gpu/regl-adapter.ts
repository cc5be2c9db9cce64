/// <reference path="./regl-unchecked.d.ts" />
import type { DrawCommand, DrawConfig, Regl } from 'regl'
import createRegl from 'regl/dist/regl.unchecked.js'
import { patch } from './patch.ts'
import { checkLink, LinkingProgram } from './program.ts'

type Gl = WebGL2RenderingContext

/** Running totals of what reached the context. */
export interface DrawCounts {
  drawCalls: number
  triangles: number
  targetSwitches: number
  uploadedBytes: number
}

export interface Adapter {
  readonly regl: Regl
  readonly counts: DrawCounts
  /** The binding point that every program gives the uniform block of this name. */
  bindingOf(block: string): number
  /** Begins to compile a program, and does not wait for it. */
  link(vertex: string, fragment: string): LinkingProgram
  /** Makes a command of it, and waits if need be. */
  adopt(program: LinkingProgram, config: DrawConfig): DrawCommand
  /** Destroys regl and gives the context its own methods back. */
  dispose(): void
}

const HALF_FLOAT_OES = 0x8d61
const OPTIONAL_EXTENSIONS = [
  'angle_instanced_arrays',
  'oes_vertex_array_object',
  'webgl_draw_buffers',
  'oes_element_index_uint',
  'ext_blend_minmax',
  'oes_texture_half_float',
  'oes_texture_float',
]

/** Starts regl, which knows only WebGL1, on a WebGL2 context. It patches that one object, never a prototype. */
export function adaptRegl(gl: Gl): Adapter {
  const counts: DrawCounts = { drawCalls: 0, triangles: 0, targetSwitches: 0, uploadedBytes: 0 }
  const bindings: string[] = []
  const bindingOf = (block: string): number =>
    bindings.includes(block) ? bindings.indexOf(block) : bindings.push(block) - 1
  const { linkProgram } = gl

  const undoPatches = patch(gl, {
    ...reflection(gl, bindingOf),
    ...sizedFormats(gl),
    ...counting(gl, counts),
  })
  const extensions = coreExtensions(gl, counts)
  const { getParameter } = gl
  const undoExtensions = patch(gl, {
    getExtension: (name: string) => extensions[name] ?? {},
    // regl shares the fragment stage's texture units between both stages, though each has its own.
    getParameter: (name: number) =>
      getParameter.call(gl, name === gl.MAX_TEXTURE_IMAGE_UNITS ? gl.MAX_COMBINED_TEXTURE_IMAGE_UNITS : name),
  } as Partial<Gl>)
  try {
    const regl = createRegl({ gl: gl as WebGLRenderingContext, optionalExtensions: OPTIONAL_EXTENSIONS })
    const dispose = (): void => {
      regl.destroy()
      undoPatches()
    }
    return {
      regl,
      counts,
      bindingOf,
      link: (vertex, fragment) => new LinkingProgram(gl, linkProgram, vertex, fragment),
      adopt: (program, config) => program.adopt(regl, config, (linked) => bindBlocks(gl, linked, bindingOf)),
      dispose,
    }
  } catch (error) {
    undoPatches()
    if (!(error instanceof EvalError)) throw error
    const advice =
      "createRenderer: regl compiles its commands at run time, so the page's content security policy must allow 'unsafe-eval'."
    throw new Error(advice, { cause: error })
  } finally {
    undoExtensions()
  }
}

/** The WebGL1 extensions that are core in WebGL2. Those without methods are answered with an empty object. */
function coreExtensions(gl: Gl, counts: DrawCounts): Record<string, object> {
  return {
    angle_instanced_arrays: {
      vertexAttribDivisorANGLE: (index: number, divisor: number) => gl.vertexAttribDivisor(index, divisor),
      drawArraysInstancedANGLE(mode: number, first: number, count: number, instances: number): void {
        tally(counts, mode, count, instances)
        gl.drawArraysInstanced(mode, first, count, instances)
      },
      drawElementsInstancedANGLE(mode: number, count: number, type: number, offset: number, instances: number): void {
        tally(counts, mode, count, instances)
        gl.drawElementsInstanced(mode, count, type, offset, instances)
      },
    },
    oes_vertex_array_object: {
      createVertexArrayOES: () => gl.createVertexArray(),
      deleteVertexArrayOES: (array: WebGLVertexArrayObject) => gl.deleteVertexArray(array),
      bindVertexArrayOES: (array: WebGLVertexArrayObject | null) => gl.bindVertexArray(array),
    },
    webgl_draw_buffers: { drawBuffersWEBGL: (buffers: number[]) => gl.drawBuffers(buffers) },
  }
}

const TRIANGLES = 4

/** The modes above TRIANGLES are the strip and the fan. */
function tally(counts: DrawCounts, mode: number, count: number, instances: number): void {
  counts.drawCalls++
  if (mode >= TRIANGLES) counts.triangles += (mode === TRIANGLES ? (count / 3) | 0 : count - 2) * instances
}

function counting(gl: Gl, counts: DrawCounts): Partial<Gl> {
  const { drawArrays, drawElements } = gl
  return {
    drawArrays(mode, first, count): void {
      tally(counts, mode, count, 1)
      drawArrays.call(gl, mode, first, count)
    },
    drawElements(mode, count, type, offset): void {
      tally(counts, mode, count, 1)
      drawElements.call(gl, mode, count, type, offset)
    },
  }
}

/** Hides from regl what it would want a binding for, and does the part of linking that it does not know. */
function reflection(gl: Gl, bindingOf: (block: string) => number): Partial<Gl> {
  const { getActiveAttrib, getActiveUniform, linkProgram } = gl
  const newSamplers: number[] = [
    gl.SAMPLER_3D,
    gl.SAMPLER_2D_SHADOW,
    gl.SAMPLER_2D_ARRAY,
    gl.SAMPLER_2D_ARRAY_SHADOW,
    gl.SAMPLER_CUBE_SHADOW,
    gl.INT_SAMPLER_2D,
    gl.UNSIGNED_INT_SAMPLER_2D,
    gl.UNSIGNED_INT_SAMPLER_2D_ARRAY,
  ]
  return {
    getActiveAttrib(program, index) {
      const info = getActiveAttrib.call(gl, program, index)
      return info?.name.startsWith('gl_') ? null : info
    },
    getActiveUniform(program, index) {
      const info = getActiveUniform.call(gl, program, index)
      // A member of a block has no location.
      if (!info || !gl.getUniformLocation(program, info.name)) return null
      // regl binds a texture to the texture's own target, so any sampler can pass for a plain one.
      return newSamplers.includes(info.type) ? { name: info.name, size: info.size, type: gl.SAMPLER_2D } : info
    },
    linkProgram(program): void {
      linkProgram.call(gl, program)
      checkLink(gl, program)
      bindBlocks(gl, program, bindingOf)
    },
  }
}

function bindBlocks(gl: Gl, program: WebGLProgram, bindingOf: (block: string) => number): void {
  const blocks = gl.getProgramParameter(program, gl.ACTIVE_UNIFORM_BLOCKS) as number
  for (let i = 0; i < blocks; i++) {
    gl.uniformBlockBinding(program, i, bindingOf(gl.getActiveUniformBlockName(program, i) ?? ''))
  }
}

/** Lets a game's own `regl.texture` be of floats or half floats, for which WebGL2 wants a sized format. */
function sizedFormats(gl: Gl): Partial<Gl> {
  const texImage2D = gl.texImage2D as (...args: unknown[]) => void
  return {
    texImage2D(...args: unknown[]): void {
      const type = args.length === 6 ? 4 : 7
      if (args[type] === HALF_FLOAT_OES) args[type] = gl.HALF_FLOAT
      if (args[2] === gl.RGBA && args[type] === gl.HALF_FLOAT) args[2] = gl.RGBA16F
      if (args[2] === gl.RGBA && args[type] === gl.FLOAT) args[2] = gl.RGBA32F
      texImage2D.apply(gl, args)
    },
  }
}
