import mask from '../../shaders/outline/mask.glsl'
import searchRows from '../../shaders/outline/search-rows.glsl'
import stroke from '../../shaders/outline/stroke.glsl'
import { MeshPass } from '../../src/draw/mesh-pass.ts'
import type { Frame } from '../../src/frame/frame.ts'
import { BLEND, type Command } from '../../src/gpu/command.ts'
import type { Device } from '../../src/gpu/device.ts'
import type { Rect } from '../../src/gpu/rect.ts'
import type { SizeCache } from '../../src/gpu/size-cache.ts'
import type { Renderbuffer, RenderTarget, TextureTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { Context } from '../../src/runtime/system.ts'
import { Extent } from './extent.ts'
import type { OutlineGroups } from './groups.ts'

const NOTHING = [0, 0, 0, 0]
const SAMPLES = 4
/** Pixels. The search along a row stores its distance in a signed byte. */
const WIDEST = 120

class Targets {
  readonly samples: RenderTarget
  /** The share of each pixel that the group covers, and the share where it is also seen. */
  readonly mask: TextureTarget
  /** For each pixel, the nearest one of its row where the group is seen. */
  readonly rows: TextureTarget

  private readonly buffer: Renderbuffer

  constructor(device: Device, width: number, height: number) {
    this.buffer = device.renderbuffer('targets', 'rg8', width, height, SAMPLES)
    this.samples = device.target([this.buffer])
    this.mask = device.textureTarget({ memory: 'targets', colors: ['rg8'] }, width, height)
    this.rows = device.textureTarget({ memory: 'targets', colors: ['rg8'] }, width, height)
  }

  dispose(): void {
    for (const resource of [this.samples, this.buffer, this.mask, this.rows]) resource.dispose()
  }
}

/** Draws the groups' outlines over a finished view. Each touches only the pixels around its own meshes. */
export class OutlinePainter {
  private readonly targets: SizeCache<Targets>
  private readonly pass: MeshPass
  private readonly searchRows: Command<OutlinePainter['props']>
  private readonly stroke: Command<OutlinePainter['props']>
  private readonly extent = new Extent()
  private readonly area: Rect = { x: 0, y: 0, width: 1, height: 1 }
  private readonly place: Rect = { x: 0, y: 0, width: 1, height: 1 }
  private readonly props = {
    maskMap: null as GpuTexture | null,
    rowMap: null as GpuTexture | null,
    sceneDepth: null as GpuTexture | null,
    testsDepth: false,
    /** The pixels that are worked on: the first, and the last. */
    area: new Float32Array(4),
    /** Where the view lies in its target, and its size there. */
    shown: new Float32Array(4),
    lineColor: new Float32Array(4),
    /** The width, and the whole pixels to search. */
    reach: new Float32Array(2),
  }

  constructor(private readonly context: Context) {
    const { device } = context
    const { props } = this
    this.targets = device.bySize((width, height) => new Targets(device, width, height))
    this.pass = new MeshPass(context, {
      fragment: mask,
      shaded: false,
      defines: { PASS_POSITION: true },
      uniforms: {
        sceneDepth: () => props.sceneDepth as GpuTexture,
        testsDepth: () => props.testsDepth,
        shown: () => props.shown,
      },
      state: { depth: { enable: false }, blend: BLEND.add },
    })
    this.searchRows = device.screenCommand({ fragment: searchRows })
    this.stroke = device.screenCommand({
      fragment: stroke,
      blocks: [context.frame.viewBlock],
      state: { blend: BLEND.premultiplied },
    })
  }

  /** `pixelRatio` is the view's pixels to a CSS pixel. */
  draw(frame: Frame, groups: OutlineGroups, pixelRatio: Float64Array): void {
    const { props, extent, area } = this
    const { view, instances } = frame
    const { rect } = view
    const { color, width, throughWalls } = this.context.tables.Outline.store
    const targets = this.targets.at(rect.width, rect.height)
    props.shown[0] = rect.x
    props.shown[1] = rect.y
    props.shown[2] = rect.width
    props.shown[3] = rect.height
    props.maskMap = targets.mask.colors[0]
    props.rowMap = targets.rows.colors[0]
    for (let group = 0; group < groups.count; group++) {
      const e = groups.leaders[group]
      props.reach[0] = Math.min(width[e] * pixelRatio[0], WIDEST)
      props.reach[1] = Math.ceil(props.reach[0])
      extent.clear()
      for (let i = groups.starts[group]; i < groups.starts[group + 1]; i++)
        extent.add(instances.boxes, 6 * groups.slots[i], view)
      if (!extent.toPixels(rect.width, rect.height, props.reach[1] + 1, area)) continue
      props.testsDepth = !throughWalls[e]
      // Some texture must be bound even where none is read.
      props.sceneDepth = props.testsDepth ? frame.surface.depth : props.maskMap
      for (let i = 0; i < 4; i++) props.lineColor[i] = Math.min(color[e][i] ?? 1, 1)
      this.drawMask(frame, groups, group, targets)
      this.drawLine(frame, targets)
    }
  }

  private drawMask({ viewBlock }: Frame, { list, starts }: OutlineGroups, group: number, targets: Targets): void {
    const { device } = this.context
    const { area } = this
    device.setTarget(targets.samples, area)
    device.clear(NOTHING)
    device.setTarget(targets.samples)
    this.pass.draw(list, viewBlock, undefined, null, list.drawAt(starts[group]), list.drawAt(starts[group + 1]))
    device.setTarget(targets.mask, area)
    device.copy(targets.samples, 0, area)
  }

  private drawLine({ view }: Frame, targets: Targets): void {
    const { device } = this.context
    const { area, place, props } = this
    props.area[0] = area.x
    props.area[1] = area.y
    props.area[2] = area.x + area.width - 1
    props.area[3] = area.y + area.height - 1
    device.setTarget(targets.rows, area)
    this.searchRows(props)
    place.x = view.rect.x + area.x
    place.y = view.rect.y + area.y
    place.width = area.width
    place.height = area.height
    device.setTarget(view.target, place)
    this.stroke(props)
  }
}
