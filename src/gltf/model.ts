import type { Clip, RestNode, Rig } from '../assets/animation/clip.ts'
import type { Geometry } from '../assets/geometry.ts'
import type { StandardMaterial } from '../assets/material.ts'
import type { Bounds } from '../base/vectors.ts'
import type { CameraFields } from '../components/camera.ts'
import type { SpotLightFields } from '../components/lights.ts'

/** A loaded file, as plain data. It belongs to no world or renderer, and can be spawned any number of times. */
export interface Gltf extends Rig {
  /** The file's name. */
  readonly name: string
  /** The file's nodes in their order, then those made for meshes of several primitives or instances. */
  readonly nodes: readonly GltfNode[]
  readonly scenes: readonly GltfScene[]
  /** The index of the scene that is spawned by default. */
  readonly scene: number
  /** The default scene's bounds. */
  readonly bounds: Bounds
  /** A change to one shows in every copy of the model. */
  readonly materials: readonly StandardMaterial[]
  /** The names of the sets of materials that `setVariant` chooses among. */
  readonly variants: readonly string[]
  readonly clips: readonly Clip[]
}

export interface GltfScene {
  readonly name: string
  /** Indices into the model's `nodes`. A parent comes before its children. */
  readonly nodes: readonly number[]
  /** A box around the scene's meshes at rest, in the space of the root entity. */
  readonly bounds: Bounds
}

/** What one entity is made from. */
export interface GltfNode extends RestNode {
  /** An index into the model's `nodes`, or −1. */
  readonly parent: number
  readonly geometry: Geometry | null
  readonly material: StandardMaterial | null
  /** Its material in each of the model's variants. Where there is none, it is `material`. */
  readonly variants: readonly (StandardMaterial | undefined)[]
  /** False hides the node and all below it when it is spawned. `setNodeVisible` changes that. */
  readonly visible: boolean
  readonly skin: GltfSkin | null
  readonly light: GltfLight | null
  /** Fields for `set(Camera, …)`. */
  readonly camera: Partial<CameraFields> | null
  /** The node's `extras`, where Blender puts custom properties. */
  readonly extras: Readonly<Record<string, unknown>>
}

export interface GltfSkin {
  /** Indices into the model's `nodes`. */
  readonly joints: readonly number[]
  readonly inverseBindMatrices: Float32Array
}

export interface GltfLight {
  readonly component: 'DirectionalLight' | 'PointLight' | 'SpotLight'
  readonly fields: Partial<SpotLightFields>
}
