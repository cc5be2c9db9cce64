import type { Device, Rect } from '../../src/gpu/device.ts'
import type { Format } from '../../src/gpu/formats.ts'
import type { Resource } from '../../src/gpu/resource.ts'
import type { Renderbuffer, RenderTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import { placeTiles } from './atlas-layout.ts'
import type { LightShadow } from './light-shadow.ts'

/** The one texture that holds every map. It is as large as its tiles need. */
export class Atlas {
  texture: GpuTexture | null = null
  target!: RenderTarget

  private kept: RenderTarget | null = null
  private readonly owned: Resource[] = []
  private placedCount = 0
  private side = Infinity

  constructor(private readonly device: Device) {}

  /** A second copy, for still casters while others move. It is made on first use. */
  get spare(): RenderTarget {
    const { format, width, height } = this.texture as GpuTexture
    return (this.kept ??= this.createTarget(this.own(this.device.renderbuffer('shadows', format, width, height))))
  }

  /** Gives every map a tile of its light's granted size. A map that keeps its tile keeps its contents. */
  arrange(shadows: readonly LightShadow[], format: Format): void {
    // A lower limit follows a want of memory, and some of what is owned may have got none.
    if (this.owned.length > 0 && this.device.economy.shadowSide !== this.side) this.dispose()
    this.side = this.device.economy.shadowSide
    let count = 0
    let placed = this.texture?.format === format
    for (let i = 0; i < shadows.length; i++) {
      const { maps, granted } = shadows[i]
      count += shadows[i].count
      for (let j = 0; j < maps.length; j++) placed &&= (maps[j]?.tile.width ?? granted) === granted
    }
    if (!placed || 2 * count < this.placedCount) this.place(shadows, format)
  }

  dispose(): void {
    while (this.owned.length > 0) this.owned.pop()?.dispose()
    this.texture = this.kept = null
  }

  private place(shadows: readonly LightShadow[], format: Format): void {
    const moves = shadows.flatMap(({ maps, granted }) =>
      maps.flatMap((map) => (map ? { map, to: { x: 0, y: 0, width: granted, height: granted } satisfies Rect } : [])),
    )
    const [width, height] = placeTiles(moves.map(({ to }) => to))
    this.placedCount = moves.length
    const old = this.texture
    const reusable =
      old?.format === format &&
      width <= old.width &&
      height <= old.height &&
      old.width * old.height < 2 * width * height
    if (!reusable) {
      this.dispose()
      this.texture = this.own(this.device.texture({ memory: 'shadows', format, width, height }))
      this.target = this.createTarget(this.texture)
    }
    for (const { map, to } of moves) {
      if (!reusable || map.tile.x !== to.x || map.tile.y !== to.y || map.tile.width !== to.width) map.currentAt = -1
      Object.assign(map.tile, to)
    }
  }

  private createTarget(color: Renderbuffer | GpuTexture): RenderTarget {
    const depth = this.own(this.device.renderbuffer('shadows', 'depth24', color.width, color.height))
    return this.own(this.device.target([color], depth))
  }

  private own<T extends Resource>(resource: T): T {
    this.owned.push(resource)
    return resource
  }
}
