import { grown } from '../../src/base/grow.ts'
import type { Vec3 } from '../../src/base/vectors.ts'
import type { DirectionalLightFields, SpotLightFields } from '../../src/components/lights.ts'
import type { Table } from '../../src/components/store.ts'
import type { EnvironmentLight } from '../../src/frame/environment-light.ts'
import type { Context } from '../../src/runtime/system.ts'
import { createCommands } from './commands.ts'
import { BANDS, BINS, SECTORS } from './directions.ts'
import type { Emitter, Lights } from './messages.ts'
import { Readback } from './readback.ts'

/** Where an emitter's numbers are, among its `SIZE`. The first row of all holds the sky's scale and the bounce's factor. */
const AT = { COLOR: 0, RANGE: 3, POSITION: 4, DIRECTION: 7, CONE: 10, SHADOWED: 12, SIZE: 13 } as const
const DISC = AT.SIZE
/** A change of less than this share, these metres or these radians waits for a larger one. */
const TOLERANCE = 0.004
/** A light without a range bounces until it gives this many lux. */
const FAINTEST = 1 / 4096

/** Tells the solver of the sky and of every light, in view or not. */
export class LightFeed {
  private values = new Float64Array(2 * AT.SIZE)
  private length = 0
  private sent = new Float64Array(0)
  private readonly sky = new Float32Array(BINS * 3)
  private skyChanged = false
  private skyRevision = -1
  private skyRotation = 0
  private readonly readback: Readback

  constructor(private readonly context: Context) {
    this.readback = new Readback(context, SECTORS, BANDS)
  }

  /** Whether the sky is being read. */
  get waiting(): boolean {
    return this.readback.pending
  }

  /** Reads the lights, and says whether they differ from those last taken. */
  collect(environment: EnvironmentLight, bounce: number): boolean {
    const { tables, frame } = this.context
    this.readSky(environment)
    const { values } = this
    values.fill(0, 0, 2 * AT.SIZE)
    for (let c = 0; c < 3; c++) {
      values[c] = environment.scale[c]
      values[DISC + AT.COLOR + c] = environment.sunIrradiance[c]
      values[DISC + AT.DIRECTION + c] = -environment.sunDirection[c]
    }
    values[3] = bounce
    values[DISC + AT.SHADOWED] = 1
    this.length = 2 * AT.SIZE
    this.add(tables.DirectionalLight, false, false)
    this.add(tables.PointLight, true, false)
    this.add(tables.SpotLight, true, true)

    if (this.skyChanged || this.length !== this.sent.length) return true
    for (let i = 0; i < this.length; i++) {
      const scale = i % AT.SIZE <= AT.RANGE ? this.sent[i] : 1
      if (Math.abs(this.values[i] - this.sent[i]) > (frame.blocking ? 0 : TOLERANCE * scale)) return true
    }
    return false
  }

  take(): Lights {
    const sent = (this.sent = this.values.slice(0, this.length))
    this.skyChanged = false
    const vector = (at: number): Vec3 => [sent[at], sent[at + 1], sent[at + 2]]
    const [disc, ...emitters] = Array.from({ length: sent.length / AT.SIZE - 1 }, (_, i): Emitter => {
      const at = (i + 1) * AT.SIZE
      return {
        position: sent[at + AT.RANGE] > 0 ? vector(at + AT.POSITION) : null,
        direction: vector(at + AT.DIRECTION),
        color: vector(at + AT.COLOR),
        range: sent[at + AT.RANGE] || Infinity,
        cone: [sent[at + AT.CONE], sent[at + AT.CONE + 1]],
        shadowed: sent[at + AT.SHADOWED] > 0,
      }
    })
    const sky = this.sky.map((value, i) => value * sent[i % 3])
    return { emitters, sky, disc: Math.max(...disc.color) > 0 ? disc : null, bounce: sent[3] }
  }

  dispose(): void {
    this.readback.dispose()
  }

  private add<F extends DirectionalLightFields>(table: Table<F>, local: boolean, spot: boolean): void {
    const { tables, frame } = this.context
    const { matrices, valid } = frame.transforms
    const { color, intensity, range, innerAngle, outerAngle } = (table as unknown as Table<SpotLightFields>).store
    const values = (this.values = grown(this.values, this.length + table.entities.length * AT.SIZE))
    for (let i = 0; i < table.entities.length; i++) {
      const e = table.entities[i]
      if (!valid[e] || !(intensity[e] > 0) || table.fault(e)) continue
      const peak = intensity[e] * Math.max(color[e][0], color[e][1], color[e][2])
      if (peak === 0) continue
      const at = this.length
      this.length += AT.SIZE
      const length = Math.sqrt(matrices[12 * e + 2] ** 2 + matrices[12 * e + 6] ** 2 + matrices[12 * e + 10] ** 2)
      for (let c = 0; c < 3; c++) {
        values[at + AT.COLOR + c] = color[e][c] * intensity[e]
        values[at + AT.POSITION + c] = local ? matrices[12 * e + 4 * c + 3] : 0
        values[at + AT.DIRECTION + c] = local && !spot ? 0 : -matrices[12 * e + 4 * c + 2] / length
      }
      values[at + AT.RANGE] = !local ? 0 : range[e] < Infinity ? range[e] : Math.sqrt(peak / FAINTEST)
      const slope = spot ? 1 / Math.max(Math.cos(innerAngle[e]) - Math.cos(outerAngle[e]), 1e-4) : 0
      values[at + AT.CONE] = slope
      values[at + AT.CONE + 1] = spot ? -Math.cos(outerAngle[e]) * slope : 1
      values[at + AT.SHADOWED] = tables.Shadow.has(e) ? 1 : 0
    }
  }

  private readSky({ source, revision, rotation }: EnvironmentLight): void {
    const { readback, context } = this
    const stale = revision !== this.skyRevision || rotation !== this.skyRotation
    if (stale && (context.frame.blocking || !(readback.pending || this.skyChanged))) {
      this.skyRevision = revision
      this.skyRotation = rotation
      context.device.setTarget(readback.target)
      context.shared(createCommands).skyBins({ source, rotation, level: Math.max(Math.log2(source.width / 8), 0) })
      readback.begin()
    }
    if (!readback.poll()) return
    const { bytes } = readback
    for (let i = 0; i < BINS * 3; i++) {
      const bin = Math.floor(i / 3)
      this.sky[i] = (bytes[bin * 4 + (i % 3)] / 255) * 2 ** ((bytes[bin * 4 + 3] - 160) / 4)
    }
    this.skyChanged = true
  }
}
