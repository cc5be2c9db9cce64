import type { MapContent, SkyMap } from '../../src/assets/environment/environment-map.ts'
import type { Device } from '../../src/gpu/device.ts'
import { DRIFT_BUDGET, FRAME_BUDGET } from './bake-plan.ts'
import type { Baker } from './baker.ts'
import { GpuMap } from './gpu-map.ts'

/** Decides what is baked when. The map that is shown is always whole: a new one takes over once it is ready. */
export class MapCache {
  shown: GpuMap | null = null
  private coming: GpuMap | null = null

  constructor(
    private readonly device: Device,
    private readonly baker: Baker,
  ) {}

  /** Does one frame's work towards showing `map`, or all of it when blocking. Returns whether nothing is left to do. */
  follow(map: MapContent, background: boolean, blocking: boolean): boolean {
    const { shown } = this
    if (shown?.map.layout === 'sky' && map.layout === 'sky') {
      this.dropComing()
      return this.followSky(shown, map, blocking)
    }
    if (shown?.map === map) {
      this.dropComing()
      return !background || shown.uploadPicture(Infinity)
    }
    // A bake that has begun is finished first. Otherwise a game that sets a new map in every frame would never see one.
    if (blocking && this.coming?.map !== map) this.dropComing()
    const coming = (this.coming ??= new GpuMap(this.device, map))
    // With nothing to show meanwhile, one long frame is better than several unlit ones.
    const left = this.baker.advance(coming, blocking || !shown ? Infinity : FRAME_BUDGET)
    if (!coming.baked || (background && !coming.uploadPicture(left))) return false
    shown?.dispose()
    this.baker.drawIrradiance(coming)
    this.shown = coming
    this.coming = null
    return coming.map === map && coming.bakedRevision === map.revision
  }

  clear(): void {
    this.dropComing()
    this.shown?.dispose()
    this.shown = null
  }

  /**
   * A sky's diffuse light, brightness and background follow it exactly in every frame. Reflections need only its shape
   * baked, which changes slowly, so they are redrawn in place a few steps at a time.
   */
  private followSky(shown: GpuMap, sky: SkyMap, blocking: boolean): boolean {
    if (shown.map !== sky) shown.bakedRevision = shown.irradianceRevision = -1
    shown.map = sky
    const stale = shown.bakedRevision !== sky.revision
    const atOnce = blocking || (stale && shown.hasLeaptTo(sky))
    if (stale && (atOnce || shown.baked)) shown.nextStep = 0
    this.baker.advance(shown, atOnce ? Infinity : DRIFT_BUDGET)
    this.baker.drawIrradiance(shown)
    return shown.baked && shown.bakedRevision === sky.revision
  }

  private dropComing(): void {
    this.coming?.dispose()
    this.coming = null
  }
}
