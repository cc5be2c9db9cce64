import type { DrawCommand, DrawConfig, Regl } from 'regl'
import { patch } from './patch.ts'

type Gl = WebGL2RenderingContext

/** A shader that did not compile or link. */
export class ShaderError extends Error {
  /** The compiler's own words: lines of `ERROR: <source number>:<line>: <message>`. */
  constructor(readonly log: string) {
    super(`A shader did not compile: ${log}`)
  }
}

const COMPLETION_STATUS_KHR = 0x91b1
let programsMade = 0

/** Waits for a program's link, and throws the compiler's log if it failed. */
export function checkLink(gl: Gl, program: WebGLProgram): void {
  if (gl.getProgramParameter(program, gl.LINK_STATUS) || gl.isContextLost()) return
  const logs = (gl.getAttachedShaders(program) ?? []).map((shader) => gl.getShaderInfoLog(shader) ?? '')
  const log = (logs.join('').trim() || (gl.getProgramInfoLog(program) ?? '')).replaceAll('\0', '').trim()
  gl.deleteProgram(program)
  throw new ShaderError(log)
}

/** A program that the driver compiles and links in the background. Nothing here waits for that, until `adopt`. */
export class LinkingProgram {
  private readonly program: WebGLProgram
  private readonly shaders: WebGLShader[]

  constructor(
    private readonly gl: Gl,
    link: Gl['linkProgram'],
    vertex: string,
    fragment: string,
  ) {
    this.program = gl.createProgram()
    this.shaders = [vertex, fragment].map((source, i) => {
      const shader = gl.createShader(i === 0 ? gl.VERTEX_SHADER : gl.FRAGMENT_SHADER) as WebGLShader
      gl.shaderSource(shader, source)
      gl.compileShader(shader)
      gl.attachShader(this.program, shader)
      return shader
    })
    link.call(gl, this.program)
  }

  /** Whether `adopt` would not wait. Ask only where the device has KHR_parallel_shader_compile. */
  get linked(): boolean {
    return this.gl.getProgramParameter(this.program, COMPLETION_STATUS_KHR) as boolean
  }

  /** Makes a regl command, which then owns the program. It throws a `ShaderError` if the GLSL is at fault. */
  adopt(regl: Regl, config: DrawConfig, afterLink: (program: WebGLProgram) => void): DrawCommand {
    const { gl, program, shaders } = this
    try {
      checkLink(gl, program)
    } catch (error) {
      for (const shader of shaders) gl.deleteShader(shader)
      throw error
    }
    // regl insists on building a program itself. It is handed this one instead, under a name that it has not seen.
    const name = `// ${++programsMade}`
    const skip = (): void => {}
    const undo = patch(gl, {
      createProgram: () => program,
      createShader: (type) => shaders[type === gl.VERTEX_SHADER ? 0 : 1],
      shaderSource: skip,
      compileShader: skip,
      attachShader: skip,
      bindAttribLocation: skip,
      linkProgram: afterLink,
    })
    try {
      return regl({ ...config, vert: name, frag: name })
    } finally {
      undo()
    }
  }

  /** Frees a program that was never adopted. */
  dispose(): void {
    this.gl.deleteProgram(this.program)
    for (const shader of this.shaders) this.gl.deleteShader(shader)
  }
}
