import shade from '../../shaders/shading/shade.glsl'
import { grown } from '../../src/base/grow.ts'
import type { Draw } from '../../src/draw/draw.ts'
import { MeshPass } from '../../src/draw/mesh-pass.ts'
import type { TranslucentSource } from '../../src/draw/translucent-list.ts'
import type { Frame } from '../../src/frame/frame.ts'
import { ChunkList } from '../../src/gpu/chunk.ts'
import { BLEND, DEPTH_TEST, type DrawState, type ShaderChunk } from '../../src/gpu/command.ts'
import { bendOf } from '../../src/material/layers/transmission.ts'
import { MATERIAL } from '../../src/material/material-features.ts'
import type { MaterialRecord } from '../../src/material/material-record.ts'
import type { Context } from '../../src/runtime/system.ts'
import { INSTANCE } from '../../src/scene/instances.ts'
import { Behind } from './behind.ts'
import { Peeling } from './peeling.ts'
import { Spheres } from './spheres.ts'
import { findVessels } from './vessels.ts'

/** Glass that scatters less than this angle is as good as smooth. */
const SMOOTH = 0.01

/** The meshes that show what is behind them, as one source of the translucent list. */
export class GlassMeshes implements TranslucentSource {
  private readonly frame: Frame
  private readonly pass: MeshPass
  private readonly behind: Behind
  private readonly peeling = new Peeling()
  private readonly spheres = new Spheres()
  private readonly chunks = new ChunkList()
  /** How many meshes the camera sees. The list holds a double-sided one twice. */
  private count = 0
  private outermost = new Uint32Array(0)
  private nesting = new Uint32Array(0)

  constructor(context: Context) {
    this.frame = context.frame
    this.behind = new Behind(context.device)
    const depth = {
      enable: true,
      func: (_: unknown, { batch }: Draw) => (batch.material.depthTest ? DEPTH_TEST.func : 'always'),
      mask: (_: unknown, { batch }: Draw) => writesDepth(batch.material),
    } as unknown as DrawState['depth']
    this.pass = new MeshPass(context, { fragment: shade, shaded: true, state: { depth, blend: BLEND.premultiplied } })
  }

  /** Adds those that culling found to the translucent list, whose sort keeps the order of equals. */
  submit(): void {
    const { refracting, translucent, instances } = this.frame
    const { unsorted, unsortedCount: count } = refracting
    const outermost = (this.outermost = grown(this.outermost, count))
    const nesting = (this.nesting = grown(this.nesting, count))
    for (let depth = findVessels(unsorted, count, instances.boxes, outermost, nesting); depth >= 0; depth--) {
      for (let i = 0; i < count; i++) {
        if (nesting[i] !== depth) continue
        const slot = unsorted[i]
        if (depth === 0) translucent.addMesh(this, slot, instances)
        else translucent.add(this, slot, instances.boxes, 6 * outermost[i], instances.batches[slot]?.material.order)
      }
    }
  }

  prepare(): void {
    this.pass.prepare(INSTANCE.REFRACTS, this.chunk())
  }

  arrange(slots: Uint32Array, breaks: Uint8Array, count: number): void {
    const { peeling } = this
    const { refracting, instances, camera } = this.frame
    this.count = count
    const radii = this.spheres.radiiOf(slots, count, instances)
    peeling.arrange(slots, breaks, count, instances.boxes, radii, camera.center, camera.viewCount > 1)
    refracting.arrange(peeling.slots, peeling.breaks, count)
  }

  draw(first: number, count: number): void {
    const { frame, behind } = this
    const { refracting: list } = frame
    const { captures, captureCount } = this.peeling
    if (first === 0) behind.beginView(frame)
    for (let i = 0; i < captureCount; i++) {
      const end = i + 1 < captureCount ? captures[i + 1] : this.count
      const from = Math.max(captures[i], first)
      const to = Math.min(end, first + count)
      if (from >= to) continue
      if (from === captures[i])
        this.beginLayer(list.drawAt(from), list.drawAt(to), this.widestSpread(list.drawAt(from), list.drawAt(end)))
      else this.drawRange(list.drawAt(from), list.drawAt(to), -1)
    }
  }

  /** Captures the view and draws from it. Hollow glass takes a second capture, so that its near wall shows its far one. */
  private beginLayer(start: number, stop: number, spread: number): void {
    const { frame, behind } = this
    const { draws } = frame.refracting
    behind.capture(frame, spread)
    let hollow = false
    for (let i = start; i < stop; i++) {
      if (!isHollow(draws[i])) continue
      this.drawRange(i, i + 1, 1)
      hollow = true
    }
    if (!hollow) return this.drawRange(start, stop, -1)
    behind.capture(frame, spread)
    for (let i = start; i < stop; i++) this.drawRange(i, i + 1, isHollow(draws[i]) ? 0 : -1)
  }

  private drawRange(start: number, stop: number, skippedSide: number): void {
    const { refracting: list, viewBlock } = this.frame
    this.behind.skippedSide = skippedSide
    this.behind.wallGap = skippedSide === 0 ? this.wallGapOf(list.draws[start]) : 1e9
    this.pass.draw(list, viewBlock, this.chunk(), null, start, stop)
  }

  /** The least width of a draw's first mesh. */
  private wallGapOf({ firstInstance }: Draw): number {
    const { boxes } = this.frame.instances
    const at = 6 * this.frame.refracting.slots[firstInstance]
    return 2 * Math.min(boxes[at + 3], boxes[at + 4], boxes[at + 5])
  }

  private chunk(): ShaderChunk {
    const { chunks } = this
    chunks.clear()
    chunks.inject(this.behind.chunk)
    chunks.inject(this.frame.lighting.blended)
    return chunks.chunk
  }

  private widestSpread(start: number, stop: number): number {
    const { draws } = this.frame.refracting
    let widest = 0
    for (let i = start; i < stop; i++) widest = Math.max(widest, spreadOf(draws[i].batch.material))
    return widest
  }
}

function spreadOf({ material }: MaterialRecord): number {
  return material.kind === 'standard' && material.transmission > 0 ? material.roughness ** 2 * bendOf(material.ior) : 0
}

/** Thin glass with two walls, which blur or tint. Those that only dim are right by blending. */
function isHollow({ batch: { sidesInTurn, material: record } }: Draw): boolean {
  const { material } = record
  if (!sidesInTurn || material.kind !== 'standard' || material.transmission === 0 || material.thickness > 0)
    return false
  const { baseColor: color, baseColorTexture } = material
  return spreadOf(record) > SMOOTH || baseColorTexture !== null || color[0] !== color[1] || color[1] !== color[2]
}

/** Glass that bends or blurs replaces its pixels instead of blending, so its nearest surface must be the one that stays. */
function writesDepth(record: MaterialRecord): boolean {
  const { material } = record
  if (material.depthWrite !== 'auto' || material.kind !== 'standard') return record.depthWrite
  const replaces = material.thickness > 0 || spreadOf(record) > SMOOTH || material.shader?.readsBehind === true
  return replaces && record.depthTest && (record.features & MATERIAL.ALPHA_BLEND) === 0
}
