import { addComponent, getComponent, hasComponent, IsA, observe, onSet, removeComponent, set, type World } from 'bitecs'
import type { Table } from './store.ts'
import type { TransformColumns } from './transform.ts'

/**
 * Completes `IsA`. bitECS copies only the components that an instance lacks, and a `Mesh`, a camera or a light brings
 * a Transform that would stand in the way of the prefab's. So the Transform is copied here, unless it was written.
 */
export class Inheritance {
  /** By entity: whether its Transform was given to `set`, which may have been with the default values. */
  private readonly given: boolean[] = []

  constructor(
    private readonly world: World,
    private readonly Transform: Table<TransformColumns>,
    private readonly Model: object,
  ) {}

  observe(): void {
    observe(this.world, onSet(this.Transform.component), (entity: number) => void (this.given[entity] = true))
  }

  /** For an entity that has just gained a Transform. */
  forget(entity: number): void {
    if (this.given[entity]) this.given[entity] = false
  }

  /** For an entity that has just gained `IsA(prefab)`, before bitECS copies anything. */
  inherit(entity: number, prefab: number): void {
    const { world } = this
    const { component } = this.Transform
    if (hasComponent(world, prefab, this.Model)) {
      removeComponent(world, entity, IsA(prefab))
      throw new Error(
        `IsA on entity ${entity}: entity ${prefab} is a spawned model, and IsA would copy its root alone. ` +
          'Call spawnGltf again, or copy it with saveEntities and loadEntities.',
      )
    }
    if (!hasComponent(world, prefab, component)) return
    addComponent(world, entity, component)
    if (this.isWritten(prefab) && !this.isWritten(entity)) {
      addComponent(world, entity, set(component, getComponent(world, prefab, component)))
    }
  }

  private isWritten(entity: number): boolean {
    const { store, definition } = this.Transform
    const names = Object.keys(store) as (keyof TransformColumns)[]
    return this.given[entity] || names.some((name) => store[name][entity] !== definition.schema[name].initial)
  }
}
