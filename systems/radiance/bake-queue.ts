import type { EnvironmentLight } from '../../src/frame/environment-light.ts'
import type { FrameCounts } from '../../src/runtime/stats.ts'
import type { TextureTarget } from '../../src/gpu/target.ts'
import { BakedLight } from './baked-light.ts'
import type { LobeMaps } from './lobe-maps.ts'
import type { Entry } from './material-lights.ts'
import { urgencyOf, type Slot } from './source-cache.ts'

/** Spends up to `budget` samples on the most urgent sources that any camera wants. Returns what is left of it. */
export function bakeSources(
  entries: readonly Entry[],
  environment: EnvironmentLight,
  frame: number,
  budget: number,
  counts: FrameCounts,
): number {
  while (budget > 0) {
    let most = 0
    let light: BakedLight | undefined
    let maps: LobeMaps | undefined
    let slot: Slot<TextureTarget> | undefined
    for (let e = 0; e < entries.length; e++) {
      const candidate = entries[e].light
      if (!(candidate instanceof BakedLight) || entries[e].seenAt < frame - 1 || !candidate.follows(environment))
        continue
      for (let i = 0; i < 2; i++) {
        const lobe = candidate.lobes[i]
        for (let s = 0; lobe && s < lobe.cache.slots.length; s++) {
          const urgency = urgencyOf(lobe.cache.slots[s], frame, candidate.revision)
          if (urgency <= most) continue
          most = urgency
          light = candidate
          maps = lobe
          slot = lobe.cache.slots[s]
        }
      }
    }
    if (!light || !maps || !slot) break
    const { program } = light.family
    program.values = light.values
    budget -= maps.bake(slot, program, light.set, environment.source, light.revision, frame, budget)
    if (slot.rows === 0) counts.radianceMapsBaked++
  }
  return budget
}
