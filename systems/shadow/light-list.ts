import type { Frame } from '../../src/frame/frame.ts'
import type { Light } from '../../src/scene/lights.ts'
import type { Context } from '../../src/runtime/system.ts'
import type { CameraState } from '../../src/view/camera-state.ts'
import { CascadeFit } from './cascades.ts'
import { LightShadow } from './light-shadow.ts'

/** Shadowed lights in one camera's view. */
export const MOST_LIGHTS = 32
export const CROWDED =
  'There are more shadows in view than the atlas holds, so those of the least important lights have less resolution, ' +
  `and beyond ${MOST_LIGHTS} lights none. Lower Shadow.resolution, or remove Shadow from some lights.`
/** A light that no camera has seen for this many frames gives up its maps. */
const FORGET_AFTER_FRAMES = 600

/** By camera, then by the Shadow's `addedAt`. A fit depends on where the camera has been, so it outlives a lost context, as the picture must. */
const createFits = (): WeakMap<CameraState, Map<number, CascadeFit>> => new WeakMap()

/** Keeps a `LightShadow` for each light that has a `Shadow` and is seen. */
export class ShadowLightList {
  /** Oldest first. */
  readonly all: LightShadow[] = []
  /** The first `seenCount` are those of the camera being drawn, suns first. */
  readonly seen: LightShadow[] = []
  seenCount = 0

  private readonly fits: ReturnType<typeof createFits>
  /** The last frame whose changes were taken in. */
  private followedAt = 0

  constructor(private readonly context: Context) {
    this.fits = context.retained(createFits)
  }

  update(frame: Frame, exactIsLoaded: boolean): void {
    const { tables, problems } = this.context
    this.forget(frame.number - FORGET_AFTER_FRAMES)
    this.follow(frame)
    this.seenCount = 0
    for (let i = 0; i < frame.lights.count; i++) {
      const light = frame.lights.list[i]
      if (!tables.Shadow.has(light.entity)) continue
      const fault = tables.Shadow.fault(light.entity)
      if (fault) {
        problems.error(`${fault} The light casts no shadow.`)
        continue
      }
      const shadow = this.find(light, light.type === 'directional' ? frame.camera : null)
      shadow.read(light, tables.Shadow.store, exactIsLoaded, frame)
      this.seen[this.seenCount++] = shadow
    }
    if (this.seenCount > MOST_LIGHTS) problems.warning(CROWDED)
    while (this.seenCount > MOST_LIGHTS) this.dropLeastImportant()
  }

  /** Lets go of those whose light or camera is gone, and of those last seen before a frame. */
  forget(before: number): void {
    const { all } = this
    const { Shadow } = this.context.tables
    for (let i = all.length - 1; i >= 0; i--) {
      const shadow = all[i]
      const { entity, camera, addedAt } = shadow
      if (shadow.seenAt >= before && Shadow.has(entity) && addedAt === Shadow.addedAt[entity] && !camera?.disposed)
        continue
      shadow.dispose()
      if (camera) this.fits.get(camera)?.delete(addedAt)
      all.splice(i, 1)
    }
  }

  private follow({ changes, number }: Frame): void {
    if (this.followedAt === number) return
    const known = changes.isCompleteSince(this.followedAt) ? changes : null
    this.followedAt = number
    if (known?.count !== 0) for (let i = 0; i < this.all.length; i++) this.all[i].takeIn(known)
  }

  private find(light: Light, camera: CameraState | null): LightShadow {
    const { all } = this
    const addedAt = this.context.tables.Shadow.addedAt[light.entity]
    for (let i = 0; i < all.length; i++) if (all[i].addedAt === addedAt && all[i].camera === camera) return all[i]
    const shadow = new LightShadow(addedAt, light, light.entity, camera, camera && this.fitOf(camera, addedAt))
    all.push(shadow)
    return shadow
  }

  private fitOf(camera: CameraState, addedAt: number): CascadeFit {
    const fits = this.fits.get(camera) ?? new Map<number, CascadeFit>()
    const fit = fits.get(addedAt) ?? new CascadeFit()
    this.fits.set(camera, fits.set(addedAt, fit))
    fit.forgetMeshes()
    return fit
  }

  private dropLeastImportant(): void {
    const { seen } = this
    let least = 0
    for (let i = 1; i < this.seenCount; i++) if (seen[i].importance <= seen[least].importance) least = i
    seen[least].dispose()
    seen.copyWithin(least, least + 1, this.seenCount--)
  }
}
