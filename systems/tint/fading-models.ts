import shade from '../../shaders/shading/shade.glsl'
import depth from '../../shaders/tint/depth.glsl'
import { grown } from '../../src/base/grow.ts'
import { radixSort } from '../../src/base/radix-sort.ts'
import { MeshPass } from '../../src/draw/mesh-pass.ts'
import type { BoxSink, TranslucentSource } from '../../src/draw/translucent-list.ts'
import type { Frame } from '../../src/frame/frame.ts'
import { BLEND, DEPTH_TEST } from '../../src/gpu/command.ts'
import type { Context } from '../../src/runtime/system.ts'
import type { Batch } from '../../src/scene/batches.ts'
import { emptyBox, enclose } from '../../src/scene/bounds.ts'
import { INSTANCE } from '../../src/scene/instances.ts'
import type { TintResolver } from './resolver.ts'

/** Models that share their draws are compared with each other, so their number is bounded. */
const LARGEST_WAVE = 64

/**
 * Opaque models that a Tint fades. Each is one item of the translucent list, drawn in two steps: its depth, then its
 * colour where that depth is. Models that follow each other and do not overlap on screen share the draws of both steps.
 */
export class FadingModels implements TranslucentSource {
  private readonly frame: Frame
  private readonly depthPass: MeshPass
  private readonly colorPass: MeshPass
  private readonly box = new Float64Array(6)
  /** The entries of `frame.fading.unsorted`, sorted by model; and by entry or slot, the key being sorted by. */
  private entries = new Uint32Array(0)
  private keys = new Uint32Array(0)
  /** By model: its first entry; and the unit vector towards it, with the angle that it spans from there. */
  private firsts = new Uint32Array(0)
  private cones = new Float64Array(0)
  /** The slots in the order of drawing, and where each wave begins. */
  private slots = new Uint32Array(0)
  private breaks = new Uint8Array(0)
  /** By item in that order: the place in `slots` at which its wave begins, if it is the first of it; or else −1. */
  private waves = new Int32Array(0)
  private wave = new Uint32Array(0)

  constructor(
    context: Context,
    private readonly resolver: TintResolver,
  ) {
    this.frame = context.frame
    // A model that is on screen must not blink as it starts to fade.
    const common = { waits: true, defines: { INVARIANT: true }, prepares: (batch: Batch) => batch.tinted }
    const colorMask: [boolean, boolean, boolean, boolean] = [false, false, false, false]
    this.depthPass = new MeshPass(context, { ...common, fragment: depth, shaded: false, state: { colorMask } })
    const state = {
      depth: { ...DEPTH_TEST, mask: false },
      polygonOffset: { enable: false },
      blend: BLEND.premultiplied,
    }
    this.colorPass = new MeshPass(context, { ...common, fragment: shade, shaded: true, state })
  }

  prepare(): void {
    this.depthPass.prepare(INSTANCE.OPAQUE)
    this.colorPass.prepare(INSTANCE.OPAQUE, this.frame.lighting.blended, this.frame.radiance)
  }

  /** Adds the models that culling found to the translucent list. */
  submit(): void {
    const { fading, instances, translucent } = this.frame
    const { unsorted, unsortedCount: count } = fading
    this.reserve(count + 1)
    const { entries, keys, firsts, box } = this
    for (let i = 0; i < count; i++) keys[(entries[i] = i)] = this.resolver.fadeRoots[instances.entities[unsorted[i]]]
    radixSort(entries, count, keys)
    for (let first = 0, end = 0, model = 0; first < count; first = end, model++) {
      emptyBox(box)
      do enclose(box, instances.boxes, 6 * unsorted[entries[end]])
      while (++end < count && keys[entries[end]] === keys[entries[first]])
      firsts[model] = first
      firsts[model + 1] = end
      this.writeCone(model)
      translucent.add(this, model, box, 0)
      translucent.addReceiver(box, 0)
    }
  }

  enclose(sink: BoxSink): void {
    const { fading, instances } = this.frame
    for (let i = 0; i < fading.unsortedCount; i++) sink.add(instances.boxes, 6 * fading.unsorted[i])
  }

  arrange(models: Uint32Array, runBreaks: Uint8Array, count: number): void {
    const { fading, instances } = this.frame
    const { entries, firsts, keys, wave, slots, breaks, waves } = this
    let placed = 0
    for (let first = 0, end = 1; first < count; first = end++) {
      while (end < count && end - first < LARGEST_WAVE && !runBreaks[end] && !this.overlaps(models, first, end)) end++
      let size = 0
      for (let i = first; i < end; i++) {
        waves[i] = i === first ? placed : -1
        for (let at = firsts[models[i]]; at < firsts[models[i] + 1]; at++)
          keys[(wave[size++] = entries[at])] = (instances.batches[fading.unsorted[entries[at]]] as Batch).index
      }
      radixSort(wave, size, keys)
      for (let i = 0; i < size; i++) {
        breaks[placed] = i === 0 ? 1 : 0
        slots[placed++] = fading.unsorted[wave[i]]
      }
    }
    waves[count] = placed
    fading.arrange(slots, breaks, placed)
  }

  draw(first: number, count: number): void {
    const { fading, viewBlock, lighting, radiance } = this.frame
    const { waves } = this
    for (let item = first, next = first + 1; item < first + count; item = next++) {
      while (waves[next] < 0) next++
      const start = fading.drawAt(waves[item])
      const stop = fading.drawAt(waves[next])
      this.depthPass.draw(fading, viewBlock, undefined, null, start, stop)
      this.colorPass.draw(fading, viewBlock, lighting.blended, radiance, start, stop)
    }
  }

  /** A camera whose views differ, or whose rays are parallel, takes every model to overlap every other. */
  private writeCone(model: number): void {
    const { box, cones } = this
    const { center, orthographic, viewCount } = this.frame.camera
    let squared = 0
    for (let i = 0; i < 3; i++) squared += (box[i] - center.origin[i]) ** 2
    const distance = Math.sqrt(squared)
    const radius = Math.sqrt(box[3] ** 2 + box[4] ** 2 + box[5] ** 2)
    for (let i = 0; i < 3; i++) cones[4 * model + i] = (box[i] - center.origin[i]) / (distance || 1)
    cones[4 * model + 3] = orthographic || viewCount > 1 || radius >= distance ? Math.PI : Math.asin(radius / distance)
  }

  /** Whether the model at `last` may overlap any of those from `first` up to it. */
  private overlaps(models: Uint32Array, first: number, last: number): boolean {
    const { cones } = this
    const b = 4 * models[last]
    for (let i = first; i < last; i++) {
      const a = 4 * models[i]
      const cosine = cones[a] * cones[b] + cones[a + 1] * cones[b + 1] + cones[a + 2] * cones[b + 2]
      if (cosine >= Math.cos(Math.min(cones[a + 3] + cones[b + 3], Math.PI))) return true
    }
    return false
  }

  private reserve(count: number): void {
    if (count <= this.entries.length) return
    const { length } = (this.entries = grown(this.entries, count))
    this.keys = new Uint32Array(length)
    this.firsts = new Uint32Array(length)
    this.cones = new Float64Array(4 * length)
    this.slots = new Uint32Array(length)
    this.breaks = new Uint8Array(length)
    this.waves = new Int32Array(length)
    this.wave = new Uint32Array(length)
  }
}
