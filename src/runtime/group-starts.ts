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

  /**
   * Whether the group runs in this frame. If not, it is wanted from now on, and the frame counts as incomplete.
   * `betweenViews` says that a setup would disturb no target. A group that makes no program then starts at once.
   */
  runs(group: string, betweenViews: boolean): boolean {
    if (this.linker.waits) this.started.add(group)
    if (this.started.has(group)) return true
    if (!this.starting.has(group)) {
      const programs = betweenViews ? this.begin(group) : null
      if (programs?.length === 0) this.started.add(group)
      else this.starting.set(group, programs)
    }
    this.linker.postponed ||= !this.started.has(group)
    return this.started.has(group)
  }

  beginFrame(): void {
    if (this.starting.size === 0) return
    for (const [group, programs] of this.starting) {
      if (!programs?.every(({ settled }) => settled)) continue
      this.starting.delete(group)
      this.started.add(group)
    }
  }

  endFrame(): void {
    if (this.starting.size === 0) return
    for (const [group, programs] of this.starting) if (!programs) this.starting.set(group, this.begin(group))
  }

  /** Sets the group up, and returns the programs that this began. */
  private begin(group: string): PendingCommand<never>[] {
    const before = this.linker.linking.length
    this.setUp(group)
    return this.linker.linking.slice(before)
  }
}
