import looks from '../../../shaders/effects/looks.glsl'
import vertex from '../../../shaders/effects/particle-vertex.glsl'
import fragment from '../../../shaders/effects/quad.glsl'
import { grown } from '../../../src/base/grow.ts'
import type { GpuTexture } from '../../../src/gpu/texture.ts'
import { ITEM } from '../items.ts'
import type { Feature, Shared } from '../shared.ts'
import type { Image } from '../sheets.ts'
import { EffectSource } from '../source.ts'
import { imageTraits } from '../style.ts'
import { BirthTable } from './birth-table.ts'
import { scramble } from './birth.ts'
import { boundsOf } from './bounds.ts'
import type { Emitter } from './emitter.ts'
import { NOISE_SIDE, noiseBytes } from './noise.ts'
import { NEARBY, PAGE_PARTICLES } from './pages.ts'
import { EMITTER_TEXELS, EmitterWriter } from './record.ts'
import { Simulation } from './simulation.ts'

/** What is kept of each item: its emitter's index and record, and the span of its pages. */
const CLOUD = { EMITTER: 0, RECORD: 1, FIRST: 2, END: 3, LENGTH: 4 } as const

const DEFINES = { EMITTER_TEXELS, PAGE_SHIFT: Math.log2(PAGE_PARTICLES), NOISE_SIDE, LOOKS: true }

/** Draws a world's particles. An item is a cloud: an emitter's particles from one place. An entry of the list is a page. */
export default class ParticleSource extends EffectSource implements Feature {
  private readonly simulation: Simulation
  private readonly births: BirthTable
  private readonly writer = new EmitterWriter(this.context)
  private readonly corners = new Float64Array(6)
  /** By emitter. */
  private readonly images: (Image | null)[] = []
  private clouds = new Uint32Array(0)
  private cloudCount = 0

  constructor(shared: Shared) {
    super(shared, { vertex, fragment, defines: DEFINES, textured: true, entryTexels: 2, entryQuads: PAGE_PARTICLES })
    const { device, world } = this.context
    this.simulation = Simulation.of(world)
    this.births = new BirthTable(device)
    const shape = { width: NOISE_SIDE, height: NOISE_SIDE, levels: 'all', wrapU: 'repeat', wrapV: 'repeat' } as const
    const noise = device.texture({ memory: 'textures', format: 'rgba8', filter: 'linear', ...shape })
    noise.write(noiseBytes())
    noise.generateMipmaps()
    this.pass.chunk = {
      source: looks,
      hooks: { incident: 'scatterLight', falloff: 'spreadLight' },
      uniforms: { births: () => this.births.texture as GpuTexture },
      samplers: { noise: () => noise },
    }
  }

  advance(): void {
    const { simulation } = this
    const { store } = this.context.tables.Particles
    simulation.advance(this.context)
    for (let index = 0; index < simulation.count; index++) {
      const texture = store.texture[simulation.running[index].entity]
      this.images[index] = texture && this.shared.sheets.request(texture)
    }
  }

  write(): void {
    const { simulation, items } = this
    const { store } = this.context.tables.Particles
    let clouds = 0
    for (let index = 0; index < simulation.count; index++) {
      const emitter = simulation.running[index]
      for (let page = 0; page < emitter.pageCount; page = endOfCloud(emitter, page)) clouds++
    }
    // One item more keeps an emitter that waits for its first burst in mind, so that its program is linked by then.
    items.reset(simulation.count > 0 ? clouds + 1 : 0)
    this.clouds = grown(this.clouds, CLOUD.LENGTH * clouds)
    this.recordTexels = this.cloudCount = 0
    for (let index = 0; index < simulation.count; index++) {
      const emitter = simulation.running[index]
      const e = emitter.entity
      const traits = ITEM.IN_WORLD | imageTraits(store, e)
      items.kinds |= traits
      if (emitter.pageCount === 0 || !store.visible[e]) continue
      const record = this.recordTexels
      this.recordTexels += this.writer.texelsOf(e)
      this.writer.write(emitter, this.images[index], this.records.reserve(this.recordTexels), 4 * record)
      this.addClouds(index, record, traits)
    }
    if (simulation.count > 0) this.births.update(simulation.pages)
    else this.births.dispose()
  }

  protected entriesOf(item: number): number {
    return this.clouds[CLOUD.LENGTH * item + CLOUD.END] - this.clouds[CLOUD.LENGTH * item + CLOUD.FIRST]
  }

  /** An entry is the page's origin and its clock; then its slot, its emitter's record, its count and its first random number. */
  protected fill(item: number, list: Float32Array, at: number): void {
    const { clouds } = this
    const { centres } = this.items
    const cloud = CLOUD.LENGTH * item
    const { pages, time, seed, local } = this.simulation.running[clouds[cloud + CLOUD.EMITTER]]
    const { origin } = this.context.frame.camera.center
    const firstRandom = scramble(seed)
    for (let p = clouds[cloud + CLOUD.FIRST]; p < clouds[cloud + CLOUD.END]; p++, at += 8) {
      const page = pages[p]
      for (let i = 0; i < 3; i++) list[at + i] = (local ? centres[3 * item + i] : page.origin[i]) - origin[i]
      list[at + 3] = time - page.bornAt
      list[at + 4] = page.slot
      list[at + 5] = clouds[cloud + CLOUD.RECORD]
      list[at + 6] = page.count
      list[at + 7] = (firstRandom + page.firstSerial) & 0xffffff
    }
  }

  private addClouds(index: number, record: number, traits: number): void {
    const { items, clouds, corners } = this
    const { flight } = this.writer
    const emitter = this.simulation.running[index]
    for (let first = 0, end; first < emitter.pageCount; first = end) {
      const item = this.cloudCount++
      end = endOfCloud(emitter, first)
      clouds[CLOUD.LENGTH * item + CLOUD.EMITTER] = index
      clouds[CLOUD.LENGTH * item + CLOUD.RECORD] = record
      clouds[CLOUD.LENGTH * item + CLOUD.FIRST] = first
      clouds[CLOUD.LENGTH * item + CLOUD.END] = end
      items.show(item, this.context.tables.Particles, emitter.entity, traits)
      items.sheets[item] = this.images[index]?.sheet ?? -1
      boundsOf(emitter, first, end, flight, corners)
      items.enclose(item, corners)
      const { origin } = emitter.pages[end - 1]
      for (let i = 0; i < 3; i++) items.centres[3 * item + i] = origin[i] + flight.worldFromBirth[4 * i + 3]
    }
  }
}

/** The end of the run of pages, from `first`, of which each starts near the one before. */
function endOfCloud({ pages, pageCount }: Emitter, first: number): number {
  for (let page = first + 1; page < pageCount; page++) {
    for (let i = 0; i < 3; i++) if (Math.abs(pages[page].origin[i] - pages[page - 1].origin[i]) > NEARBY) return page
  }
  return pageCount
}
