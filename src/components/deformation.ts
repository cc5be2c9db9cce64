import { MAX_JOINTS, type Skeleton } from '../assets/animation/skeleton.ts'
import { isList } from '../base/describe.ts'
import { isNumbers } from '../base/fields.ts'
import type { Definition } from './store.ts'

/** Bends the entity's mesh, whose geometry needs `joints` and `weights`. The joints alone then place it in the world. */
export interface SkinFields {
  skeleton: Skeleton | null
}

/** Blends the `morphTargets` of the entity's geometry into it. */
export interface MorphFields {
  /** One per target; write into the list at any time. Null, on a part of a model, follows the part's parent. */
  weights: number[] | null
}

export const skin: Definition<SkinFields> = {
  name: 'Skin',
  schema: {
    skeleton: {
      initial: null,
      expected: '{ joints, inverseBindMatrices }: a list of entities, and 16 finite numbers for each',
      holds: 'asset',
      accepts: (value) => value === null || isSkeleton(Object(value) as Partial<Skeleton>),
    },
  },
}

export const morph: Definition<MorphFields> = {
  name: 'Morph',
  schema: {
    weights: {
      initial: null,
      expected: 'a list of finite numbers, one per morph target',
      accepts: (value) => value === null || (isList(value) && isNumbers(value, value.length)),
    },
  },
}

function isSkeleton({ joints, inverseBindMatrices }: Partial<Skeleton>): boolean {
  return (
    Array.isArray(joints) &&
    joints.length <= MAX_JOINTS &&
    joints.every(Number.isInteger) &&
    isNumbers(inverseBindMatrices, joints.length * 16)
  )
}
