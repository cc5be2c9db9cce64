import type { Device } from './device.ts'

/** Reads RGBA bytes back without waiting for the GPU: `request` in one frame, `poll` in those that follow. */
export class AsyncReader {
  private readonly buffer: WebGLBuffer
  private fence: WebGLSync | null = null

  constructor(
    private readonly device: Device,
    readonly bytes: Uint8Array,
  ) {
    this.buffer = device.gl.createBuffer()
    device.own(this, 'targets', bytes.length)
  }

  get busy(): boolean {
    return this.fence !== null
  }

  /** Starts reading the current rectangle, which must be of the size of `bytes`. It replaces a request in flight. */
  request(): void {
    const { gl } = this.device
    gl.deleteSync(this.fence)
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, this.buffer)
    gl.bufferData(gl.PIXEL_PACK_BUFFER, this.bytes.length, gl.STREAM_READ)
    this.device.read(null)
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null)
    this.fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0)
  }

  /** True, once, when `bytes` holds the result. A browser tells of it only after the task that asked has ended. */
  poll(): boolean {
    const { gl } = this.device
    if (!this.fence || gl.getSyncParameter(this.fence, gl.SYNC_STATUS) !== gl.SIGNALED) return false
    gl.deleteSync(this.fence)
    this.fence = null
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, this.buffer)
    gl.getBufferSubData(gl.PIXEL_PACK_BUFFER, 0, this.bytes)
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null)
    return true
  }

  dispose(): void {
    if (!this.device.release(this)) return
    this.device.gl.deleteSync(this.fence)
    this.device.gl.deleteBuffer(this.buffer)
  }
}
