import type { Device } from '../../src/gpu/device.ts'
import type { RenderTarget } from '../../src/gpu/target.ts'
import type { CameraState, ViewRequest } from '../../src/view/camera-state.ts'
import type { Layout } from './layout.ts'
import type { PlanInputs } from './plan.ts'

/** Takes a camera's views, in place of its display. */
export interface QuiltRequest extends ViewRequest {
  /** The quilt that it wants, or null if that cannot be. */
  layOut(inputs: PlanInputs, limit: number): Layout | null
  take(device: Device, quilt: RenderTarget): void
}

export function quiltRequestOf({ request }: CameraState): QuiltRequest | null {
  return request && 'layOut' in request ? (request as QuiltRequest) : null
}
