import type { Device } from '../../src/gpu/device.ts'
import type { RenderTarget } from '../../src/gpu/target.ts'
import type { Layout } from './layout.ts'
import type { PlanInputs } from './plan.ts'

/** Takes a camera's views for one frame, in place of its display. */
export interface QuiltRequest {
  readonly camera: number
  /** The quilt that it wants, or null if that cannot be. */
  layOut(inputs: PlanInputs, limit: number): Layout | null
  take(device: Device, quilt: RenderTarget): void
}

/** By canvas. Each lasts for one call of `render`. */
export const quiltRequests = new WeakMap<object, QuiltRequest>()
