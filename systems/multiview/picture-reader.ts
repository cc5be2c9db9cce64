import picture from '../../shaders/multiview/picture.glsl'
import type { DepthPictures } from '../../src/assets/multiview/depth-pictures.ts'
import type { Frame } from '../../src/frame/frame.ts'
import type { Command } from '../../src/gpu/command.ts'
import type { Device } from '../../src/gpu/device.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import { sizeOf } from '../../src/assets/texture.ts'
import type { ReferenceCache } from './reference-cache.ts'
import type { Plan } from './plan.ts'
import { pixelsPerUnit } from './rig.ts'

/** The share of a depth map's width over which an unmeasured pixel looks for a measured one, to each side. */
const UNKNOWN_REACH = 1 / 8

/** Turns outside pictures into references. */
export class PictureReader {
  private readonly color: Command<PictureReader['props']>
  private readonly parallax: Command<PictureReader['props']>
  private readonly props = {
    image: null as GpuTexture | null,
    part: new Float32Array(2),
    size: new Float32Array(3),
    channels: new Float32Array(2),
    range: new Float32Array(2),
    law: new Float32Array(3),
    reach: 0,
    level: 0,
  }

  constructor(
    private readonly device: Device,
    private readonly plan: Plan,
    private readonly references: ReferenceCache,
  ) {
    this.color = device.screenCommand({ fragment: picture })
    this.parallax = device.screenCommand({ fragment: picture, defines: { PARALLAX: true } })
  }

  read(frame: Frame, given: DepthPictures): void {
    const { device, props } = this
    const { camera, textures } = frame
    const maps = this.references.mapsFor(frame)
    const focus = this.setLaw(frame, given)
    props.size[0] = camera.width
    props.size[1] = camera.height
    for (let layer = 0; layer < given.pictures.length; layer++) {
      const { color, depth } = given.pictures[layer]
      props.size[2] = focus * this.plan.slopes[layer]
      props.part[0] = 0
      props.part[1] = depth ? 1 : 0.5
      const image = (props.image = textures.get(color, false))
      const scale = Math.min((image.width * props.part[1]) / camera.width, image.height / camera.height)
      props.level = Math.min(Math.floor(Math.log2(Math.max(scale, 1))), image.levels - 1)
      device.setTarget(maps.color.targets[layer])
      this.color(props)

      props.part[0] = depth ? 0 : 0.5
      props.image = textures.get(depth ?? color, false)
      props.reach = given.blackIsUnknown ? Math.ceil(props.image.width * props.part[1] * UNKNOWN_REACH) : 0
      device.setTarget(maps.exact.targets[layer])
      this.parallax(props)
      this.references.prepare(maps, layer)
    }
  }

  /** Sets how a map's grey becomes parallax. Returns the parallax that the pictures have on the screen's surface. */
  private setLaw({ camera }: Frame, given: DepthPictures): number {
    const { channels, range, law } = this.props
    channels[0] = given.bits === 16 ? 256 / 257 : 1
    channels[1] = 1 - channels[0]
    range.set(given.distance ?? given.disparity)
    if (given.distance) {
      const pixels = pixelsPerUnit(camera)
      law[0] = camera.orthographic ? -pixels : 0
      law[1] = camera.orthographic ? 0 : pixels * camera.focus
      law[2] = camera.orthographic ? pixels * camera.focus : -pixels
      return 0
    }
    const { color, depth } = given.pictures[0]
    law[0] = camera.width / (sizeOf(color.source)[0] / (depth ? 1 : 2))
    law[1] = 0
    law[2] = -law[0] * given.focusDisparity
    return -law[2]
  }
}
