import probe from '../../shaders/multiview/probe.glsl'
import { AsyncReader } from '../../src/gpu/async-reader.ts'
import type { Command } from '../../src/gpu/command.ts'
import type { Device } from '../../src/gpu/device.ts'
import type { TextureTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'

export const PROBE_COLUMNS = 96
export const PROBE_ROWS = 24
export const STEPS_PER_WIDTH = 2048

/** What is assumed until the first measurement arrives. */
const FIRST_GUESS = 1.5

export interface ProbeProps {
  depth: GpuTexture | null
  parallaxes: Float32Array
}

export function probeCommand(device: Device): Command<ProbeProps> {
  return device.screenCommand({ fragment: probe, defines: { STEPS_PER_WIDTH } })
}

/** Measures the disparity in one camera's picture. Bounding boxes cannot tell it: a room's box holds the camera. */
export class Probe {
  /**
   * How far the neighbours along a row move against each other, added up over the row: in widths of the picture per
   * unit of slope. It is the share of a reference that is hidden or revealed, and so the room that there is for error.
   */
  disparity = FIRST_GUESS
  measured = false

  private readonly target: TextureTarget
  private readonly reader: AsyncReader

  constructor(private readonly device: Device) {
    this.target = device.textureTarget({ memory: 'multiview', colors: ['rgba8'] }, PROBE_COLUMNS, PROBE_ROWS)
    this.reader = new AsyncReader(device, new Uint8Array(4 * PROBE_COLUMNS * PROBE_ROWS))
  }

  /** The result arrives through a later `poll`; or, with `wait`, at once. */
  measure(command: Command<ProbeProps>, props: ProbeProps, wait: boolean): void {
    if (this.reader.busy && !wait) return
    this.device.setTarget(this.target)
    command(props)
    // When waiting too, so that it replaces any older request.
    this.reader.request()
    if (!wait) return
    this.device.read(this.reader.bytes)
    this.take()
  }

  poll(): void {
    if (this.reader.poll()) this.take()
  }

  dispose(): void {
    this.target.dispose()
    this.reader.dispose()
  }

  private take(): void {
    this.disparity = disparityIn(this.reader.bytes)
    this.measured = true
  }
}

export function disparityIn(bytes: Uint8Array): number {
  let steps = 0
  for (let at = 4; at < bytes.length; at += 4) {
    if (at % (4 * PROBE_COLUMNS) === 0) continue
    steps += Math.abs(256 * (bytes[at] - bytes[at - 4]) + bytes[at + 1] - bytes[at - 3])
  }
  return steps / STEPS_PER_WIDTH / PROBE_ROWS
}
