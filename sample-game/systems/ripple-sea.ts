import { ripples } from '../art/textures.ts'
import type { Stage } from '../stage.ts'

export function rippleSea({ seconds }: Stage): void {
  ripples.offset = [(0.018 * seconds) % 1, 0.03 * Math.sin(0.5 * seconds)]
}
