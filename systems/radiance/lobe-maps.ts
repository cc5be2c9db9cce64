import type { Lobe } from '../../src/assets/brdf/brdf.ts'
import type { Device, Rect } from '../../src/gpu/device.ts'
import type { TextureTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import { BlendedMap, createMap } from './blended-map.ts'
import { BakeProps, type BrdfProgram } from './brdf-program.ts'
import { mapSizeOf, samplesOf } from './limits.ts'
import { SourceCache, type Slot } from './source-cache.ts'
import type { SourceSet } from './source-set.ts'

/** The maps of one lobe of one material: the sources near recent views, and their blend. */
export class LobeMaps {
  readonly size: number
  readonly blended: BlendedMap
  readonly cache: SourceCache<TextureTarget>
  private props!: BakeProps
  private readonly strip: Rect
  private readonly ready: (GpuTexture | null)[] = [null, null, null]

  constructor(
    private readonly device: Device,
    private readonly index: number,
    lobe: Lobe,
  ) {
    this.size = mapSizeOf(lobe)
    this.blended = new BlendedMap(device, this.size, lobe.warp === 'mirror')
    this.cache = new SourceCache(() => createMap(device, this.size))
    this.strip = { x: 0, y: 0, width: this.size, height: 0 }
    this.adopt(lobe)
  }

  get bytesPerMap(): number {
    return 8 * this.size * this.size
  }

  /** Takes on another lobe if the same maps suit it, and says whether they do. */
  adopt(lobe: Lobe): boolean {
    if (mapSizeOf(lobe) !== this.size || (lobe.warp === 'mirror') !== this.blended.mirrors) return false
    this.props = new BakeProps(this.index, lobe, samplesOf(lobe))
    this.props.mirrorWarp = this.blended.mirrors
    this.props.mapSize = this.size
    return true
  }

  /** Bakes as many more rows of a source as `budget` samples pay for, and at least one. Returns the samples spent. */
  bake(
    slot: Slot<TextureTarget>,
    program: BrdfProgram,
    set: SourceSet,
    cube: GpuTexture,
    revision: number,
    frame: number,
    budget: number,
  ): number {
    const { props, strip, size } = this
    if (slot.rows === 0) slot.revision = revision
    strip.y = slot.rows
    strip.height = Math.min(Math.ceil(budget / (size * props.lobeSamples)), size - slot.rows)
    props.environmentCube = cube
    props.mapFromSource = set.frames[slot.source]
    this.device.setTarget(slot.storage, strip)
    program.bake(props)
    slot.rows = (slot.rows + strip.height) % size
    if (slot.rows === 0) {
      slot.usable = true
      slot.bakedAt = frame
      this.blended.invalidate()
    }
    return strip.height * size * props.lobeSamples
  }

  /** The pictures of the sources last wanted, with null for those that cannot be shown yet. */
  pictures(): readonly (GpuTexture | null)[] {
    for (let i = 0; i < 3; i++) {
      const slot = this.cache.wanted[i]
      this.ready[i] = slot?.usable ? slot.storage.colors[0] : null
    }
    return this.ready
  }

  forget(): void {
    this.cache.forget()
    this.blended.clear()
  }

  dispose(): void {
    this.blended.target.dispose()
    for (const slot of this.cache.slots) slot.storage.dispose()
  }
}
