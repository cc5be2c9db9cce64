import { addEntity, hasComponent, setComponent, type World } from 'bitecs'
import { componentsOf, createTexture, type Texture, type Vec3 } from 'relievo'
import type { Orbit } from './orbit.ts'

/** A target to try `Decal` with. It is thrown from the camera at the point that the camera circles. */
export class Sticker {
  readonly entity: number
  /** Its width, as a share of the subject's radius. */
  size = 0.6
  /** Without this it stays where it is, to be seen from other sides. */
  followsView = true

  private texture?: Texture
  private from: Vec3 = [0, 0, 1]
  private to: Vec3 = [0, 0, 0]

  constructor(private readonly world: World) {
    this.entity = addEntity(world)
  }

  aim(orbit: Orbit, radius: number): void {
    const { world, entity } = this
    const { Decal, Transform } = componentsOf(world)
    if (!hasComponent(world, entity, Decal)) return
    Decal.texture[entity] = this.texture ??= target()
    if (this.followsView) [this.from, this.to] = [orbit.position, orbit.pose.target]
    const { from, to } = this
    const beyond: Vec3 = [2 * to[0] - from[0], 2 * to[1] - from[1], 2 * to[2] - from[2]]
    const width = this.size * radius
    setComponent(world, entity, Transform, { position: to, lookAt: beyond, scale: [width, width, 2 * radius] })
  }
}

function target(): Texture {
  const pen = new OffscreenCanvas(256, 256).getContext('2d') as OffscreenCanvasRenderingContext2D
  for (let ring = 5; ring > 0; ring--) {
    pen.fillStyle = ring % 2 ? '#d21' : '#fff'
    pen.beginPath()
    pen.arc(128, 128, 25 * ring, 0, 2 * Math.PI)
    pen.fill()
  }
  return createTexture(pen.getImageData(0, 0, 256, 256))
}
