import { AsyncReader } from '../../src/gpu/async-reader.ts'
import type { Device } from '../../src/gpu/device.ts'
import type { TextureTarget } from '../../src/gpu/target.ts'

/** A trial compares this many pixels along each side, whatever the size of a view. */
const GRID = 128
/** Frames after which a result is waited for. A browser that paces its frames is never so far ahead of its GPU. */
const PATIENCE = 24

/** Reads back a trial's differences between a drawn picture and a synthesised one. */
export class Gauge {
  readonly target: TextureTarget
  /** Whether a result is on its way. */
  busy = false

  private readonly reader: AsyncReader
  private waited = 0

  constructor(private readonly device: Device) {
    this.target = device.textureTarget({ memory: 'targets', colors: ['rgba8'] }, GRID, GRID)
    this.reader = new AsyncReader(device, new Uint8Array(4 * GRID * GRID))
  }

  /** The mean square of the red, green and blue differences that were last read. */
  get error(): number {
    const { bytes } = this.reader
    let sum = 0
    for (let at = 0; at < bytes.length; at += 4) sum += bytes[at] ** 2 + bytes[at + 1] ** 2 + bytes[at + 2] ** 2
    return sum / (3 * GRID * GRID)
  }

  /** Starts to read the current target, which is the gauge's own. */
  request(): void {
    this.reader.request()
    this.busy = true
    this.waited = 0
  }

  /** Call it once a frame. True, once, when `error` is that of the last request. */
  poll(): boolean {
    if (!this.busy) return false
    if (this.reader.poll()) this.busy = false
    else if (++this.waited > PATIENCE) this.readNow()
    return !this.busy
  }

  /** Waits for the target, and returns its error. It takes the place of a request. */
  readNow(): number {
    this.busy = false
    this.device.setTarget(this.target)
    this.device.read(this.reader.bytes)
    return this.error
  }

  dispose(): void {
    this.target.dispose()
    this.reader.dispose()
  }
}
