import surface from '../../shaders/mesh/surface.glsl'
import { Variants } from '../../src/base/variants.ts'
import { flatten } from '../../src/gpu/chunk.ts'
import { BLEND, DEPTH_TEST, type Defines, type ShaderChunk, type Uniforms } from '../../src/gpu/command.ts'
import type { LinkingCommand } from '../../src/gpu/device.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import { ITEM } from './items.ts'
import type { Shared } from './shared.ts'
import { STYLE_DEFINES } from './style.ts'
import { TABLE_WIDTH, type Table } from './table.ts'

export interface EffectPassSpec {
  readonly vertex: string
  readonly fragment: string
  readonly defines: Defines
  readonly uniforms?: Uniforms
  /** Whether its fragment shader reads the sheets. */
  readonly textured: boolean
}

type Props = { firstEntry: number; firstSheet: number }

const SURFACE: ShaderChunk = { source: surface }
/** The fragment stage's units that are not for sheets or lighting: the scene's depth, and the glyphs or the noise. */
const OWN_UNITS = 2
const MOST_SHEET_UNITS = 12

/** The programs of one kind of effect, and its draws. */
export class EffectPass {
  /** What the effect's own code adds to both stages. */
  chunk: ShaderChunk | null = null

  private readonly variants = new Variants<LinkingCommand<Props>>()
  /** By variety, the command that last drew. It goes on while one for other lights or more sheets links. */
  private readonly lastUsed: LinkingCommand<Props>[] = []
  private readonly unitsLeft = new WeakMap<ShaderChunk, number>()
  private readonly props: Props = { firstEntry: 0, firstSheet: 0 }
  /** The near plane, and the view's pixels to a CSS pixel. */
  private readonly lens = new Float32Array(2)
  private list!: Table
  private quads = 0
  private traits = 0

  constructor(
    private readonly shared: Shared,
    private readonly spec: EffectPassSpec,
    private readonly records: Table,
  ) {}

  /** How many sheets one draw binds, when the items have these traits between them. */
  sheetUnits(kinds: number): number {
    const { frame, device } = this.shared.context
    const { count } = this.shared.sheets
    if (!this.spec.textured) return 1
    const lighting = kinds & ITEM.LIT ? frame.lighting.blended : SURFACE
    let left = this.unitsLeft.get(lighting)
    if (left === undefined) {
      left = device.capabilities.textureUnits - OWN_UNITS - countSamplers(lighting)
      this.unitsLeft.set(lighting, left)
    }
    // Few distinct counts make few programs.
    return Math.max(Math.min(count <= 1 ? 1 : count <= 4 ? 4 : MOST_SHEET_UNITS, left), 1)
  }

  prepare(kinds: number): void {
    const { camera } = this.shared.context.frame
    this.lens[0] = camera.near
    this.lens[1] = camera.height / this.shared.screenSize[1]
    if (kinds & ITEM.IN_WORLD) this.programFor(kinds & ITEM.SOFT, kinds)
    if (kinds & ITEM.LIT) this.programFor(kinds & ~ITEM.IN_HUD, kinds)
  }

  /** Draws to the current target. `traits` are those that the program must serve, and `kinds` those of all the items. */
  draw(list: Table, firstEntry: number, quads: number, traits: number, kinds: number, firstSheet: number): void {
    this.list = list
    this.quads = quads
    this.traits = traits
    this.props.firstEntry = firstEntry
    this.props.firstSheet = firstSheet
    const wanted = this.programFor(traits, kinds)
    const variety = varietyOf(traits)
    if (this.shared.context.device.linker.canDraw(wanted)) (this.lastUsed[variety] = wanted)(this.props)
    else if (this.lastUsed[variety]?.pending.usable) this.lastUsed[variety](this.props)
  }

  private programFor(traits: number, kinds: number): LinkingCommand<Props> {
    const { frame } = this.shared.context
    const variety = varietyOf(traits)
    const lighting = variety === ITEM.IN_HUD ? null : variety & ITEM.LIT ? frame.lighting.blended : frame.lighting.fog
    const units = this.sheetUnits(kinds)
    const variant = this.variants.at(variety).at(lighting).at(units).at(this.chunk)
    return (variant.value ??= this.link(variety, lighting, units))
  }

  private link(variety: number, lighting: ShaderChunk | null, units: number): LinkingCommand<Props> {
    const { shared, spec, props } = this
    const { device, frame } = shared.context
    const blank = (): GpuTexture => this.records.texture as GpuTexture
    const names = Array.from({ length: units }, (_, i) => `sheet${i}`)
    const sheetAt = (i: number): GpuTexture =>
      props.firstSheet + i < shared.sheets.count ? shared.sheets.textures[props.firstSheet + i] : blank()
    return device.command<Props>({
      vertex: spec.vertex,
      fragmentChunks: [SURFACE, lighting ?? [], this.chunk ?? []].flat(),
      fragment: spec.fragment,
      defines: {
        ...STYLE_DEFINES,
        ...spec.defines,
        TABLE_WIDTH,
        TABLE_SHIFT: Math.log2(TABLE_WIDTH),
        PASS_POSITION: true,
        // What that adds to a shadow's lookup is for the edges of the meshes that cast it.
        MULTISAMPLED: false,
        HUD: variety === ITEM.IN_HUD,
        LIT: (variety & ITEM.LIT) > 0,
        SOFT: (variety & ITEM.SOFT) > 0,
        SHEETS: names.join(', '),
        READ_SHEETS: names.map((name, i) => `READ(${i}, ${name})`).join(' '),
      },
      blocks: [frame.viewBlock],
      uniforms: {
        ...Object.fromEntries(names.map((name, i) => [name, () => sheetAt(i)])),
        list: () => this.list.texture as GpuTexture,
        records: blank,
        sceneDepth: () => shared.sceneDepth ?? blank(),
        lens: () => this.lens,
        ...spec.uniforms,
      },
      state: {
        blend: BLEND.premultiplied,
        depth: {
          enable: true,
          func: () => (this.traits & (ITEM.ON_TOP | ITEM.IN_HUD) ? 'always' : DEPTH_TEST.func),
          mask: () => shared.writesDepth,
        },
      },
      draw: { vao: () => shared.quads?.handle, count: () => 6 * this.quads } as never,
    })
  }
}

/** The traits that decide an item's program. */
function varietyOf(traits: number): number {
  return traits & ITEM.IN_HUD || traits & (ITEM.LIT | ITEM.SOFT)
}

function countSamplers(chunk: ShaderChunk): number {
  return flatten([chunk]).flatMap(({ samplers }) => Object.keys(samplers ?? {})).length
}
