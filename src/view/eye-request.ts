import type { ViewRequest } from './camera-state.ts'

/** A headset's eyes, from the left. */
export interface EyeRequest extends ViewRequest {
  /** Whether the second is to be made from the first. */
  readonly synthesises: boolean
}
