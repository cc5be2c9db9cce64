import meshVertex from '../../shaders/mesh/mesh-vertex.glsl'
import readSurface from '../../shaders/mesh/read-surface.glsl'
import surface from '../../shaders/mesh/surface.glsl'
import vertex from '../../shaders/mesh/vertex.glsl'
import type { Command, CommandSpec, DrawState, ShaderChunk, UniformValue } from '../gpu/command.ts'
import { ShaderError } from '../gpu/regl-adapter.ts'
import type { GpuTexture } from '../gpu/texture.ts'
import type { Batch } from '../scene/batches.ts'
import { compilerMessage } from '../material/custom-shader.ts'
import { ENTRIES_PER_ROW, type Draw, type DrawList } from './draw-list.ts'
import type { MaterialChunk, MaterialLighting } from '../frame/frame.ts'
import { INSTANCES_PER_ROW } from '../scene/instances.ts'
import {
  definesOf,
  GEOMETRY,
  geometryFeaturesUsed,
  MAPS,
  MATERIAL,
  materialLayout,
  shapeFeatures,
} from '../material/material-features.ts'
import type { MaterialRecord } from '../material/material-record.ts'
import type { Context } from '../runtime/system.ts'
import { Variants } from '../base/variants.ts'
import { viewLayout, type ViewBlock } from '../view/view.ts'

export interface MeshPassSpec extends Pick<CommandSpec<Draw>, 'fragment' | 'defines' | 'blocks' | 'uniforms'> {
  /**
   * True if the fragment shader calls `readSurface()`. False if only the shape counts: it then calls `cutOut()`, and
   * meshes of different materials share a submission. Define PASS_POSITION for `fragmentPosition` and PASS_SLOT for `fragmentSlot`.
   */
  readonly shaded: boolean
  /** The depth test is on and back faces are culled as the material says, unless this says otherwise. */
  readonly state?: DrawState
}

type Chunks = readonly (ShaderChunk | null)[]

const NO_CHUNKS: Chunks = []
const LONGEST_RUN = 128

/** Draws lists of meshes with one pass's fragment shader. It compiles a variant for each kind of material and geometry it meets. */
export class MeshPass {
  private readonly variants = new Variants<Command<Draw> | null>()
  /** regl's batch mode takes a whole array. One of each length is kept, since resizing an array makes garbage. */
  private readonly runs: Draw[][] = []
  private batch!: Batch
  private list!: GpuTexture

  constructor(
    private readonly context: Context,
    private readonly spec: MeshPassSpec,
  ) {}

  /**
   * Draws to the current target. `chunks` come before the fragment shader, and are compared by identity.
   * `lighting` adds one more for each radiance material.
   */
  draw(list: DrawList, view: ViewBlock, chunks = NO_CHUNKS, lighting: MaterialLighting | null = null): void {
    if (list.count === 0) return
    let variants = this.variants
    for (let i = 0; i < chunks.length; i++) variants = variants.at(chunks[i])
    this.list = list.texture()
    view.bind()

    const { draws, drawCount } = list
    for (let first = 0, end = 1; first < drawCount; first = end++) {
      const batch = (this.batch = draws[first].batch)
      while (end < drawCount && end - first < LONGEST_RUN && this.drawsAlike(batch, draws[end].batch)) end++
      const { material } = batch.material
      const lit = lighting && material.kind === 'radiance' ? lighting.chunkFor(material) : null
      const command = this.commandFor(variants, chunks, lit)
      if (!command) continue
      batch.material.block.bind()
      if (material.kind === 'radiance') lit?.select(material)
      const run = (this.runs[end - first] ??= draws.slice(first, end))
      for (let i = first; i < end; i++) run[i - first] = draws[i]
      command(run)
    }
  }

  private featuresOf(material: MaterialRecord): number {
    return this.spec.shaded ? material.features : shapeFeatures(material.features)
  }

  private geometryFeaturesOf({ geometry, material, deformed }: Batch): number {
    const posed = deformed
      ? geometry.features | GEOMETRY.DEFORMED
      : geometry.features & ~(GEOMETRY.HAS_SKIN | GEOMETRY.HAS_MORPHS)
    return geometryFeaturesUsed(posed, this.featuresOf(material), this.spec.shaded)
  }

  private drawsAlike(a: Batch, b: Batch): boolean {
    if (a.mirrored !== b.mirrored) return false
    if (a.material === b.material) {
      if (a.geometry.features === b.geometry.features && a.deformed === b.deformed) return true
    } else {
      const plain = !this.spec.shaded && (this.featuresOf(a.material) | this.featuresOf(b.material)) === 0
      if (!plain || a.material.doubleSided !== b.material.doubleSided) return false
    }
    return this.geometryFeaturesOf(a) === this.geometryFeaturesOf(b)
  }

  private commandFor(
    variants: Variants<Command<Draw> | null>,
    chunks: Chunks,
    lit: MaterialChunk | null,
  ): Command<Draw> | null {
    const { material, deformed } = this.batch
    const features = this.featuresOf(material)
    const geometry = this.geometryFeaturesOf(this.batch)
    const custom = features & (MATERIAL.DISPLACED | MATERIAL.CUSTOM_SURFACE) ? material.custom : null
    const deformation = deformed ? (this.context.frame.poses?.chunk ?? null) : null
    const variant = variants.at(features).at(geometry).at(custom?.key).at(deformation).at(lit)
    if (variant.value !== undefined) return variant.value
    try {
      variant.value = this.compile(
        features,
        geometry,
        deformation,
        [...chunks, lit].filter((chunk) => chunk !== null),
        lit !== null,
      )
    } catch (error) {
      if (!(error instanceof ShaderError)) throw error
      variant.value = null
      this.context.problems.error(
        `${material.label} is not drawn, because its GLSL did not compile:\n${compilerMessage(error)}`,
        error,
      )
    }
    return variant.value
  }

  private compile(
    wanted: number,
    geometry: number,
    deformation: ShaderChunk<Draw> | null,
    chunks: ShaderChunk[],
    lit: boolean,
  ): Command<Draw> {
    const { spec } = this
    const { device, frame } = this.context
    const { custom } = this.batch.material
    const features = this.withinTextureUnits(wanted, chunks)
    const uniforms: Record<string, () => UniformValue> = {
      instanceTable: () => frame.instances.table as GpuTexture,
      drawList: () => this.list,
    }
    const maps = MAPS.flatMap(({ field }, i) => {
      uniforms[field] = (): GpuTexture => this.batch.material.textures[i] as GpuTexture
      return features & (1 << i) ? `uniform sampler2D ${field};` : []
    })
    custom?.names.forEach(
      (name, i) => (uniforms[name] = (): UniformValue => this.batch.material.custom?.values[i] ?? 0),
    )
    const readsSurface = spec.shaded || (features & MATERIAL.ALPHA_MASK) !== 0
    const described = features & MATERIAL.CUSTOM_SURFACE ? custom?.surfaceSource : ''

    return device.command<Draw>({
      vertexChunks: [{ source: vertex }, ...(deformation ? [deformation] : [])],
      vertex: (features & MATERIAL.DISPLACED ? custom?.vertexSource : '') + meshVertex,
      fragmentChunks: [
        { source: readsSurface ? [surface, maps.join(''), described, readSurface].join('\n') : surface },
        ...chunks,
      ],
      fragment: spec.fragment,
      defines: {
        ...definesOf(features, geometry),
        INSTANCES_PER_ROW,
        ENTRIES_PER_ROW,
        PASS_POSITION: readsSurface,
        RADIANCE_LIT: lit,
        ...spec.defines,
      },
      blocks: spec.blocks,
      layouts: readsSurface ? [viewLayout, materialLayout] : [viewLayout],
      uniforms: { ...uniforms, ...spec.uniforms },
      state: {
        depth: { enable: true, func: 'lequal' },
        cull: { enable: () => !this.batch.material.doubleSided },
        frontFace: () => (this.batch.mirrored ? 'cw' : 'ccw'),
        ...spec.state,
      },
      draw: { vao: device.regl.prop<Draw, 'vao'>('vao'), instances: device.regl.prop<Draw, 'instances'>('instances') },
    })
  }

  /** The features, less the least needed maps for which the other chunks leave no texture unit. */
  private withinTextureUnits(wanted: number, chunks: ShaderChunk[]): number {
    const { material } = this.batch
    const text = [material.custom?.surfaceSource, ...chunks.map((chunk) => chunk.source)].join('')
    const samplers = new Set(text.match(/(?<=\buniform\s+\w*sampler\w+\s+)\w+/g))
    let free = this.context.device.capabilities.textureUnits - samplers.size
    let features = wanted
    MAPS.forEach(({ field }, i) => {
      if (!(features & (1 << i)) || free-- > 0) return
      features &= ~(1 << i)
      this.context.problems.warning(
        `${material.label}: its ${field} is left out, as this device has no texture unit for it.`,
      )
    })
    return features
  }
}
