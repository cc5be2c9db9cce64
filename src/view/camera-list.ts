import type { CameraFields } from '../components/camera.ts'
import type { Table } from '../components/store.ts'
import type { Problems } from '../runtime/problems.ts'
import type { Transforms } from '../scene/transforms.ts'

/** The cameras that can be drawn, in the order in which they are. */
export class CameraList {
  readonly entities: number[] = []
  count = 0

  constructor(
    private readonly cameras: Table<CameraFields>,
    private readonly problems: Problems,
  ) {}

  update(transforms: Transforms): void {
    const { entities, cameras } = this
    this.count = 0
    for (let i = 0; i < cameras.entities.length; i++) {
      const entity = cameras.entities[i]
      const fault = cameras.fault(entity)
      if (fault) this.problems.error(`${fault} The camera is skipped.`)
      if (fault || !transforms.valid[entity]) continue
      let at = this.count++
      for (; at > 0 && this.precedes(entity, entities[at - 1]); at--) entities[at] = entities[at - 1]
      entities[at] = entity
    }
  }

  private precedes(a: number, b: number): boolean {
    const { store, addedAt } = this.cameras
    if (!store.target[a] !== !store.target[b]) return store.target[a] !== null
    return store.order[a] === store.order[b] ? addedAt[a] < addedAt[b] : store.order[a] < store.order[b]
  }
}
