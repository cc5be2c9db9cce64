import type { Unposed } from '../../src/components/animator.ts'
import { familyOf } from '../../src/components/tables.ts'
import { weighAttachments } from './attachments.ts'
import { Character } from './character.ts'
import { EventQueue } from './events.ts'
import type { Stage } from './player.ts'
import { Sight } from './sight.ts'
import type { Clock } from './voice.ts'

const sphere = new Float64Array(4)

/** Kept with the world, not with the renderer's device, so that a lost context does not cut a fade short. */
export function castOf({ world, tables, problems }: Omit<Stage, 'family'>): Cast {
  const cast = (tables.Animator.unposed ??= new Cast({ world, tables, problems, family: familyOf(world) })) as Cast
  cast.stage.problems = problems
  return cast
}

/** All the models of a world that play clips. Each frame moves them all on, and poses those that can be seen. */
export class Cast implements Unposed {
  readonly sight = new Sight()
  /** How many were left unposed in the last frame. */
  skipped = 0

  private characters: Character[] = []
  private readonly byRoot: (Character | undefined)[] = []
  private readonly events = new EventQueue()
  private revision = 0
  private frame = 0

  /** `stage.problems` is that of the renderer that last asked for the cast. */
  constructor(readonly stage: { -readonly [Name in keyof Stage]: Stage[Name] }) {}

  get size(): number {
    return this.characters.length
  }

  advance(clock: Clock): void {
    this.frame++
    this.recast()
    for (let i = 0; i < this.characters.length; i++) {
      const character = (this.events.player = this.characters[i])
      const fault = character.advance(clock, this.events)
      if (fault) this.stage.problems.error(`${fault} The model keeps its pose.`)
    }
    this.events.deliver(this.stage)
    this.recast()
  }

  /** Poses the characters that a camera or a shadow may see; or with `all`, every one. */
  poseSeen(all: boolean): void {
    const { characters, frame, sight, stage } = this
    this.skipped = 0
    if (characters.length === 0) return
    if (!all) weighAttachments(stage, this.byRoot, frame)
    // These come first, since a camera or a light may ride on one.
    for (let i = 0; i < characters.length; i++) if (all || !this.maySkip(characters[i])) characters[i].pose()
    sight.update(stage)
    for (let i = 0; i < characters.length; i++) {
      const character = characters[i]
      // Measuring is dearer than looking, so only one that seems to be out of sight is measured.
      const wasSkipped = character.skipped
      const unseen = character.stale && !this.sees(character)
      character.skipped = unseen && !(character.refresh(frame) && this.sees(character))
      if (character.skipped) {
        this.skipped++
        character.trail(sphere, sight, wasSkipped)
      } else character.pose()
    }
  }

  /** Looks again, in case a game's system has moved a camera, a light or a root since `poseSeen`. */
  poseNewlySeen(): void {
    if (this.skipped === 0) return
    this.recast()
    this.sight.update(this.stage)
    for (let i = 0; i < this.characters.length; i++) {
      const character = this.characters[i]
      if (!character.skipped) continue
      character.skipped = !this.sees(character)
      if (character.skipped) character.trail(sphere, this.sight, character.lagging)
      else character.pose()
    }
  }

  isUnposed(root: number): boolean {
    return this.skipped > 0 && root < this.byRoot.length && this.byRoot[root]?.skipped === true
  }

  lags(root: number): boolean {
    return this.isUnposed(root) && this.byRoot[root]?.lagging === true
  }

  pose(root: number): void {
    if (root < this.byRoot.length) this.byRoot[root]?.pose()
  }

  poseAlong(origin: ArrayLike<number>, direction: ArrayLike<number>, maxDistance: number): boolean {
    this.recast()
    let posed = false
    for (let i = 0; i < this.characters.length; i++) {
      const character = this.characters[i]
      if (!character.stale) continue
      character.locate(sphere, this.frame)
      let along = 0
      for (let k = 0; k < 3; k++) along += (sphere[k] - origin[k]) * direction[k]
      along = Math.min(Math.max(along, 0), maxDistance)
      let squared = 0
      for (let k = 0; k < 3; k++) squared += (origin[k] + along * direction[k] - sphere[k]) ** 2
      // One that is stale but not skipped is met by an event's listener, before its attachments have been weighed.
      if (character.skipped && squared > sphere[3] ** 2) continue
      character.pose()
      posed = true
    }
    return posed
  }

  /**
   * One that has come to rest is posed a last time, so that its nodes are the game's from then on. A door or a lift
   * under an Animator is always posed, since the game may read its Transforms for collisions.
   */
  private maySkip(character: Character): boolean {
    const { changed, hasProperties, pinnedIn, skinned, entity } = character
    return changed && !hasProperties && pinnedIn !== this.frame && (skinned || this.stage.tables.Playback.has(entity))
  }

  /** Leaves the character's place in `sphere`. */
  private sees(character: Character): boolean {
    if (this.sight.seesAll) return true
    character.locate(sphere, this.frame)
    return this.sight.sees(sphere)
  }

  private recast(): void {
    const { Animator, Playback, Model } = this.stage.tables
    const revision = Animator.revision + Playback.revision + Model.revision
    if (revision !== this.revision) this.enlist()
    this.revision = revision
  }

  private enlist(): void {
    const { Animator, Playback, Model } = this.stage.tables
    const { byRoot } = this
    this.characters = this.characters.filter((character) => {
      const { entity, addedAt } = character
      if (Model.addedAt[entity] === addedAt && (Animator.has(entity) || Playback.has(entity))) return true
      character.pose()
      byRoot[entity] = undefined
      return false
    })
    while (byRoot.length < Model.addedAt.length) byRoot.push(undefined)
    for (const entity of [...Animator.entities, ...Playback.entities]) {
      if (byRoot[entity]) continue
      const rig = Model.has(entity) && Model.store.entities[entity] && Model.store.asset[entity]
      if (rig) this.characters.push((byRoot[entity] = new Character(this.stage, entity, rig)))
      else {
        const subject = `${Animator.has(entity) ? 'Animator' : 'Playback'} on entity ${entity}`
        this.stage.problems.error(
          `${subject}: it has no model to play on. Add it to the entity that spawnGltf returns.`,
        )
      }
    }
  }
}
