import type { Frame } from '../../src/frame/frame.ts'
import type { Light } from '../../src/scene/lights.ts'
import type { Context } from '../../src/runtime/system.ts'
import { CascadeFit } from './cascades.ts'
import { LightShadow } from './light-shadow.ts'

/** Shadowed lights in one camera's view. */
export const MOST_LIGHTS = 32
export const CROWDED =
  'There are more shadows in view than the atlas holds, so those of the least important lights have less resolution, ' +
  `and beyond ${MOST_LIGHTS} lights none. Lower Shadow.resolution, or remove Shadow from some lights.`
/** A light that no camera has seen for this many frames gives up its maps. */
const FORGET_AFTER_FRAMES = 600

/** By renderer and key. A fit depends on where the camera has been, so it outlives a lost context, as the picture must. */
const fitsByRenderer = new WeakMap<object, Map<number, CascadeFit>>()

/** Keeps a `LightShadow` for each light that has a `Shadow` and is seen. */
export class ShadowLightList {
  /** Oldest first. */
  readonly all: LightShadow[] = []
  /** The first `seenCount` are those of the camera being drawn, suns first. */
  readonly seen: LightShadow[] = []
  seenCount = 0

  private readonly fits: Map<number, CascadeFit>

  constructor(private readonly context: Context) {
    this.fits = fitsByRenderer.get(context.problems) ?? new Map<number, CascadeFit>()
    fitsByRenderer.set(context.problems, this.fits)
  }

  update(frame: Frame, exactIsLoaded: boolean): void {
    const { tables, problems } = this.context
    this.forget(frame.number - FORGET_AFTER_FRAMES)
    this.seenCount = 0
    for (let i = 0; i < frame.lights.count; i++) {
      const light = frame.lights.list[i]
      if (!tables.Shadow.has(light.entity)) continue
      const fault = tables.Shadow.fault(light.entity)
      if (fault) {
        problems.error(`${fault} The light casts no shadow.`)
        continue
      }
      const shadow = this.find(light, light.type === 'directional' ? frame.camera.entity : 0)
      shadow.read(light, tables.Shadow.store, exactIsLoaded, frame)
      this.seen[this.seenCount++] = shadow
    }
    if (this.seenCount > MOST_LIGHTS) problems.warning(CROWDED)
    while (this.seenCount > MOST_LIGHTS) this.dropLeastImportant()
  }

  /** Lets go of those whose light or camera is gone, and of those last seen before a frame. */
  forget(before: number): void {
    const { all } = this
    for (let i = all.length - 1; i >= 0; i--) {
      const shadow = all[i]
      if (shadow.seenAt >= before && shadow.key === this.keyOf(shadow.entity, shadow.camera)) continue
      shadow.dispose()
      this.fits.delete(shadow.key)
      all.splice(i, 1)
    }
  }

  private find(light: Light, camera: number): LightShadow {
    const key = this.keyOf(light.entity, camera)
    for (let i = 0; i < this.all.length; i++) if (this.all[i].key === key) return this.all[i]
    const fit = camera ? (this.fits.get(key) ?? new CascadeFit()) : null
    if (fit) this.fits.set(key, fit)
    fit?.forgetMeshes()
    const shadow = new LightShadow(key, light, light.entity, camera, fit)
    this.all.push(shadow)
    return shadow
  }

  private keyOf(light: number, camera: number): number {
    const { Shadow, Camera } = this.context.tables
    return Shadow.addedAt[light] + (camera ? 2 ** 27 * (Camera.addedAt[camera] + 1) : 0)
  }

  private dropLeastImportant(): void {
    const { seen } = this
    let least = 0
    for (let i = 1; i < this.seenCount; i++) if (seen[i].importance <= seen[least].importance) least = i
    seen[least].dispose()
    seen.copyWithin(least, least + 1, this.seenCount--)
  }
}
