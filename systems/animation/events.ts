import { describe } from '../../src/base/describe.ts'
import { clipListeners } from '../../src/components/play-clip.ts'
import type { PlayingClip } from '../../src/components/playback.ts'
import type { Player, Stage } from './player.ts'
import type { EventSink } from './voice.ts'

/** Holds a frame's events until every model has moved on, so that a listener may play clips and remove entities. */
export class EventQueue implements EventSink {
  /** Whose events are being added. */
  player: Player | null = null

  private readonly players: (Player | null)[] = []
  private readonly clips: (PlayingClip | null)[] = []
  private readonly names: string[] = []
  private count = 0

  add(playing: PlayingClip, name: string): void {
    this.players[this.count] = this.player
    this.clips[this.count] = playing
    this.names[this.count++] = name
  }

  deliver({ world, tables, problems }: Stage): void {
    const { count, players, clips, names } = this
    const listeners = count > 0 ? clipListeners(world) : undefined
    this.count = 0
    this.player = null
    for (let i = 0; listeners && i < count; i++) {
      const { entity, addedAt } = players[i] as Player
      for (const listener of listeners) {
        // An earlier listener may have removed the model, and its id may be another's by now.
        if (tables.Model.addedAt[entity] !== addedAt) break
        try {
          listener(entity, names[i], clips[i] as PlayingClip)
        } catch (error) {
          problems.error(`An onClipEvent listener threw at the event ${describe(names[i])}: ${String(error)}`, error)
        }
      }
    }
    players.fill(null, 0, count)
    clips.fill(null, 0, count)
  }
}
