import type { World } from 'bitecs'
import { animator, type AnimatorFields } from './animator.ts'
import { morph, skin, type MorphFields, type SkinFields } from './deformation.ts'
import { model, name, part, type ModelFields, type NameFields, type PartFields } from './model.ts'
import { Table } from './store.ts'

export interface AnimationTables {
  Name: Table<NameFields>
  Model: Table<ModelFields>
  Part: Table<PartFields>
  Animator: Table<AnimatorFields>
  Skin: Table<SkinFields>
  Morph: Table<MorphFields>
}

/** The components that name, pose and animate entities. */
export function createAnimationTables(world: World): AnimationTables {
  return {
    Name: new Table(world, name),
    Model: new Table(world, model),
    Part: new Table(world, part),
    Animator: new Table(world, animator),
    Skin: new Table(world, skin),
    Morph: new Table(world, morph),
  }
}
