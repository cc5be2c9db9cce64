// Per-instance colour, emission and opacity. The values are one more column of the instance table, so they split no draw.

import fragment from '../../shaders/tint/fragment.glsl'
import vertexSource from '../../shaders/tint/vertex.glsl'
import type { Tints } from '../../src/frame/contracts.ts'
import type { Frame } from '../../src/frame/frame.ts'
import type { ShaderChunk } from '../../src/gpu/chunk.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { Context, System } from '../../src/runtime/system.ts'
import type { InstanceColumn } from '../../src/scene/instance-column.ts'
import { FadingModels } from './fading-models.ts'
import { TINT_FLOATS, TintResolver } from './resolver.ts'

class WorldTints extends TintResolver implements Tints {
  /** Null while no entity has a Tint. */
  column: InstanceColumn | null = null
  readonly chunk: ShaderChunk = {
    source: fragment,
    vertexSource,
    hooks: { instance: 'readTint', layers: 'beginTint', surface: 'tintSurface', transmit: 'fadeLight' },
    uniforms: { tintTable: () => this.column?.texture as GpuTexture },
  }
}

const createTints = ({ tables, frame, problems }: Context): WorldTints =>
  new WorldTints(tables.Tint, frame.transforms, problems)
const createFading = (context: Context): FadingModels => new FadingModels(context, context.shared(createTints))

/** Works out each entity's tint, and has batching look again at the meshes that start, stop or go on fading. */
export const resolveTints: System = {
  name: 'batching',
  stage: 'frame',
  reads: ['world', 'transforms'],
  writes: ['tints', 'instances'],
  setup(context) {
    const tints = context.shared(createTints)
    return (frame) => {
      const { instances } = frame
      tints.update()
      for (let i = 0; i < tints.changedCount; i++) {
        const entity = tints.changed[i]
        const slot = instances.slotOf(entity)
        if (slot < 0) continue
        // Its shadow changes with its opacity, and with its data if its own GLSL moves it.
        const was = tints.column ? tints.column.data[TINT_FLOATS * slot + 3] : 1
        if (was < 1 || tints.opacities[entity] < 1 || instances.batches[slot]?.material.custom)
          instances.revisited.toggle(slot, true)
      }
      // The frame in which the last Tint goes still tells of the entities that lost one.
      const used = context.tables.Tint.entities.length > 0 || tints.changedCount > 0
      frame.tints = used ? tints : null
    }
  },
}

/** Copies the tints of the meshes that changed to the GPU. */
export const uploadTints: System = {
  name: 'batching',
  stage: 'frame',
  reads: ['tints', 'changes', 'batches'],
  writes: ['instances'],
  setup(context) {
    const tints = context.shared(createTints)

    function write({ instances, batches }: Frame, column: InstanceColumn, slot: number): void {
      const from = TINT_FLOATS * instances.entities[slot]
      let changed = false
      for (let i = 0; i < TINT_FLOATS; i++) {
        changed ||= column.data[TINT_FLOATS * slot + i] !== tints.values[from + i]
        column.data[TINT_FLOATS * slot + i] = tints.values[from + i]
      }
      if (changed) column.touch(slot)
      const batch = instances.batches[slot]
      if (!batch || batch.tinted || !tints.reaches(instances.entities[slot])) return
      batch.tinted = true
      batches.revision++
    }

    return (frame) => {
      const { instances, changes } = frame
      if (!frame.tints) {
        if (tints.column) instances.removeColumn(tints.column)
        tints.column = null
        return
      }
      const fresh = !tints.column
      const column = (tints.column ??= instances.addColumn(TINT_FLOATS / 4))
      for (let i = 0, count = fresh ? instances.count : changes.count; i < count; i++) {
        const slot = fresh ? i : changes.slots[i]
        // A mesh that has only moved has the tint that it had.
        if (fresh || changes.oldFlags[i] === 0 || !instances.batches[slot]?.tinted) write(frame, column, slot)
      }
      for (let i = 0; i < tints.changedCount; i++) {
        const slot = instances.slotOf(tints.changed[i])
        if (slot >= 0) write(frame, column, slot)
      }
      column.upload(instances.count)
    }
  },
}

/** Adds the fading models in view to the translucent list. */
export const listFading: System = {
  name: 'culling',
  stage: 'camera',
  reads: ['fading', 'instances'],
  writes: ['translucent'],
  active: ({ frame }) => frame.fading.unsortedCount > 0,
  setup(context) {
    const models = context.shared(createFading)
    return () => models.submit()
  },
}

/** Begins to link what each tinted mesh would need to fade. */
export const prepareFading: System = {
  name: 'lights',
  stage: 'camera',
  reads: ['tints', 'batches', 'poses', 'lighting', 'radiance'],
  writes: [],
  active: ({ frame }) => frame.tints !== null && !frame.camera.raw,
  setup(context) {
    const models = context.shared(createFading)
    return () => models.prepare()
  },
}
