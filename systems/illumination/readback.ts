import { AsyncReader } from '../../src/gpu/async-reader.ts'
import type { TextureTarget } from '../../src/gpu/target.ts'
import type { Context } from '../../src/runtime/system.ts'

/** A small target whose bytes the solver needs. Only a blocking frame waits for them. */
export class Readback {
  readonly target: TextureTarget
  readonly bytes: Uint8Array
  /** From `begin` until `poll` has returned true. */
  pending = false
  private readonly reader: AsyncReader

  constructor(
    private readonly context: Context,
    width: number,
    height: number,
  ) {
    this.target = context.device.textureTarget({ memory: 'radiance', colors: ['rgba8'] }, width, height)
    this.bytes = new Uint8Array(width * height * 4)
    this.reader = new AsyncReader(context.device, this.bytes)
  }

  /** Call it once the target has been drawn to. */
  begin(): void {
    this.context.device.setTarget(this.target)
    this.reader.request()
    this.pending = true
  }

  poll(): boolean {
    const { device, frame } = this.context
    if (!this.pending || !(frame.blocking || this.reader.poll())) return false
    if (frame.blocking) {
      device.setTarget(this.target)
      device.read(this.bytes)
    }
    this.pending = false
    return true
  }

  dispose(): void {
    this.target.dispose()
    this.reader.dispose()
  }
}
