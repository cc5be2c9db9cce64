interface TimerExtension {
  readonly TIME_ELAPSED_EXT: number
  readonly GPU_DISJOINT_EXT: number
}

interface Timed {
  gpuMs: number | null
}

/** More frames than this waiting for their results means that the driver is not answering. */
const MAX_FRAMES_IN_FLIGHT = 8

/** Times spans of GPU work. Results are read frames later, once they are there, so that nothing waits for the GPU. */
export class GpuTimer {
  private readonly extension: TimerExtension | null
  private readonly spare: WebGLQuery[] = []
  private readonly frames: { query: WebGLQuery; owner: Timed }[][] = []
  private recording = false

  constructor(private readonly gl: WebGL2RenderingContext) {
    this.extension = gl.getExtension('EXT_disjoint_timer_query_webgl2') as TimerExtension | null
  }

  get available(): boolean {
    return this.extension !== null
  }

  /** Gives the newest finished frame's times to their owners and the total, then starts a frame. Others among `owners` get 0. */
  beginFrame(owners: readonly Timed[], total: Timed): void {
    const { gl, extension, frames } = this
    if (!extension) return
    // After a disjoint event, such as a change of clock speed, no query in flight can be trusted.
    if (gl.getParameter(extension.GPU_DISJOINT_EXT)) this.drop(frames.length)
    while (frames.length > 0) {
      const last = frames[0].at(-1)
      if (last && !gl.getQueryParameter(last.query, gl.QUERY_RESULT_AVAILABLE)) break
      for (const owner of [...owners, total]) owner.gpuMs = 0
      for (const { query, owner } of frames[0]) {
        const ms = (gl.getQueryParameter(query, gl.QUERY_RESULT) as number) / 1e6
        owner.gpuMs = (owner.gpuMs ?? 0) + ms
        total.gpuMs = (total.gpuMs ?? 0) + ms
      }
      this.drop(1)
    }
    this.recording = frames.length < MAX_FRAMES_IN_FLIGHT
    if (this.recording) frames.push([])
  }

  begin(owner: Timed): void {
    if (!this.recording || !this.extension) return
    const query = this.spare.pop() ?? this.gl.createQuery()
    this.frames.at(-1)?.push({ query, owner })
    this.gl.beginQuery(this.extension.TIME_ELAPSED_EXT, query)
  }

  end(): void {
    if (this.recording && this.extension) this.gl.endQuery(this.extension.TIME_ELAPSED_EXT)
  }

  /** Forgets the frames in flight and frees every query. The timer can be used again. */
  stop(): void {
    this.recording = false
    if (this.frames.length + this.spare.length === 0) return
    this.drop(this.frames.length)
    for (const query of this.spare.splice(0)) this.gl.deleteQuery(query)
  }

  private drop(count: number): void {
    for (const { query } of this.frames.splice(0, count).flat()) this.spare.push(query)
  }
}
