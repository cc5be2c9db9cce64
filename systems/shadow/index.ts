import { LazyModule } from '../../src/base/lazy-module.ts'
import type { Frame } from '../../src/frame/frame.ts'
import type { Context, System } from '../../src/runtime/system.ts'
import { INSTANCE } from '../../src/scene/instances.ts'
import { Atlas } from './atlas.ts'
import { atlasFormatOf, NEED, needsOf } from './formats.ts'
import { CasterPass } from './caster-pass.ts'
import type { PartialShadows } from './partial-shadows.ts'
import { ShadowPlanner } from './planner.ts'
import { Records } from './records.ts'
import { ShadowLightList } from './light-list.ts'

/** Until the code for exact edges arrives, edges are filtered. */
const exactEdges = /* @__PURE__ */ new LazyModule("Shadow.edges 'exact'", () => import('./exact-edges.ts'))
const partialShadows = /* @__PURE__ */ new LazyModule('partial shadows', () => import('./partial-shadows.ts'))

/** Slope shadow maps: fits each shadowed light's maps, draws those that changed, and injects the lookup into shading. */
export const shadows: System = {
  name: 'shadows',
  stage: 'camera',
  reads: [
    'camera',
    'frustum',
    'opaque',
    'blended',
    'refracting',
    'fading',
    'translucent',
    'instances',
    'batches',
    'poses',
    'tints',
    'changes',
    'index',
  ],
  writes: ['shadows', 'lights'],
  setup,
}

function setup(context: Context): (frame: Frame) => void {
  const { tables, device, counts, inspected } = context
  const lightList = new ShadowLightList(context)
  const planner = new ShadowPlanner(context)
  const atlas = new Atlas(device)
  const casters = new CasterPass(context, atlas)
  const records = new Records(device, atlas)
  let partial: PartialShadows | undefined

  return (frame) => {
    frame.shadows = null
    if (!frame.camera.settings.shadows) return
    let needs = needsOf(tables.Shadow, tables)
    if (!(needs & NEED.EXACT)) casters.exact?.dispose()
    else if (!casters.exact) {
      const module = exactEdges.get(context)
      if (module) casters.exact = new module.ExactEdges(context)
      else needs &= ~NEED.EXACT
    }
    lightList.update(frame, casters.exact !== null)
    if (needs === 0) {
      lightList.forget(Infinity)
      atlas.dispose()
      partial?.dispose()
      return
    }

    casters.prepare(needs)
    planner.claim(lightList, frame)
    atlas.arrange(lightList.all, atlasFormatOf(needs))
    if (needs & NEED.EXACT) casters.exact?.update(lightList.all)
    if (!partial && frame.instances.kinds & INSTANCE.DIMS) {
      const module = partialShadows.get(context)
      if (module) partial = new module.PartialShadows(context)
    }
    if (atlas.texture && partial?.begin(atlas.texture)) needs |= NEED.PARTIAL
    for (let i = 0; i < lightList.seenCount; i++) {
      const shadow = lightList.seen[i]
      planner.project(shadow, frame)
      for (let j = 0; j < shadow.maps.length; j++) {
        const map = shadow.maps[j]
        if (!map?.inUse) continue
        const { currentAt, touched } = map
        let drawn = casters.update(map, shadow)
        if (needs & NEED.PARTIAL && partial?.update(map, currentAt < 0, touched)) drawn = true
        if (drawn) counts.shadowMapsDrawn++
        else counts.shadowMapsReused++
      }
    }
    records.write(lightList.seen, lightList.seenCount, frame.camera)
    frame.shadows = records.chunkFor(needs, casters.exact?.chunk, partial?.chunk)
    inspected.shadowAtlas = atlas.texture
  }
}
