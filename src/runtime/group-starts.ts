import type { PendingCommand } from '../gpu/command.ts'
import type { Linker } from '../gpu/linker.ts'

/** Holds each group of systems back, from the frame that first wants it until the programs of its setups have linked. */
export class GroupStarts {
  private readonly started = new Set<string>()
  /** For each group that is wanted, the programs that it waits for; null until it is set up. */
  private readonly starting = new Map<string, PendingCommand<never>[] | null>()

  constructor(
    private readonly linker: Linker,
    private readonly setUp: (group: string) => void,
  ) {}

  /** Whether the group runs in this frame. If not, it is wanted from now on, and the frame counts as incomplete. */
  runs(group: string): boolean {
    if (this.linker.waits) this.started.add(group)
    if (this.started.has(group)) return true
    if (!this.starting.has(group)) this.starting.set(group, null)
    this.linker.postponed = true
    return false
  }

  beginFrame(): void {
    if (this.starting.size === 0) return
    for (const [group, programs] of this.starting) {
      if (!programs?.every(({ settled }) => settled)) continue
      this.starting.delete(group)
      this.started.add(group)
    }
  }

  /** Setting up comes last in a frame, where it can disturb no other system's target. */
  endFrame(): void {
    if (this.starting.size === 0) return
    const { linking } = this.linker
    for (const [group, programs] of this.starting) {
      if (programs) continue
      const before = linking.length
      this.setUp(group)
      this.starting.set(group, linking.slice(before))
    }
  }
}
