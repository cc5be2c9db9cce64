import type { World } from 'bitecs'
import { AnimatorTable } from './animator.ts'
import { morph, skin, type MorphFields, type SkinFields } from './deformation.ts'
import { model, name, part, type ModelFields, type NameFields, type PartFields } from './model.ts'
import { playback, type PlaybackFields } from './playback.ts'
import { Table } from './store.ts'

export interface AnimationTables {
  Name: Table<NameFields>
  Model: Table<ModelFields>
  Part: Table<PartFields>
  Animator: AnimatorTable
  Playback: Table<PlaybackFields>
  Skin: Table<SkinFields>
  Morph: Table<MorphFields>
}

/** The components that name, pose and animate entities. */
export function createAnimationTables(world: World): AnimationTables {
  const Model = new Table(world, model)
  return {
    Name: new Table(world, name),
    Model,
    Part: new Table(world, part),
    Animator: new AnimatorTable(world, Model),
    Playback: new Table(world, playback),
    Skin: new Table(world, skin),
    Morph: new Table(world, morph),
  }
}
