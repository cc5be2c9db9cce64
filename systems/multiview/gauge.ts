import { AsyncReader } from '../../src/gpu/async-reader.ts'
import type { Device } from '../../src/gpu/device.ts'
import type { TextureTarget } from '../../src/gpu/target.ts'

/** A trial compares this many pixels along each side, whatever the size of a view. */
const GRID = 128

/** Reads back a trial's differences between a drawn picture and a synthesised one. */
export class Gauge {
  readonly target: TextureTarget
  readonly reader: AsyncReader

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

  /** Waits for the current target, which is the gauge's own, and returns its error. */
  readNow(): number {
    this.device.read(this.reader.bytes)
    return this.error
  }

  dispose(): void {
    this.target.dispose()
    this.reader.dispose()
  }
}
