import type { ShadowFields } from '../../src/components/shadow.ts'
import type { Store } from '../../src/components/store.ts'
import type { Frame } from '../../src/frame/frame.ts'
import type { Light } from '../../src/scene/lights.ts'
import type { ChangeList } from '../../src/scene/change-list.ts'
import type { CameraState } from '../../src/view/camera-state.ts'
import type { Claim } from './atlas-layout.ts'
import type { CascadeFit } from './cascades.ts'
import { CASTING, INVOLVED } from './extents.ts'
import { LocalLightBounds } from './local-light-bounds.ts'
import { needsCube } from './local-maps.ts'
import { ShadowMap } from './shadow-map.ts'

/** Importance is taken up again only when it is this many times off, so that two lights do not keep trading places. */
const IMPORTANCE_STEP = 1.5

/** The maps of one light. A sun has a set for each camera; the other lights' serve all cameras. */
export class LightShadow implements Claim {
  /** By cascade or face. A cascade keeps its map once it has been used. */
  readonly maps: (ShadowMap | undefined)[] = []
  count = 0
  wanted = 0
  granted = 0
  importance = 0

  format: ShadowFields['format'] = 'packed32'
  exact = false
  softness = 0
  cube = false
  /** The far plane of a spot or point light. */
  far = 0
  readonly reach = new LocalLightBounds()
  /** The last frame in which a camera saw the light. */
  seenAt = 0

  /** The most light that it gave any camera in that frame. */
  private strength = 0

  /** `addedAt` is the Shadow's, which a later entity of the same id does not share. `camera` is null but for a sun. */
  constructor(
    readonly addedAt: number,
    public light: Light,
    readonly entity: number,
    readonly camera: CameraState | null,
    readonly fit: CascadeFit | null,
  ) {}

  /** Takes in the light and its settings as this camera finds them. */
  read(light: Light, store: Store<ShadowFields>, exactIsLoaded: boolean, frame: Frame): void {
    const { entity } = this
    const exact = exactIsLoaded && store.edges[entity] === 'exact'
    if (exact !== this.exact || store.format[entity] !== this.format) this.invalidate()
    const cube = !this.fit && needsCube(light)
    if (cube !== this.cube) this.dispose()
    this.light = light
    this.exact = exact
    this.cube = cube
    this.format = store.format[entity]
    this.softness = store.softness[entity]
    this.wanted = cube ? Math.max(store.resolution[entity] >> 1, 16) : store.resolution[entity]
    this.weigh(frame)
  }

  mapAt(index: number, frame: Frame): ShadowMap {
    if (!this.maps[index]) this.count++
    return (this.maps[index] ??= new ShadowMap(frame))
  }

  /** Marks the maps that a frame's changes fall in; or with null, when they are not known, all. */
  takeIn(changes: ChangeList | null): void {
    if (!this.fit) {
      if (changes && !changes.touches(this.reach.sphere, INVOLVED)) return
      this.reach.stale = true
    }
    for (let i = 0; i < this.maps.length; i++) {
      const map = this.maps[i]
      if (map) map.touched ||= !changes || changes.touches(map.frustum, CASTING)
    }
  }

  invalidate(): void {
    for (const map of this.maps) if (map) map.currentAt = -1
  }

  dispose(): void {
    for (const map of this.maps) map?.dispose()
    this.maps.length = this.count = 0
  }

  private weigh({ camera, number }: Frame): void {
    const { color, position } = this.light
    let squared = 1
    for (let i = 0; i < 3; i++) squared += (position[i] - camera.center.origin[i]) ** 2
    // Any sun outranks any local light.
    const strength = Math.max(color[0], color[1], color[2]) * (this.fit ? 1e30 : 1 / squared)
    if (this.seenAt === 0) this.strength = strength
    if (this.seenAt !== number) {
      const steady =
        this.strength < IMPORTANCE_STEP * this.importance && IMPORTANCE_STEP * this.strength > this.importance
      if (!steady) this.importance = this.strength
      this.strength = 0
    }
    this.strength = Math.max(this.strength, strength)
    this.seenAt = number
  }
}
