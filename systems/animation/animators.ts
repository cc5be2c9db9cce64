import type { Tables } from '../../src/components/tables.ts'
import type { Problems } from '../../src/runtime/problems.ts'
import { Player } from './player.ts'

interface Cast {
  /** By entity. */
  readonly players: Map<number, Player>
  revision: number
}

/** Kept with the world, not with the renderer's device, so that a lost context does not cut a fade short. */
const casts = new WeakMap<Tables, Cast>()

/** Advances every Animator by `clock.dt`, and poses its model. */
export function playAnimators(tables: Tables, clock: { readonly dt: number }, problems: Problems): void {
  const { Animator, Model } = tables
  let cast = casts.get(tables)
  if (!cast) casts.set(tables, (cast = { players: new Map(), revision: 0 }))
  const { players } = cast
  if (cast.revision !== Animator.revision + Model.revision) recast(tables, cast, problems)

  for (let i = 0; i < Animator.entities.length; i++) {
    const fault = players.get(Animator.entities[i])?.play(clock)
    if (fault) problems.error(`${fault} The model keeps its pose.`)
  }
}

function recast(tables: Tables, cast: Cast, problems: Problems): void {
  const { Animator, Model } = tables
  cast.revision = Animator.revision + Model.revision
  for (const [entity, { addedAt }] of cast.players) {
    if (Animator.addedAt[entity] !== addedAt || !Model.has(entity)) cast.players.delete(entity)
  }
  for (const entity of Animator.entities) {
    if (cast.players.has(entity)) continue
    const rig = Model.has(entity) && Model.store.entities[entity] && Model.store.asset[entity]
    if (rig) cast.players.set(entity, new Player(tables, entity, rig, Animator.addedAt[entity]))
    else
      problems.error(
        `Animator on entity ${entity}: it has no model to play on. Add it to the entity that spawnGltf returns.`,
      )
  }
}
