import type { World } from 'bitecs'
import type { Vec3, Vec4 } from '../../base/vectors.ts'

/** The keyframes of one property of one node, or of one of the clip's `properties`. */
export interface Track {
  /** An index into the clip's `nodes`; for the path `'property'`, into its `properties`. */
  readonly node: number
  readonly path: 'position' | 'rotation' | 'scale' | 'weights' | 'property'
  readonly interpolation: 'step' | 'linear' | 'cubic'
  /** Seconds, in rising order. */
  readonly times: Float32Array
  /** Numbers in one value. */
  readonly size: number
  /** One value per key. A cubic track has three: the tangent in, the value, and the tangent out. */
  readonly values: Float32Array
}

/** A node as it stands when nothing animates it. */
export interface RestNode {
  readonly name: string
  readonly position: Vec3
  readonly rotation: Vec4
  readonly scale: Vec3
  /** One per morph target. */
  readonly weights: readonly number[]
  /** An index into the model's `nodes`, or −1. */
  readonly parent?: number
  readonly skin?: { readonly joints: readonly number[] } | null
}

/** Something other than a node's place or morph weights that a clip can change, such as a material's colour. */
export interface AnimatedProperty {
  /** Its JSON pointer in the file. */
  readonly name: string
  /** Its value when nothing animates it. */
  readonly rest: readonly number[]
  /** Takes a value from `values[at]` on. `entities` holds the entity of each node of one copy of the model, or 0. */
  write(world: World, entities: readonly number[], values: Float64Array, at: number): void
}

/** One animation of a model. It also plays on any other model whose nodes have the same names. */
export interface Clip {
  readonly kind: 'clip'
  readonly name: string
  /** Seconds. */
  readonly duration: number
  readonly tracks: readonly Track[]
  /** The nodes of the model that it came with. */
  readonly nodes: readonly RestNode[]
  /** All clips of a model share one list. */
  readonly properties?: readonly AnimatedProperty[]
}

/** What animation needs of a loaded model. */
export interface Rig {
  readonly kind: 'gltf'
  readonly nodes: readonly RestNode[]
  readonly clips: readonly Clip[]
}

/** Artists hide a node by scaling it to 0, which a Transform does not allow. This is as invisible, and can be inverted. */
export const SMALLEST_SCALE = 1e-6
