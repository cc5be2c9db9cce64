import type { Frame } from '../../src/frame/frame.ts'
import type { InstanceColumn } from '../../src/scene/instance-column.ts'
import type { Instances } from '../../src/scene/instances.ts'

/** Each mesh's layers, for its vertex shader: 11 bits to a channel, as a decal's record has them. */
export class MeshLayers {
  column: InstanceColumn | null = null

  private seenAt = 0

  constructor(private readonly instances: Instances) {}

  update({ changes, number }: Frame): void {
    const { instances } = this
    const afresh = !this.column || !changes.isCompleteSince(this.seenAt)
    const column = (this.column ??= instances.addColumn(1))
    const { data } = column
    for (let i = 0; i < (afresh ? instances.count : changes.count); i++) {
      const slot = afresh ? i : changes.slots[i]
      for (let channel = 0; channel < 3; channel++) {
        const bits = (instances.layers[slot] >>> (11 * channel)) & 0x7ff
        if (data[4 * slot + channel] === bits) continue
        data[4 * slot + channel] = bits
        column.touch(slot)
      }
    }
    column.upload(instances.count)
    this.seenAt = number
  }

  /** Frees the column. It can be used again. */
  dispose(): void {
    if (this.column) this.instances.removeColumn(this.column)
    this.column = null
  }
}
