import anaglyph from '../../shaders/display/anaglyph.glsl'
import cells from '../../shaders/display/cells.glsl'
import colorPlusDepth from '../../shaders/display/color-plus-depth.glsl'
import interlace from '../../shaders/display/interlace.glsl'
import type { DisplayFormat } from '../../src/assets/display.ts'
import type { CameraState } from '../../src/view/camera-state.ts'
import type { Frame } from '../../src/frame/frame.ts'
import type { Context } from '../../src/runtime/system.ts'
import { Variants } from '../../src/base/variants.ts'
import type { UniformBlock } from '../../src/gpu/block.ts'
import { BLEND, type Command } from '../../src/gpu/command.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import { panelLayout, type PanelValues } from './panel.ts'
import type { Plan, PlanInputs } from './plan.ts'

const SHADERS: Record<DisplayFormat['type'], string> = {
  quilt: cells,
  pair: cells,
  preview: cells,
  anaglyph,
  depth: colorPlusDepth,
  mask: interlace,
  lens: interlace,
}

/** Draws a quilt on a camera's output, in one pass. */
export class Presenter {
  private readonly block: UniformBlock<typeof panelLayout.members>
  private readonly names = Object.keys(panelLayout.members) as (keyof PanelValues)[]
  private readonly variants = new Variants<Command<object>>()
  private readonly props = {
    quilt: null as GpuTexture | null,
    mask: null as GpuTexture | null,
    depth: null as GpuTexture | null,
    phaseStep: [0, 0] as readonly number[],
    depthRange: [0, 1],
  }

  constructor(private readonly context: Context) {
    this.block = context.device.block(panelLayout)
  }

  present(
    frame: Frame,
    { display, readyMade }: PlanInputs,
    plan: Plan,
    previewed: number,
    depth: GpuTexture | null,
  ): void {
    const { props, block } = this
    const { camera, textures } = frame
    const { format } = display
    const { values } = block
    for (let i = 0; i < this.names.length; i++) {
      const planned = plan.values[this.names[i]]
      if (planned) values[this.names[i]].set(planned)
    }
    values.origin[0] = camera.viewport.x
    values.origin[1] = camera.viewport.y
    values.blank[3] = camera.overlaid ? 0 : 1
    values.readyMade[0] = readyMade ? 1 : 0
    if (readyMade && format.type === 'preview') values.firstTile[0] = previewed
    block.commit()

    props.quilt = readyMade ? textures.get(readyMade.texture, false) : (frame.quilt?.target.colors[0] ?? null)
    props.phaseStep = plan.phaseStep
    if (format.type === 'mask') props.mask = textures.get(format.mask, false)
    if (format.type === 'depth') {
      const focus = this.context.tables.Multiview.store.focusDistance[camera.entity]
      props.depth = depth
      setDepthRange(
        props.depthRange,
        camera,
        format.near || Math.min(focus, format.far || focus) / 2,
        format.far,
        focus,
      )
    }
    this.context.inspected.quilt = props.quilt
    this.context.device.setTarget(camera.output, camera.viewport)
    this.commandFor(format, plan.lowPass, camera.overlaid)(props)
  }

  private commandFor(format: DisplayFormat, lowPass: boolean, overlaid: boolean): Command<object> {
    const fragment = SHADERS[format.type]
    const masked = format.type === 'mask'
    const blended = format.type === 'lens' && format.blend
    const variant = this.variants.at(fragment).at(masked).at(blended).at(lowPass).at(overlaid)
    return (variant.value ??= this.context.device.screenCommand<object>({
      fragment,
      defines: { MASK: masked, BLEND: blended, LOW_PASS: lowPass },
      blocks: [this.block],
      state: overlaid ? { blend: BLEND.premultiplied } : {},
    }))
  }
}

/** The depth buffer's values at `near` and `far` metres. With no `far`, the focal plane comes halfway between them. */
function setDepthRange(range: number[], camera: CameraState, near: number, far: number, focus: number): void {
  range[0] = storedDepth(camera, near)
  range[1] = far ? storedDepth(camera, far) : near < focus ? 2 * storedDepth(camera, focus) - range[0] : 1
}

function storedDepth({ orthographic, near, far }: CameraState, metres: number): number {
  return ((orthographic ? 1 : far / metres) * (metres - near)) / (far - near)
}
