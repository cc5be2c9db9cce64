import looks from '../../../shaders/effects/looks.glsl'
import vertex from '../../../shaders/effects/particle-vertex.glsl'
import fragment from '../../../shaders/effects/quad.glsl'
import { grown } from '../../../src/base/grow.ts'
import type { GpuTexture } from '../../../src/gpu/texture.ts'
import { ITEM } from '../items.ts'
import { colorAt, colorCount, writeColor } from '../records.ts'
import type { Feature, Shared } from '../shared.ts'
import { writeRegion, type Image } from '../sheets.ts'
import { EffectSource } from '../source.ts'
import { imageStyle, LOOK, topLevel } from '../style.ts'
import { BirthTable } from './birth-table.ts'
import { scramble } from './birth.ts'
import { boundsOf, Flight } from './bounds.ts'
import type { Emitter } from './emitter.ts'
import { NOISE_SIDE, noiseBytes } from './noise.ts'
import { PAGE_PARTICLES } from './pages.ts'
import { Simulation } from './simulation.ts'

/** The floats of an emitter's record, which starts with the three rows of its matrix. Its colours and then its sizes follow. */
const RECORD = {
  DRAG: 3,
  STRETCH: 7,
  TURBULENCE: 11,
  GRAVITY: 12,
  VARIATION: 15,
  FRAMES: 16,
  SPIN: 18,
  COLOR_COUNT: 19,
  STYLE: 20,
  SOFTNESS: 21,
  SHEET: 22,
  TOP_LEVEL: 23,
  REGION: 24,
  SIZE_COUNT: 28,
  FLOATS: 32,
} as const

const LOOKS = { dot: LOOK.DOT, puff: LOOK.PUFF, flame: LOOK.FLAME }
const DEFINES = { EMITTER_TEXELS: RECORD.FLOATS / 4, PAGE_SHIFT: Math.log2(PAGE_PARTICLES), NOISE_SIDE, LOOKS: true }

/** Draws a world's particles. An item is an emitter, and an entry of the list is one of its pages. */
export default class ParticleSource extends EffectSource implements Feature {
  private readonly simulation: Simulation
  private readonly births: BirthTable
  private readonly flight = new Flight()
  private readonly corners = new Float64Array(6)
  /** By item: its image, and the texel at which its record starts. */
  private readonly images: (Image | null)[] = []
  private firstTexels = new Uint32Array(0)
  /** Of the emitter in hand. */
  private scale = 1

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
    for (let item = 0; item < simulation.count; item++) {
      const texture = store.texture[simulation.running[item].entity]
      this.images[item] = texture && this.shared.sheets.request(texture)
    }
  }

  write(): void {
    const { simulation, items } = this
    const { store } = this.context.tables.Particles
    items.reset(simulation.count)
    this.firstTexels = grown(this.firstTexels, simulation.count)
    this.recordTexels = 0
    for (let item = 0; item < simulation.count; item++) {
      const emitter = simulation.running[item]
      const e = emitter.entity
      const traits = ITEM.IN_WORLD | (store.lit[e] ? ITEM.LIT : 0) | (store.softness[e] > 0 ? ITEM.SOFT : 0)
      // An emitter that waits for its first burst has its program linked all the same.
      items.kinds |= traits
      if (emitter.pageCount === 0 || !store.visible[e]) continue
      const at = 4 * (this.firstTexels[item] = this.recordTexels)
      const sizes = store.size[e]
      this.recordTexels +=
        RECORD.FLOATS / 4 + colorCount(store.color[e]) + (typeof sizes === 'number' ? 1 : sizes.length)
      const data = this.records.reserve(this.recordTexels)
      this.writeMotion(emitter, data, at)
      this.writeCurves(e, data, at)
      this.writeLook(item, e, data, at)
      items.show(item, this.context.tables.Particles, e, traits)
      boundsOf(emitter, this.flight, this.corners)
      items.enclose(item, this.corners)
      items.centres.set(emitter.source, 3 * item)
    }
    if (simulation.count > 0) this.births.update(simulation.pages)
    else this.births.dispose()
  }

  protected entriesOf(item: number): number {
    return this.simulation.running[item].pageCount
  }

  /** An entry is the page's origin and its clock; then its slot, its emitter's record, its count and its first random number. */
  protected fill(item: number, list: Float32Array, at: number): void {
    const { pages, pageCount, time, seed, local, source } = this.simulation.running[item]
    const { origin } = this.context.frame.camera.center
    const firstRandom = scramble(seed)
    for (let p = 0; p < pageCount; p++, at += 8) {
      const page = pages[p]
      for (let i = 0; i < 3; i++) list[at + i] = (local ? source[i] : page.origin[i]) - origin[i]
      list[at + 3] = time - page.bornAt
      list[at + 4] = page.slot
      list[at + 5] = this.firstTexels[item]
      list[at + 6] = page.count
      list[at + 7] = (firstRandom + page.firstSerial) & 0xffffff
    }
  }

  private writeMotion({ entity: e, local }: Emitter, data: Float32Array, at: number): void {
    const { flight } = this
    const { store } = this.context.tables.Particles
    const { matrices } = this.context.frame.transforms
    let squares = 0
    for (let i = 0; i < 12; i++) {
      data[at + i] = flight.worldFromBirth[i] = local ? matrices[12 * e + i] : i % 5 === 0 ? 1 : 0
      if (i % 4 < 3) squares += matrices[12 * e + i] * matrices[12 * e + i]
    }
    this.scale = Math.sqrt(squares / 3)
    for (let i = 0; i < 3; i++) data[at + RECORD.GRAVITY + i] = flight.gravity[i] = store.gravity[e][i] * this.scale
    data[at + RECORD.DRAG] = flight.drag = store.drag[e]
    data[at + RECORD.STRETCH] = flight.stretch = store.stretch[e]
    data[at + RECORD.TURBULENCE] = flight.margin = store.turbulence[e] * this.scale
    data[at + RECORD.SPIN] = store.spin[e]
  }

  private writeCurves(e: number, data: Float32Array, at: number): void {
    const { store } = this.context.tables.Particles
    const colors = colorCount(store.color[e])
    const sizes = store.size[e]
    const sizeCount = typeof sizes === 'number' ? 1 : sizes.length
    data[at + RECORD.COLOR_COUNT] = colors
    data[at + RECORD.SIZE_COUNT] = sizeCount
    data[at + RECORD.VARIATION] = store.sizeVariation[e]
    for (let key = 0; key < colors; key++) writeColor(colorAt(store.color[e], key), data, at + RECORD.FLOATS + 4 * key)
    let largest = 0
    for (let key = 0; key < sizeCount; key++) {
      const size = (typeof sizes === 'number' ? sizes : sizes[key]) * this.scale
      data[at + RECORD.FLOATS + 4 * (colors + key)] = size
      largest = Math.max(largest, size)
    }
    this.flight.margin += largest * Math.SQRT1_2
  }

  private writeLook(item: number, e: number, data: Float32Array, at: number): void {
    const { store } = this.context.tables.Particles
    const image = this.images[item]
    const texture = store.texture[e]
    data[at + RECORD.STYLE] = imageStyle(store, e, LOOKS[store.look[e]])
    data[at + RECORD.SOFTNESS] = store.onTop[e] ? 0 : store.softness[e] * this.scale
    data.set(store.frames[e], at + RECORD.FRAMES)
    if (!image || !texture) return
    this.items.sheets[item] = data[at + RECORD.SHEET] = image.sheet
    data[at + RECORD.TOP_LEVEL] = topLevel(image, texture, store.frames[e])
    writeRegion(image, texture, data, at + RECORD.REGION)
  }
}
