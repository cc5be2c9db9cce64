import { radianceSchema, type RadianceMaterial } from '../../src/assets/radiance-material.ts'
import { complaint } from '../../src/base/fields.ts'
import { compilerMessage } from '../../src/material/custom-shader.ts'
import type { DrawList } from '../../src/draw/draw-list.ts'
import type { Frame, MaterialChunk, MaterialLighting } from '../../src/frame/frame.ts'
import type { MaterialRecord } from '../../src/material/material-record.ts'
import type { Context } from '../../src/runtime/system.ts'
import { ShaderError } from '../../src/gpu/program.ts'
import { Aim } from './aim.ts'
import { BakedLight } from './baked-light.ts'
import type { BlendedMap } from './blended-map.ts'
import { MATERIAL_BYTES, TOTAL_BYTES } from './limits.ts'
import { PicturedLight } from './pictured-light.ts'
import { RadianceProgramCache } from './program-cache.ts'

const FULL = `The radiance materials in view need more than ${TOTAL_BYTES / 1e6} MB of maps. Those that do not fit are lit less exactly.`

/** A radiance material that has been in view. */
export class Entry {
  /** Null if its BRDF or its sources are at fault. */
  light: BakedLight | PicturedLight | null = null
  brdf?: RadianceMaterial['brdf']
  sources?: RadianceMaterial['sources']
  seenAt = 0
  listed = false
  readonly aim = new Aim()

  constructor(readonly record: MaterialRecord) {}
}

/** The map of an entry's diffuse (0) or glossy (1) lobe, once it has been drawn. Photographs count as glossy. */
export function blendedMapOf({ light }: Entry, lobe: number): BlendedMap | null {
  const map = light instanceof BakedLight ? light.lobes[lobe]?.blended : lobe === 1 ? light?.blended : null
  return map?.pictures.length ? map : null
}

/** Finds the radiance materials in a camera's view, and keeps their lights within the memory cap. */
export class MaterialLights implements MaterialLighting {
  readonly entries: Entry[] = []
  /** The first `visibleCount` are in the current camera's view. */
  readonly visible: (Entry | null)[] = []
  visibleCount = 0

  private readonly byMaterial = new Map<RadianceMaterial, Entry>()
  private readonly programs: RadianceProgramCache
  private bytes = 0

  constructor(private readonly context: Context) {
    this.programs = new RadianceProgramCache(context.device, (material) => this.byMaterial.get(material)?.light)
  }

  chunkFor(material: RadianceMaterial): MaterialChunk | null {
    return this.byMaterial.get(material)?.light?.chunk ?? null
  }

  /** Frees what no entity uses, and when memory is short the maps of materials that are out of view, oldest first. */
  sweep(frame: number): void {
    const { entries } = this
    this.bytes = 0
    let oldest = -1
    for (let i = entries.length - 1; i >= 0; i--) if (entries[i].record.users === 0) this.remove(i)
    for (let i = 0; i < entries.length; i++) {
      const { light, seenAt } = entries[i]
      this.bytes += light?.bytes ?? 0
      if (seenAt < (oldest < 0 ? frame - 1 : entries[oldest].seenAt)) oldest = i
    }
    if (oldest < 0 || this.bytes <= TOTAL_BYTES - 2 * MATERIAL_BYTES) return
    this.remove(oldest)
    this.sweep(frame)
  }

  /** Lists the materials in view, and has each ask for the sources that it needs. */
  gather(frame: Frame): void {
    if (frame.blocking) this.adoptAll(frame)
    this.visible.fill(null)
    this.visibleCount = 0
    this.list(frame, frame.opaque)
    this.list(frame, frame.blended)
    this.list(frame, frame.fading)
    for (let i = 0; i < this.visibleCount; i++) {
      const entry = this.visible[i] as Entry
      const { brdf, sources } = entry.record.material as RadianceMaterial
      entry.listed = false
      this.bytes -= entry.light?.bytes ?? 0
      if (brdf !== entry.brdf || sources !== entry.sources) this.adopt(entry)
      const { light } = entry
      if (light instanceof BakedLight) {
        const used = this.bytes + light.bytes
        if (!light.want(frame, entry.aim, TOTAL_BYTES - used, TOTAL_BYTES / 2 - used))
          this.context.problems.warning(FULL)
      }
      this.bytes += light?.bytes ?? 0
    }
  }

  private list(frame: Frame, { draws, drawCount, slots }: DrawList): void {
    for (let i = 0; i < drawCount; i++) {
      const record = draws[i].batch.material
      if (record.material.kind !== 'radiance') continue
      const entry = this.entryOf(record)
      if (!entry.listed) {
        entry.listed = true
        entry.seenAt = frame.number
        entry.aim.reset()
        this.visible[this.visibleCount++] = entry
      }
      entry.aim.add(frame.camera, frame.instances.boxes, slots, draws[i].firstInstance, draws[i].instances)
    }
  }

  private entryOf(record: MaterialRecord): Entry {
    const material = record.material as RadianceMaterial
    let entry = this.byMaterial.get(material)
    if (!entry) {
      this.byMaterial.set(material, (entry = new Entry(record)))
      this.entries.push(entry)
    }
    return entry
  }

  /** Takes on the materials that are out of view too, so that their shaders can be linked. Their maps wait until they are seen. */
  private adoptAll({ batches }: Frame): void {
    for (const { material: record } of batches.ordered) {
      if (record.material.kind === 'radiance' && !this.byMaterial.has(record.material)) this.adopt(this.entryOf(record))
    }
  }

  private adopt(entry: Entry): void {
    const material = entry.record.material as RadianceMaterial
    const { brdf, sources } = material
    const name = (['brdf', 'sources'] as const).find((field) => !radianceSchema[field].accepts(material[field]))
    let fault = name && complaint(name, radianceSchema[name], material[name])
    // Until then it keeps the light that it had, or is drawn as a plain material.
    if (!fault && !this.programs.canLight(brdf)) return
    entry.brdf = brdf
    entry.sources = sources
    if (fault || brdf.kind !== 'brdf' || entry.light instanceof PicturedLight) this.release(entry)
    try {
      if (!fault && brdf.kind !== 'brdf') entry.light = new PicturedLight(this.programs, brdf)
      else if (!fault && brdf.kind === 'brdf')
        ((entry.light ??= new BakedLight(this.programs)) as BakedLight).adopt(brdf, sources)
    } catch (error) {
      this.release(entry)
      if (!(error instanceof ShaderError)) throw error
      fault = `its BRDF does not compile:\n${compilerMessage(error).trim()}\n`
    }
    if (fault)
      this.context.problems.error(
        `${entry.record.label}: ${fault} It is drawn as a plain material.`.replace('\n ', '\n'),
      )
  }

  private release(entry: Entry): void {
    entry.light?.dispose()
    entry.light = null
  }

  private remove(index: number): void {
    const [entry] = this.entries.splice(index, 1)
    this.release(entry)
    this.byMaterial.delete(entry.record.material as RadianceMaterial)
  }
}
