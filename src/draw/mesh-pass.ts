import type { Variants } from '../base/variants.ts'
import type { MaterialChunk, MaterialLighting } from '../frame/contracts.ts'
import { flatten, type ShaderChunk } from '../gpu/chunk.ts'
import { DEPTH_TEST, type Command, type CommandSpec, type DrawState } from '../gpu/command.ts'
import type { GpuTexture } from '../gpu/texture.ts'
import { GEOMETRY, geometryFeaturesUsed, MATERIAL, shapeFeatures, shapeMaps } from '../material/material-features.ts'
import type { MaterialRecord } from '../material/material-record.ts'
import type { MeshProgram } from '../material/program-cache.ts'
import type { Context } from '../runtime/system.ts'
import type { Batch } from '../scene/batches.ts'
import type { ViewBlock } from '../view/view.ts'
import type { DrawList } from './draw-list.ts'
import type { Draw } from './draw.ts'
import { meshShader } from './mesh-shader.ts'

export interface MeshPassSpec extends Pick<CommandSpec<Draw>, 'fragment' | 'defines' | 'blocks' | 'uniforms'> {
  /**
   * True if the fragment shader calls `readSurface()`. False if only the shape counts: it then calls `cutOut()`, and
   * meshes of different materials share a submission. Define PASS_POSITION for `fragmentPosition` and PASS_SLOT for `fragmentSlot`.
   */
  readonly shaded: boolean
  /** The bits of a material's features that a shaded pass heeds. By default all, its layers too. */
  readonly features?: number
  /** Back faces are culled as the material says, and depth is tested as in a view, unless this says otherwise. */
  readonly state?: DrawState
  /** Whether cut-outs are to use alpha-to-coverage where the chunk defines MULTISAMPLED. Their alpha is then stored as 0. */
  readonly alphaToCoverage?: boolean
  /** Which batches `prepare` links for. All, without it. */
  prepares?(batch: Batch): boolean
  /** Whether it waits for its programs in any frame, as a pass whose result is read at once must. */
  readonly waits?: boolean
}

/** The program that a batch was last shaded with, and what that depended on. */
interface Drawn {
  program: MeshProgram
  colorAttachments: number
  samples: number
  lit: MaterialChunk | null
  tinted: boolean
  customKey: string | undefined
  geometry: number
}

const NO_CHUNK: ShaderChunk = { source: '' }
const RADIANCE_LIT: ShaderChunk = { source: '', defines: { RADIANCE_LIT: true } }
const ALPHA_TO_COVERAGE: DrawState = {
  sample: { alpha: true },
  blend: { enable: true, func: { srcRGB: 'one', dstRGB: 'zero', srcAlpha: 'zero', dstAlpha: 'zero' } },
}
const LONGEST_RUN = 128

/** Draws lists of meshes with one pass's fragment shader, in a variant for each kind of material and geometry. */
export class MeshPass {
  /** regl's batch mode takes a whole array. One of each length is kept, since resizing an array makes garbage. */
  private readonly runs: Draw[][] = []
  private readonly drawn = new WeakMap<Batch, Drawn>()
  /** By chunk, the revision of the batches whose programs have all been begun. */
  private readonly prepared = new WeakMap<ShaderChunk, number>()
  private batch: Batch | null = null
  private list!: GpuTexture

  constructor(
    private readonly context: Context,
    private readonly spec: MeshPassSpec,
  ) {}

  /** Begins to link what `draw` would need for every batch that may have one of `flags`, whether or not it is in view. */
  prepare(flags: number, chunk = NO_CHUNK, lighting: MaterialLighting | null = null): void {
    const { batches, tints, blocking } = this.context.frame
    const revision = 2 * batches.revision + (tints ? 1 : 0)
    if (this.prepared.get(chunk) === revision && !blocking) return
    this.prepared.set(chunk, revision)
    for (let i = 0; i < batches.ordered.length; i++) {
      const batch = batches.ordered[i]
      if ((batch.allowedFlags & flags) === 0 || this.spec.prepares?.(batch) === false) continue
      const { material } = batch.material
      const lit = lighting && material.kind === 'radiance' ? lighting.chunkFor(material) : null
      // A radiance material's shader is known only once its own pass has met it.
      if (lit || !this.spec.shaded || material.kind !== 'radiance') this.programFor(batch, chunk, lit)
    }
  }

  /**
   * Draws the list's draws from `start` to `stop` to the current target. `chunk` comes before the fragment shader, and is
   * compared by identity. `lighting` adds one more for each radiance material. Returns false if some program is still
   * being linked, so that its meshes were drawn with an older one or left out.
   */
  draw(
    list: DrawList,
    view: ViewBlock,
    chunk = NO_CHUNK,
    lighting: MaterialLighting | null = null,
    start = 0,
    stop = list.drawCount,
  ): boolean {
    if (list.count === 0) return true
    this.list = list.texture()
    view.bind()

    const { draws } = list
    let complete = true
    for (let first = start, end = start + 1; first < stop; first = end++) {
      const batch = (this.batch = draws[first].batch)
      while (end < stop && end - first < LONGEST_RUN && this.drawsAlike(batch, draws[end].batch)) end++
      const { material } = batch.material
      const lit = lighting && material.kind === 'radiance' ? lighting.chunkFor(material) : null
      if (material.kind === 'radiance') lit?.select(material)
      const wanted = this.programFor(batch, chunk, lit)
      const program = wanted?.command !== undefined ? wanted : this.standIn(wanted, batch, lit)
      complete &&= program !== undefined && program === wanted
      if (!program?.command) continue
      const run = (this.runs[end - first] ??= draws.slice(first, end))
      for (let i = first; i < end; i++) {
        run[i - first] = draws[i]
        if (this.spec.shaded && program === wanted) this.remember(draws[i].batch, program, lit)
      }
      batch.material.block.bind()
      ;(program.command as Command<Draw>)(run)
    }
    if (!complete) this.context.device.linker.postponed = true
    return complete
  }

  /**
   * What to draw with while `wanted` links. A mesh that is on screen keeps its last program, or if that no longer fits
   * is waited for, since it must not blink. One that has never been drawn appears when its program is done.
   */
  private standIn(wanted: MeshProgram | undefined, batch: Batch, lit: MaterialChunk | null): MeshProgram | undefined {
    const { device, programs } = this.context
    const last = this.drawn.get(batch)
    const waits = device.linker.waits || this.spec.waits
    if (last && !(waits && wanted) && this.stillFits(last, batch, lit)) return last.program
    if (!wanted || !(waits || last)) return undefined
    programs.finish(wanted)
    return wanted
  }

  private stillFits(last: Drawn, batch: Batch, lit: MaterialChunk | null): boolean {
    return (
      !!last.program.command &&
      last.colorAttachments === this.context.device.currentTarget?.formats.length &&
      last.samples === this.context.device.currentTarget.samples &&
      (last.lit === lit || last.lit === null) &&
      (!last.tinted || this.context.frame.tints !== null) &&
      last.customKey === batch.material.custom?.key &&
      last.geometry === batch.geometry.features &&
      last.program.pending.usable
    )
  }

  private remember(batch: Batch, program: MeshProgram, lit: MaterialChunk | null): void {
    let last = this.drawn.get(batch)
    if (last?.program === program) return
    if (!last) this.drawn.set(batch, (last = {} as Drawn))
    last.program = program
    last.colorAttachments = this.context.device.currentTarget?.formats.length ?? 1
    last.samples = this.context.device.currentTarget?.samples ?? 0
    last.lit = lit
    last.tinted = this.context.frame.tints !== null
    last.customKey = batch.material.custom?.key
    last.geometry = batch.geometry.features
  }

  private featuresOf(material: MaterialRecord): number {
    return this.spec.shaded ? material.features & (this.spec.features ?? -1) : shapeFeatures(material.features)
  }

  private mapsOf(material: MaterialRecord): number {
    return this.spec.shaded ? material.maps : shapeMaps(material.features, material.maps)
  }

  private geometryFeaturesOf({ geometry, material, deformed, sidesInTurn }: Batch): number {
    const posed = deformed
      ? geometry.features | GEOMETRY.DEFORMED
      : geometry.features & ~(GEOMETRY.HAS_SKIN | GEOMETRY.HAS_MORPHS)
    const used = geometryFeaturesUsed(posed, this.featuresOf(material), this.mapsOf(material), this.spec.shaded)
    return sidesInTurn && this.spec.shaded ? used | GEOMETRY.SIDES_IN_TURN : used
  }

  private drawsAlike(a: Batch, b: Batch): boolean {
    if (a.mirrored !== b.mirrored) return false
    if (a.material === b.material) {
      if (a.geometry.features === b.geometry.features && a.deformed === b.deformed && a.sidesInTurn === b.sidesInTurn)
        return true
    } else {
      const plain = !this.spec.shaded && (this.featuresOf(a.material) | this.featuresOf(b.material)) === 0
      if (!plain || a.material.doubleSided !== b.material.doubleSided) return false
    }
    return this.geometryFeaturesOf(a) === this.geometryFeaturesOf(b)
  }

  /** Undefined while the code of one of the material's layers is being fetched. */
  private programFor(batch: Batch, chunk: ShaderChunk, lit: MaterialChunk | null): MeshProgram | undefined {
    const { frame, programs } = this.context
    const { material } = batch
    const features = this.featuresOf(material)
    const custom = features & (MATERIAL.DISPLACED | MATERIAL.CUSTOM_SURFACE) ? material.custom : null
    const deformation = batch.deformed ? frame.poses?.chunk : undefined
    const tints = this.spec.shaded || custom ? frame.tints?.chunk : undefined
    const byPass = programs.variants.at(this).at(chunk).at(lit).at(deformation).at(tints)
    const node = byPass.at(features).at(this.mapsOf(material)).at(this.geometryFeaturesOf(batch)).at(custom?.key)
    const program =
      node.value ??
      this.begin(
        node,
        batch,
        [tints, chunk, lit && RADIANCE_LIT, lit].filter((part) => !!part),
      )
    program?.materials.add(material)
    return program
  }

  private begin(node: Variants<MeshProgram>, batch: Batch, injected: ShaderChunk[]): MeshProgram | undefined {
    const { spec, context } = this
    const { regl } = context.device
    const features = this.featuresOf(batch.material)
    const layers = context.programs.layersOf(features)
    if (!layers) return undefined
    const variant = {
      features,
      maps: this.mapsOf(batch.material),
      geometry: this.geometryFeaturesOf(batch),
      shaded: spec.shaded,
      deformation: batch.deformed ? (context.frame.poses?.chunk ?? null) : null,
      chunks: [...layers, ...injected],
    }
    const shader = meshShader(context, variant, batch.material, this.material)
    const multisampled = flatten(injected).some(({ defines }) => defines?.MULTISAMPLED)
    const toCoverage = spec.alphaToCoverage && multisampled && (features & MATERIAL.ALPHA_MASK) !== 0
    return context.programs.begin<Draw>(node, {
      ...shader,
      fragment: spec.fragment,
      defines: { ...shader.defines, ALPHA_TO_COVERAGE: toCoverage, ...spec.defines },
      blocks: spec.blocks,
      uniforms: { ...shader.uniforms, drawList: this.drawList, ...spec.uniforms },
      state: {
        ...(spec.shaded ? this.depthState : { depth: DEPTH_TEST }),
        ...(toCoverage ? ALPHA_TO_COVERAGE : {}),
        cull: { enable: this.culls },
        frontFace: this.frontFace,
        ...spec.state,
      },
      draw: { vao: regl.prop<Draw, 'vao'>('vao'), instances: regl.prop<Draw, 'instances'>('instances') },
    })
  }

  // What commands ask of the run being drawn. Made in `begin`, they would keep its batch alive as long as the program.
  private readonly material = (): MaterialRecord => (this.batch as Batch).material
  private readonly drawList = (): GpuTexture => this.list
  private readonly culls = (): boolean => !this.material().doubleSided
  private readonly frontFace = (): 'cw' | 'ccw' => (this.batch?.mirrored ? 'cw' : 'ccw')
  private readonly depthState = {
    depth: {
      enable: true,
      func: () => (this.material().depthTest ? DEPTH_TEST.func : 'always'),
      mask: () => this.material().depthWrite,
    },
    polygonOffset: { enable: () => this.material().depthBias !== 0, offset: () => this.polygonOffset() },
  } as unknown as DrawState
  private readonly offset = { factor: 0, units: 0 }

  /** A pixel's worth of slope, and enough of the buffer's steps to cover the rounding of the vertices. */
  private polygonOffset(): object {
    const { depthBias } = this.material()
    this.offset.factor = depthBias
    this.offset.units = depthBias * (this.context.device.viewDepth === 'depth32f' ? 64 : 4)
    return this.offset
  }
}
