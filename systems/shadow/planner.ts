import type { Frame } from '../../src/frame/frame.ts'
import type { Context } from '../../src/runtime/system.ts'
import { cellOf, shareAtlas } from './atlas-layout.ts'
import { MOST_CASCADES, type CascadeFit } from './cascades.ts'
import { Extents, farthestCorner, WORLD_AXES } from './extents.ts'
import { Ground, groundShadesNothing } from './ground.ts'
import type { LightShadow } from './light-shadow.ts'
import { aimLocal, cropLocal, CUBE_FACES, reachesInto } from './local-maps.ts'
import { borderOf, Projection } from './projection.ts'
import { CROWDED, type ShadowLightList } from './light-list.ts'
import type { ShadowMap } from './shadow-map.ts'
import { ReceiverDepthRange } from './receiver-depth-range.ts'

/** The atlas grows up to this side, or up to the second if a light asks for larger maps than the default. */
const USUAL_SIDE = 4096
const LARGEST_SIDE = 8192
const ZERO = /* @__PURE__ */ new Float64Array(3)

/** Decides which maps a camera needs, how large they are, and what each one sees. */
export class ShadowPlanner {
  private readonly ground = new Ground()
  private readonly world = new Extents()
  private readonly receivers = new ReceiverDepthRange()
  private readonly projection = new Projection()

  constructor(private readonly context: Context) {}

  /** Gives the camera's lights their maps, and every light its share of the atlas. */
  claim(lightList: ShadowLightList, frame: Frame): void {
    const { tables, device, problems } = this.context
    const { cascades, distance } = tables.Shadow.store
    const { all, seen, seenCount } = lightList
    this.ground.update(frame)
    if (seenCount > 0) this.world.measure(frame, this.ground.slot, WORLD_AXES, ZERO)
    if (seenCount > 0 && seen[0].fit) this.receivers.measure(frame)
    for (let i = 0; i < seenCount; i++) {
      const shadow = seen[i]
      const { fit, entity } = shadow
      fit?.aim(shadow.light.direction, frame, this.ground.slot)
      fit?.split(frame.camera, this.receivers, this.world, cascades[entity], distance[entity], shadow.wanted)
      const count = fit ? MOST_CASCADES : shadow.cube ? CUBE_FACES : 1
      for (let j = 0; j < count; j++) if (!fit || fit.cascades[j].active) shadow.mapAt(j, frame)
    }

    let side = USUAL_SIDE
    for (let i = 0; i < all.length; i++) side = Math.max(side, 4 * cellOf(all[i].wanted))
    side = Math.min(side, LARGEST_SIDE, device.economy.shadowSide, 1 << (31 - Math.clz32(device.capabilities.maxSize)))
    if (shareAtlas(all, side)) return
    lightList.forget(frame.number - 1)
    if (!shareAtlas(all, side)) problems.warning(CROWDED)
  }

  /** Projects a light's maps, once they have their tiles, and marks those that this camera looks up. */
  project(shadow: LightShadow, frame: Frame): void {
    const border = borderOf(shadow.granted, shadow.softness)
    if (!shadow.fit) {
      this.holdFarPlane(shadow)
      shadow.reach.measure(frame, this.world.ground, shadow.light, shadow.far)
    }
    const leftOut =
      shadow.fit && groundShadesNothing(this.world, shadow.light.direction, frame) ? this.world.ground : -1
    for (let i = 0; i < shadow.maps.length; i++) {
      const map = shadow.maps[i]
      if (!map) continue
      if (shadow.fit) map.inUse = this.fitCascade(shadow.fit, i, map, border, frame)
      else {
        aimLocal(shadow.light, i, shadow.far, this.projection)
        map.inUse =
          cropLocal(shadow.light, shadow.reach.box, map.crop, shadow.granted, border, this.projection) &&
          reachesInto(this.projection, frame.frustum)
      }
      if (!map.inUse) continue
      if (map.projection.follow(this.projection) || map.leftOut !== leftOut) map.currentAt = -1
      map.leftOut = leftOut
    }
  }

  private fitCascade(fit: CascadeFit, index: number, { tile }: ShadowMap, border: number, { camera }: Frame): boolean {
    const cascade = fit.cascades[index]
    return cascade.active && fit.fit(cascade, camera, this.receivers, this.world, tile.width, border, this.projection)
  }

  /** A flickering light's range changes all the time, and its maps must not. */
  private holdFarPlane(shadow: LightShadow): void {
    const { range, position } = shadow.light
    const needed = Math.min(range, farthestCorner(this.world.all, position))
    if (needed > shadow.far || needed < shadow.far / 3) shadow.far = 1.2 * needed
  }
}
