import type { RadianceMaterial } from '../../src/assets/radiance-material.ts'
import type { Table } from '../../src/components/store.ts'
import type { Frame } from '../../src/frame/frame.ts'
import { createViewChanges, type ViewChanges } from '../../src/frame/view-changes.ts'
import { flatten, type ShaderChunk } from '../../src/gpu/chunk.ts'
import type { Context } from '../../src/runtime/system.ts'
import { Snapshot } from './snapshot.ts'

/**
 * How each component reaches the picture. Every feature is on by the presence of a component, so one that is not listed
 * here makes every frame a new one: a new feature is slow until it is listed, and never stale.
 *
 * - `'meshes'`: only through the frame's change list.
 * - `'reported'`: only in the 'view' stage, by a pass that reports to `ViewChanges`.
 * - `'values'`: through its columns, its assets, and the frame's lights. A change redraws everything.
 * - `'placed'`: the same, and through its place.
 * - `'scene'`: the same, and any mesh that changes may show anywhere in the picture.
 * - `'views'`: only in the 'view' stage, which then runs in every frame.
 */
const REACH: Readonly<Record<string, 'meshes' | 'reported' | 'values' | 'placed' | 'scene' | 'views' | undefined>> = {
  ...each('meshes', 'Transform Mesh Static Name Model Part Animator Playback Skin Morph'),
  ...each('values', 'Camera Multiview DirectionalLight SpotLight PointLight Shadow Environment'),
  ...each('values', 'AmbientOcclusion Bloom Vignette Fog Tint ColorGrading LevelOfDetail'),
  ...each('placed', 'Decal'),
  ...each('scene', 'GlobalIllumination Reflections'),
  ...each('reported', 'Sprite Particles Text ScreenSpace Line Trail'),
  ...each('views', 'Outline'),
}

/** With more changed meshes than this, little would be left to keep. */
const MOST_CHANGES = 256

/** What differs from the last frame, in rising order: nothing; what follows synthesis; some meshes; possibly anything. */
export const CHANGE = { NONE: 0, VIEWS: 1, MESHES: 2, ALL: 3 } as const

/** What one camera saw when it was last drawn. */
export class Seen {
  /** Its owner may add what else the kept pictures depend on, before `assess`. */
  readonly snapshot = new Snapshot()
  frame = -1
  viewRevision = 0
  translucents = 0
  /** Whether a pass of the 'view' stage changed, whatever else did. */
  viewsChanged = false
  /** Whether that frame was the final picture. */
  finished = false
}

/** Finds out how much of a camera's picture can differ from its last. Whatever it cannot place is a change to everything. */
export class ChangeWatch {
  private readonly tables: { table: Table<object>; columns: unknown[][]; reach: (typeof REACH)[string] }[]
  private readonly viewChanges: ViewChanges
  private readonly blockData = new WeakMap<ShaderChunk, Float32Array[]>()
  private readonly scratch = new Float64Array(8)

  constructor(private readonly context: Context) {
    this.viewChanges = context.shared(createViewChanges)
    this.tables = (Object.entries(context.tables) as [string, Table<object>][])
      .map(([name, table]) => ({ table, columns: Object.values(table.store) as unknown[][], reach: REACH[name] }))
      .filter(({ reach }) => reach !== 'meshes' && reach !== 'reported')
  }

  /** Call it once the camera's lights are set up. The result is one of `CHANGE`. */
  assess(frame: Frame, seen: Seen): number {
    const { changes, translucent, blended, refracting } = frame
    const { snapshot } = seen
    const meshesChanged = changes.count > 0
    let change = this.noteTables(frame, snapshot, meshesChanged)
    this.noteCamera(frame, snapshot)
    this.noteLights(frame, snapshot)
    this.noteMaterials(frame, snapshot)

    const missed = !seen.finished || !changes.isCompleteSince(seen.frame) || changes.count > MOST_CHANGES
    const others = translucent.count - blended.unsortedCount - refracting.unsortedCount
    seen.viewsChanged =
      change === CHANGE.VIEWS || others !== seen.translucents || seen.viewRevision !== this.viewChanges.revision
    if (snapshot.end() || missed || this.hidesChanges(frame)) change = CHANGE.ALL
    change = Math.max(change, meshesChanged ? CHANGE.MESHES : seen.viewsChanged ? CHANGE.VIEWS : CHANGE.NONE)
    seen.frame = frame.number
    seen.translucents = others
    seen.viewRevision = this.viewChanges.revision
    seen.finished = false
    return change
  }

  /** Whether something is at work whose changes cannot be placed. */
  private hidesChanges({ tints }: Frame): boolean {
    const { context } = this
    if (tints && tints.changedCount > 0) return true
    const { entities, store } = context.tables.Camera
    // A texture that a camera draws to changes with no revision.
    for (let i = 0; i < entities.length; i++) if (store.target[entities[i]]) return true
    const { radianceMapsBaked, radianceMapsUpdated } = context.counts
    return context.passes.includeGame() || radianceMapsBaked + radianceMapsUpdated > 0 || !context.isFinished()
  }

  private noteTables({ transforms }: Frame, snapshot: Snapshot, meshesChanged: boolean): number {
    let change: number = CHANGE.NONE
    for (let t = 0; t < this.tables.length; t++) {
      const { table, columns, reach } = this.tables[t]
      const { entities } = table
      if (reach === 'views') {
        if (entities.length > 0) change = Math.max(change, CHANGE.VIEWS)
        continue
      }
      snapshot.thing(table.revision)
      if (entities.length > 0 && (!reach || (reach === 'scene' && meshesChanged))) change = CHANGE.ALL
      for (let i = 0; reach && i < entities.length; i++) {
        for (let c = 0; c < columns.length; c++) snapshot.cell(columns[c], entities[i])
        if (reach !== 'values') snapshot.thing(transforms.movedAt[entities[i]])
      }
    }
    return change
  }

  private noteCamera({ camera, tone }: Frame, snapshot: Snapshot): void {
    const { origin, viewFromWorld, clipFromView } = camera.center
    snapshot.list(origin)
    snapshot.list(viewFromWorld)
    snapshot.list(clipFromView)
    snapshot.thing(camera.samples)
    snapshot.thing(camera.background)
    snapshot.thing(this.context.device.economy.shadowSide)
    this.noteChunk(tone.chunk, null, snapshot)
  }

  private noteLights({ lights, lighting, shadows, environment }: Frame, snapshot: Snapshot): void {
    for (let i = 0; i < lights.count; i++) {
      const { position, direction, color, range, shadow } = lights.list[i]
      this.scratch[0] = range
      this.scratch[1] = shadow
      snapshot.list(this.scratch, 0, 2)
      snapshot.list(position)
      snapshot.list(direction)
      snapshot.list(color)
    }
    snapshot.thing(environment?.revision)
    snapshot.thing(environment?.local.revision)
    // Shadow maps are fitted anew as meshes move, but show the same.
    this.noteChunk(lighting.opaque, shadows, snapshot)
    this.noteChunk(lighting.blended, shadows, snapshot)
  }

  private noteMaterials({ batches: { ordered } }: Frame, snapshot: Snapshot): void {
    for (let i = 0; i < ordered.length; i++) {
      snapshot.thing(ordered[i].material)
      snapshot.thing(ordered[i].material.revision)
      const { material } = ordered[i].material
      if (material.kind === 'radiance') this.noteBrdf(material, snapshot)
    }
  }

  /** What a radiance material shows without a change to its maps. */
  private noteBrdf({ brdf }: RadianceMaterial, snapshot: Snapshot): void {
    snapshot.thing(brdf)
    if (brdf?.kind === 'matcap') snapshot.thing(brdf.image.revision)
    if (brdf?.kind !== 'brdf') return
    for (const name in brdf.uniforms) snapshot.thing((brdf.uniforms[name] as { revision?: number }).revision)
  }

  /** The chunk, and every uniform block that it brings but those of `except`. */
  private noteChunk(chunk: ShaderChunk, except: ShaderChunk | null, snapshot: Snapshot): void {
    let data = this.blockData.get(chunk)
    if (!data) this.blockData.set(chunk, (data = dataOfBlocks(chunk, except)))
    snapshot.thing(chunk)
    for (let i = 0; i < data.length; i++) snapshot.list(data[i])
  }
}

function dataOfBlocks(chunk: ShaderChunk, except: ShaderChunk | null): Float32Array[] {
  const skipped = except ? flatten([except]) : []
  const blocks = flatten([chunk]).flatMap((part) => (skipped.includes(part) ? [] : (part.blocks ?? [])))
  // The view's block is rewritten for each view.
  return blocks.filter(({ layout }) => layout.name !== 'view').flatMap(({ values }) => Object.values(values))
}

function each<const T>(value: T, names: string): Record<string, T> {
  return Object.fromEntries(names.split(' ').map((name) => [name, value]))
}
