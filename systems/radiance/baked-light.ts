import { vec3 } from 'gl-matrix'
import type { Brdf, BrdfTable } from '../../src/assets/brdf/brdf.ts'
import type { RadianceFields } from '../../src/assets/radiance-material.ts'
import type { Texture } from '../../src/assets/texture.ts'
import type { EnvironmentLight } from '../../src/frame/environment-light.ts'
import type { Frame, MaterialChunk } from '../../src/frame/frame.ts'
import type { UniformValue } from '../../src/gpu/command.ts'
import type { TextureTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { Aim } from './aim.ts'
import { createMap } from './blended-map.ts'
import { Sampling } from './brdf-program.ts'
import { ALBEDO_WIDTH, isSharp, mapSizeOf, MATERIAL_BYTES } from './limits.ts'
import { LobeMaps } from './lobe-maps.ts'
import { RESTED_FRAMES } from './source-cache.ts'
import { Blend, sourceSetOf, type SourceSet } from './source-set.ts'
import type { Family, RadianceProgramCache } from './program-cache.ts'

const ALBEDO_SAMPLES = 512
/** Three cameras' sources, and one more triangle's to move on to. */
const MOST_SOURCES = 12
const toEye = vec3.create()

/** The light of a material that has a BRDF: its albedo table, and maps for those lobes that need them. */
export class BakedLight {
  brdf!: Brdf
  family!: Family
  set!: SourceSet
  /** Rises when the light or the BRDF changes, which leaves every source out of date. */
  revision = 0
  readonly albedos: TextureTarget
  /** The diffuse lobe's and the glossy one's. */
  readonly lobes: (LobeMaps | null)[] = [null, null]
  readonly values: UniformValue[] = []
  readonly roughnesses = new Float32Array(3)
  readonly tints = new Float32Array(3)
  glossyMirrors = false
  glossySharp = false

  private readonly blend = new Blend()
  private sources?: RadianceFields['sources']
  private tables: GpuTexture[] = []
  private textures: { index: number; texture: Texture; revision: number }[] = []
  private albedosStale = true
  private map: EnvironmentLight['map'] | null = null
  private mapRevision = -1
  private wantedAt = 0

  constructor(private readonly programs: RadianceProgramCache) {
    this.albedos = createMap(programs.device, ALBEDO_WIDTH, 3)
  }

  get chunk(): MaterialChunk {
    return this.family.chunk
  }

  get bytes(): number {
    let bytes = 8 * 3 * ALBEDO_WIDTH
    for (let i = 0; i < this.tables.length; i++) bytes += 8 * this.tables[i].width * this.tables[i].height
    for (let i = 0; i < 2; i++) {
      const maps = this.lobes[i]
      if (maps) bytes += maps.bytesPerMap * (1 + maps.cache.slots.length)
    }
    return bytes
  }

  /** Takes on a BRDF and its sources. Maps that still suit it are shown until new ones have been baked. */
  adopt(brdf: Brdf, sources: RadianceFields['sources']): void {
    this.family = this.programs.familyOf(brdf)
    this.brdf = brdf
    this.albedosStale = true
    this.glossyMirrors = brdf.glossy?.warp === 'mirror'
    this.glossySharp = !!brdf.glossy && isSharp(brdf.glossy)
    ;[brdf.diffuse, brdf.glossy].forEach((lobe, i) => {
      if (lobe && !isSharp(lobe) && sources === this.sources && this.lobes[i]?.adopt(lobe)) return
      this.lobes[i]?.dispose()
      this.lobes[i] = null
    })
    if (sources !== this.sources) this.set = sourceSetOf((this.sources = sources))

    for (const table of this.tables) table.dispose()
    this.tables = []
    this.textures = []
    Object.values(brdf.uniforms).forEach((value, index) => {
      if (typeof value === 'number' || !('kind' in value)) this.values[index] = value
      else if (value.kind === 'table') this.values[index] = this.upload(value)
      else this.textures.push({ index, texture: value, revision: -1 })
    })
  }

  /**
   * Asks for the sources around the view. It takes at most `room` more bytes, and spare sources only from `spareRoom`.
   * Returns whether there was room.
   */
  want(frame: Frame, aim: Aim, room: number, spareRoom: number): boolean {
    const { environment, number } = frame
    const before = this.revision
    this.refreshBrdf(frame)
    if (!environment) return true
    if (environment.revision !== this.mapRevision) this.revision++
    const tooOld = environment.map !== this.map || (this.revision !== before && number - this.wantedAt > RESTED_FRAMES)
    this.map = environment.map
    this.mapRevision = environment.revision
    this.wantedAt = number

    aim.toEye(frame.camera, environment.rotation, toEye)
    this.set.locate(toEye, this.blend)
    for (let i = 0; i < 2; i++) {
      const lobe = i === 0 ? this.brdf.diffuse : this.brdf.glossy
      if (!lobe || isSharp(lobe)) continue
      const each = 8 * mapSizeOf(lobe) ** 2
      if (tooOld) this.lobes[i]?.forget()
      if (!this.lobes[i] && (room -= 4 * each) < 0) continue
      const { cache } = (this.lobes[i] ??= new LobeMaps(this.programs.device, i, lobe))
      // The diffuse lobe's maps are small, and room for all of them is set aside.
      const free = Math.min(spareRoom, MATERIAL_BYTES - this.bytes - (i === 0 ? 0 : this.diffuseBytesToCome()))
      const capacity = Math.max(3, Math.min(cache.slots.length + Math.floor(free / each), MOST_SOURCES))
      cache.want(this.blend, number, this.revision, capacity, frame.blocking)
    }
    return room >= 0
  }

  /** Whether it has taken in the environment's last change. */
  follows(environment: EnvironmentLight): boolean {
    return environment.map === this.map && environment.revision === this.mapRevision
  }

  /** Warps and blends what has been baked. Returns how many maps it drew. */
  update(frame: Frame): number {
    let drawn = 0
    for (let i = 0; i < 2; i++) {
      const maps = this.lobes[i]
      if (!maps || !frame.environment) continue
      if (
        maps.blended.update(
          this.programs.update,
          this.set,
          this.blend,
          maps.pictures(),
          frame.camera.id,
          frame.blocking,
        )
      )
        drawn++
    }
    return drawn
  }

  dispose(): void {
    this.albedos.dispose()
    for (const resource of [...this.lobes, ...this.tables]) resource?.dispose()
  }

  private diffuseBytesToCome(): number {
    const maps = this.lobes[0]
    return maps ? maps.bytesPerMap * (MOST_SOURCES - maps.cache.slots.length) : 0
  }

  private refreshBrdf(frame: Frame): void {
    for (let i = 0; i < this.textures.length; i++) {
      const entry = this.textures[i]
      this.values[entry.index] = frame.textures.get(entry.texture, false)
      this.albedosStale ||= entry.revision !== entry.texture.revision
      entry.revision = entry.texture.revision
    }
    if (this.albedosStale) this.integrateAlbedos()
  }

  private integrateAlbedos(): void {
    const { diffuse, glossy, coat } = this.brdf
    const { program } = this.family
    program.values = this.values
    ;[diffuse, glossy, coat].forEach((lobe, i) => {
      if (!lobe) return
      this.roughnesses[i] = lobe.roughness
      this.tints[i] = lobe.tint
      this.programs.device.setTarget(this.albedos, { x: 0, y: i, width: ALBEDO_WIDTH, height: 1 })
      program.albedo(new Sampling(i, lobe, ALBEDO_SAMPLES))
    })
    this.albedosStale = false
    this.revision++
  }

  private upload({ width, height, data }: BrdfTable): GpuTexture {
    const table = this.programs.device.texture({
      memory: 'radiance',
      format: 'rgba16f',
      filter: 'linear',
      width,
      height,
    })
    table.write(data)
    this.tables.push(table)
    return table
  }
}
