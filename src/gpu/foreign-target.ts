import type { Device } from './device.ts'
import { framebufferRecord } from './regl-record.ts'
import type { RenderTarget } from './target.ts'

/**
 * A target for a framebuffer that somebody else made, such as a headset's. Such a one is opaque: its attachments cannot
 * be read or changed, and it is not ours to delete.
 */
export function foreignTarget(device: Device, handle: WebGLFramebuffer, width: number, height: number): RenderTarget {
  const framebuffer = framebufferRecord(device.regl, handle, width, height, 1)
  return { width, height, formats: ['rgba8'], framebuffer, handle, dispose(): void {} } as unknown as RenderTarget
}
