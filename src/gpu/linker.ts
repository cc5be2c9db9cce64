import type { Command, PendingCommand } from './command.ts'

/** A command whose program links in the background. Called before that is done, it waits. */
export interface LinkingCommand<Props = void> extends Command<Props> {
  readonly pending: PendingCommand<Props>
}

/** Takes in programs as they finish linking, and tells passes whether to draw with one or to go without. */
export class Linker {
  /** Whether this frame must be whole, however long that takes: `ready` drives it, or no mesh has been drawn yet. */
  waits = true
  /** Whether something in this frame was left out, or drawn with an older program, because its own is not linked yet. */
  postponed = false
  /** In the order in which they were begun. */
  readonly linking: PendingCommand<never>[] = []

  /** `canAsk` is whether the driver can tell that a link is done, without waiting for it. */
  constructor(private readonly canAsk: boolean) {}

  /** Whether a pass may call the command now. If not, the frame counts as incomplete. */
  canDraw({ pending }: LinkingCommand<never>): boolean {
    if (pending.settled || this.waits) return true
    this.postponed = true
    return false
  }

  /** Takes in the programs that have linked. A driver that cannot tell is given a frame's time for each. */
  poll(): void {
    const { linking, canAsk } = this
    let kept = 0
    for (let i = 0, waited = false; i < linking.length; i++) {
      const pending = linking[i]
      if (pending.settled) continue
      if (canAsk ? pending.linked : !waited) {
        pending.settle()
        waited = true
      } else linking[kept++] = pending
    }
    if (kept < linking.length) linking.length = kept
  }

  finishAll(): void {
    for (const pending of this.linking.splice(0)) pending.settle()
  }

  dispose(): void {
    for (const pending of this.linking.splice(0)) if (!pending.settled) pending.dispose()
  }
}
