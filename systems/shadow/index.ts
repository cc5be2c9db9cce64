import type { Frame } from '../../src/frame/frame.ts'
import type { Context, System } from '../../src/frame/system.ts'
import { Atlas } from './atlas.ts'
import { atlasFormatOf, NEED, needsOf } from './formats.ts'
import { MapPainter } from './map-painter.ts'
import { Planner } from './planner.ts'
import { Records } from './records.ts'
import { Roster } from './roster.ts'

/** Slope shadow maps: fits each shadowed light's maps, draws those that changed, and lends shading the lookup. */
export const shadows: System = {
  name: 'shadows',
  stage: 'camera',
  reads: ['camera', 'frustum', 'opaque', 'blended', 'lights', 'instances'],
  writes: ['shadows'],
  setup,
}

function setup(context: Context): (frame: Frame) => void {
  const { tables, device, counts, inspected } = context
  const roster = new Roster(context)
  const planner = new Planner(context)
  const atlas = new Atlas(device)
  const painter = new MapPainter(context, atlas)
  const records = new Records(device, atlas)
  const loadExactEdges = exactEdgesLoader(context, painter)

  return (frame) => {
    let needs = needsOf(tables.Shadow, tables)
    if (!(needs & NEED.EXACT)) painter.exact?.dispose()
    else if (!painter.exact) {
      loadExactEdges()
      needs &= ~NEED.EXACT
    }
    roster.update(frame, painter.exact !== null)
    if (needs === 0) {
      roster.forget(Infinity)
      atlas.dispose()
      frame.shadows = null
      return
    }

    planner.claim(roster, frame)
    atlas.arrange(roster.all, atlasFormatOf(needs))
    if (needs & NEED.EXACT) painter.exact?.update(roster.all)
    for (let i = 0; i < roster.seenCount; i++) {
      const shadow = roster.seen[i]
      planner.project(shadow, frame)
      for (let j = 0; j < shadow.maps.length; j++) {
        const map = shadow.maps[j]
        if (!map?.inUse) continue
        if (painter.update(map, shadow)) counts.shadowMapsDrawn++
        else counts.shadowMapsReused++
      }
    }
    records.write(roster.seen, roster.seenCount, frame.camera)
    frame.shadows = records.chunkFor(needs, painter.exact?.chunk)
    inspected.shadowAtlas = atlas.texture
  }
}

/** The code for exact edges is fetched when a light first asks for them. Until it arrives, edges are filtered. */
function exactEdgesLoader(context: Context, painter: MapPainter): () => void {
  let loading: Promise<void> | undefined
  let failed = false
  return () => {
    loading ??= import('./exact-edges.ts').then(
      ({ ExactEdges }) => void (painter.exact = new ExactEdges(context)),
      (error: unknown) => {
        failed = true
        context.problems.error("The code for Shadow.edges 'exact' could not be loaded, so edges are filtered.", error)
      },
    )
    if (!failed) context.unfinished(loading)
  }
}
