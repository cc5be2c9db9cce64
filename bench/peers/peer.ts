import { hasComponent, query, type World } from 'bitecs'
import { mat4 } from 'gl-matrix'
import { componentsOf, worldMatrix, type Geometry, type StandardMaterial } from 'relievo'
import { panoramaOf } from './panorama.ts'

/** Another engine drawing what a Relievo camera would. */
export interface Peer {
  readonly canvas: HTMLCanvasElement
  /** Copies the transforms of these meshes and cameras from the world. */
  sync(entities: readonly number[]): void
  render(): void
  dispose(): void
}

export interface MeshGroup {
  readonly geometry: Geometry
  readonly material: StandardMaterial
  readonly entities: number[]
}

/** The world's meshes, grouped as a careful user of another engine would instance them. */
export function meshGroups(world: World): MeshGroup[] {
  const { Mesh } = componentsOf(world)
  const groups: MeshGroup[] = []
  for (const e of query(world, [Mesh])) {
    const [geometry, material] = [Mesh.geometry[e], Mesh.material[e]]
    if (!geometry || material?.kind !== 'standard') throw new Error('A peer takes meshes with standard materials only.')
    const group = groups.find((other) => other.geometry === geometry && other.material === material)
    if (group) group.entities.push(e)
    else groups.push({ geometry, material, entities: [e] })
  }
  return groups
}

/** Writes an entity's world matrix. For a root, that costs what a hand-written loop would. */
export function matrixWriter(world: World, e: number, out: Float32Array): () => void {
  const { Transform: t, Part } = componentsOf(world)
  if (hasComponent(world, e, Part)) return () => out.set(worldMatrix(world, e))
  return () =>
    mat4.fromRotationTranslationScale(
      out,
      [t.qx[e], t.qy[e], t.qz[e], t.qw[e]],
      [t.x[e], t.y[e], t.z[e]],
      [t.sx[e], t.sy[e], t.sz[e]],
    )
}

/** The world's environment as the address of a Radiance file, which every engine can load. */
export function environmentUrl(world: World): string {
  const { Environment } = componentsOf(world)
  const map = Environment.map[query(world, [Environment])[0]]
  if (!map) throw new Error('The scene has no environment.')
  const { width, height, data } = panoramaOf(map)
  const rgbe = new Uint8Array(width * height * 4)
  for (let i = 0; i < width * height; i++) {
    const rgb = [...data.subarray(3 * i, 3 * i + 3)]
    const exponent = Math.floor(Math.log2(Math.max(...rgb, 1e-9))) + 1
    rgbe.set([...rgb.map((value) => value * 2 ** (8 - exponent)), exponent + 128], 4 * i)
  }
  return URL.createObjectURL(new Blob([`#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`, rgbe]))
}
