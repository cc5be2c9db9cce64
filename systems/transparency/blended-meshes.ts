import shade from '../../shaders/shading/shade.glsl'
import { MeshPass } from '../../src/draw/mesh-pass.ts'
import type { BoxSink, TranslucentSource } from '../../src/draw/translucent-list.ts'
import type { Frame } from '../../src/frame/frame.ts'
import { BLEND } from '../../src/gpu/command.ts'
import type { Context } from '../../src/runtime/system.ts'
import { INSTANCE } from '../../src/scene/instances.ts'

/** The blended meshes, as one source of the translucent list. */
export class BlendedMeshes implements TranslucentSource {
  private readonly pass: MeshPass
  private readonly frame: Frame

  constructor(context: Context) {
    const state = { blend: BLEND.premultiplied }
    this.pass = new MeshPass(context, { fragment: shade, shaded: true, state })
    this.frame = context.frame
  }

  /** Adds those that culling found to the translucent list. */
  submit(): void {
    const { blended, translucent, instances } = this.frame
    const { unsorted, unsortedCount } = blended
    for (let i = 0; i < unsortedCount; i++) translucent.addMesh(this, unsorted[i], instances)
  }

  prepare(): void {
    this.pass.prepare(INSTANCE.BLENDED, this.frame.lighting.blended, this.frame.radiance)
  }

  enclose(sink: BoxSink): void {
    const { blended, instances } = this.frame
    for (let i = 0; i < blended.unsortedCount; i++) sink.add(instances.boxes, 6 * blended.unsorted[i])
  }

  arrange(slots: Uint32Array, breaks: Uint8Array, count: number): void {
    this.frame.blended.arrange(slots, breaks, count)
  }

  draw(first: number, count: number): void {
    const { blended, viewBlock, lighting, radiance } = this.frame
    this.pass.draw(blended, viewBlock, lighting.blended, radiance, blended.drawAt(first), blended.drawAt(first + count))
  }
}
