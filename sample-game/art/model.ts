import { ColliderDesc, ShapeType } from '@dimforge/rapier3d-compat'
import { createGeometry, type ColorAlpha, type Material, type MeshFields, type Vec2, type Vec3 } from 'relievo'
import { add, createRandom, cross, type Random } from '../maths.ts'
import { MATERIALS, type MaterialName } from './materials.ts'

/** The triangles of one material, while they are being made. */
export class Part {
  readonly positions: number[] = []
  readonly normals: number[] = []
  readonly uvs: number[] = []
  readonly colors: number[] = []
  readonly indices: number[] = []

  /** Returns the new vertex's index. */
  vertex(position: Vec3, normal: Vec3, [red, green, blue, alpha = 1]: ColorAlpha, uv: Vec2 = [0, 0]): number {
    this.normals.push(...normal)
    this.colors.push(red, green, blue, alpha)
    this.uvs.push(...uv)
    return this.positions.push(...position) / 3 - 1
  }

  /** A convex polygon, wound so that it faces the way its normals do. */
  face(first: number, ...others: number[]): void {
    const read = (list: number[], i: number): Vec3 => [list[3 * i], list[3 * i + 1], list[3 * i + 2]]
    const edge = (i: number): Vec3 => add(read(this.positions, i), read(this.positions, first), -1)
    for (let i = 1; i < others.length; i++) {
      const [second, third] = [others[i - 1], others[i]]
      const [x, y, z] = cross(edge(second), edge(third))
      const normal = add(add(read(this.normals, first), read(this.normals, second)), read(this.normals, third))
      const facing = x * normal[0] + y * normal[1] + z * normal[2]
      if (facing > 1e-9) this.indices.push(first, second, third)
      else if (facing < -1e-9) this.indices.push(first, third, second)
    }
  }
}

export interface ModelPiece {
  meshes: Partial<MeshFields>[]
  /** Whether it fades when it hides the ball. */
  fades: boolean
}

/**
 * A part of the scenery: a mesh for each piece and material, and the colliders that stop the ball and the light.
 * The functions that add to it make both from the same numbers, so the shadow that is seen is the shadow that cools.
 */
export class Model {
  readonly colliders: ColliderDesc[] = []
  readonly random: Random
  /** The piece that is being added to. A piece fades as one when it hides the ball, so a long wall has several. */
  piece = 0
  /** The pieces that have a part named `floor`. */
  private readonly floors = new Set<number>()
  private readonly parts: Map<Material, Part>[] = []
  private built?: ModelPiece[]

  constructor(seed = 1) {
    this.random = createRandom(seed)
  }

  part(name: MaterialName): Part {
    const material = MATERIALS[name]
    if (name === 'floor') this.floors.add(this.piece)
    const parts = (this.parts[this.piece] ??= new Map())
    const part = parts.get(material) ?? new Part()
    parts.set(material, part)
    return part
  }

  /** The colliders, with the convex ones joined into one, since each collider costs Rapier time at every step. */
  get joinedColliders(): ColliderDesc[] {
    const sheets = this.colliders.filter(({ shape }) => shape.type === ShapeType.TriMesh)
    const solids = this.colliders.filter((collider) => !sheets.includes(collider))
    if (solids.length === 0) return sheets
    const joined = ColliderDesc.compound(
      solids.map(({ shape }) => shape),
      solids.map(({ translation }) => translation),
      solids.map(({ rotation }) => rotation),
    )
    return [joined, ...sheets]
  }

  /** Each piece's meshes. They are made once, so that Relievo draws every placement of the model in the same calls. */
  get pieces(): ModelPiece[] {
    const isSolid = this.colliders.length > 0
    this.built ??= this.parts.flatMap((parts, piece) => ({
      // Floors never fade, nor does what grows on them, nor anything that the light goes through.
      fades: isSolid && !this.floors.has(piece),
      meshes: [...parts].map(([material, part]) => ({
        geometry: createGeometry(part),
        material,
        castShadow: isSolid && material !== MATERIALS.flame && material !== MATERIALS.lens,
      })),
    }))
    return this.built
  }
}
