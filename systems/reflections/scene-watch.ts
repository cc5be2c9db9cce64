import type { DirectionalLightFields, SpotLightFields } from '../../src/components/lights.ts'
import type { Table } from '../../src/components/store.ts'
import type { EnvironmentLight } from '../../src/frame/environment-light.ts'
import type { Context } from '../../src/runtime/system.ts'

/** Finds whether the scene may look different from how it did a frame ago, so that a still one needs no captures. */
export class SceneWatch {
  /** A sum of all that is watched, each number with a weight of its own: in this frame, and in the last. */
  private readonly sums = new Float64Array(2)
  private terms = 0
  /** How much of the environment's `local.revision` is the reflections' own doing. */
  ownRevisions = 0

  constructor(private readonly context: Context) {}

  hasChanged(environment: EnvironmentLight): boolean {
    const { frame, tables } = this.context
    const { sums } = this
    sums[1] = sums[0]
    sums[0] = this.terms = 0
    this.add(environment.revision + environment.local.revision - this.ownRevisions + frame.batches.revision)
    this.add(environment.rotation)
    for (let c = 0; c < 3; c++) this.add(environment.scale[c] + environment.sunIrradiance[c])
    const { ordered } = frame.batches
    let revisions = tables.Shadow.revision + tables.Tint.revision
    for (let i = 0; i < ordered.length; i++) revisions += ordered[i].material.revision
    this.add(revisions)
    this.addLights(tables.DirectionalLight)
    this.addLights(tables.PointLight)
    this.addLights(tables.SpotLight)
    return frame.changes.count + (frame.tints?.changedCount ?? 0) > 0 || !Object.is(sums[0], sums[1])
  }

  private add(value: number): void {
    this.sums[0] += value * Math.sqrt(++this.terms)
  }

  private addLights<F extends DirectionalLightFields>(table: Table<F>): void {
    const { color, intensity, range, outerAngle } = (table as unknown as Table<SpotLightFields>).store
    for (let i = 0; i < table.entities.length; i++) {
      const e = table.entities[i]
      this.add(this.context.frame.transforms.movedAt[e] ?? 0)
      for (let c = 0; c < 3; c++) this.add(color[e]?.[c] * intensity[e] || 0)
      if (range) this.add(1 / range[e] || 0)
      if (outerAngle) this.add(outerAngle[e])
    }
  }
}
