import type { CameraFields } from '../components/camera.ts'
import type { Table } from '../components/store.ts'
import type { Problems } from '../runtime/problems.ts'
import type { Transforms } from '../scene/transforms.ts'
import { CameraState } from './camera-state.ts'

/** The state of each camera entity, and those that can be drawn, in the order in which they are. It outlasts a lost context. */
export class CameraList {
  /** The first `count` are in use. */
  readonly ordered: CameraState[] = []
  count = 0

  /** By the Camera's `addedAt`, which a later entity of the same id does not share. */
  private readonly states = new Map<number, CameraState>()
  private revision = 0

  constructor(
    private readonly table: Table<CameraFields>,
    private readonly problems: Problems,
  ) {}

  update(transforms: Transforms): void {
    const { ordered, table } = this
    if (this.revision !== table.revision) this.forgetRemoved()
    this.count = 0
    for (let i = 0; i < table.entities.length; i++) {
      const entity = table.entities[i]
      const fault = table.fault(entity)
      if (fault) this.problems.error(`${fault} The camera is skipped.`)
      if (fault || !transforms.valid[entity]) continue
      const camera = this.stateOf(entity)
      this.readSettings(camera)
      let at = this.count++
      for (; at > 0 && this.precedes(camera, ordered[at - 1]); at--) ordered[at] = ordered[at - 1]
      ordered[at] = camera
    }
    for (let i = 0; i < this.count; i++) {
      ordered[i].hasPictureBehind = false
      for (let j = 0; j < i; j++) ordered[i].hasPictureBehind ||= overlap(ordered[i].settings, ordered[j].settings)
    }
  }

  /** Frees what passes keep for the cameras. */
  release(): void {
    for (const camera of this.states.values()) camera.release()
    this.count = 0
  }

  private stateOf(entity: number): CameraState {
    const key = this.table.addedAt[entity]
    let camera = this.states.get(key)
    if (!camera) this.states.set(key, (camera = new CameraState()))
    camera.entity = entity
    return camera
  }

  private forgetRemoved(): void {
    this.revision = this.table.revision
    this.ordered.length = 0
    for (const [key, camera] of this.states) {
      if (this.table.has(camera.entity) && this.table.addedAt[camera.entity] === key) continue
      camera.dispose()
      this.states.delete(key)
    }
  }

  /** One by one: a loop over the names would box each number. */
  private readSettings({ settings: out, entity: e }: CameraState): void {
    const { store } = this.table
    out.projection = store.projection[e]
    out.fovY = store.fovY[e]
    out.height = store.height[e]
    out.near = store.near[e]
    out.far = store.far[e]
    out.viewport = store.viewport[e]
    out.layers = store.layers[e]
    out.clearColor = store.clearColor[e]
    out.exposure = store.exposure[e]
    out.toneMapping = store.toneMapping[e]
    out.antialias = store.antialias[e]
    out.debugView = store.debugView[e]
    out.renderScale = store.renderScale[e]
    out.target = store.target[e]
    out.order = store.order[e]
    out.background = store.background[e]
    out.shadows = store.shadows[e]
  }

  private precedes({ settings: a, entity }: CameraState, { settings: b, entity: other }: CameraState): boolean {
    if (!a.target !== !b.target) return a.target !== null
    return a.order === b.order ? this.table.addedAt[entity] < this.table.addedAt[other] : a.order < b.order
  }
}

function overlap({ target, viewport: a }: CameraFields, { target: other, viewport: b }: CameraFields): boolean {
  if (target?.source !== other?.source) return false
  for (let i = 0; i < 2; i++) if (Math.min(a[i] + a[i + 2], b[i] + b[i + 2]) - Math.max(a[i], b[i]) < 1e-6) return false
  return true
}
