import type { MapContent } from '../../../src/assets/environment/environment-map.ts'
import type { EnvironmentFields } from '../../../src/components/environment.ts'
import type { Table } from '../../../src/components/store.ts'
import type { System } from '../../../src/frame/system.ts'
import { Baker } from './baker.ts'
import { Lighting } from './lighting.ts'
import { MapKeeper } from './map-keeper.ts'

/** Keeps the world's `Environment` baked on the GPU, and lends its light and its background to shading. */
export const environment: System = {
  name: 'environment',
  stage: 'frame',
  reads: ['world'],
  writes: ['environment'],
  setup({ device, frame: { viewBlock }, tables, problems, unfinished }) {
    const { store } = tables.Environment
    const baker = new Baker(device)
    const keeper = new MapKeeper(device, baker)
    let lighting: Lighting | undefined

    return (frame): void => {
      frame.environment = null
      const entity = newest(tables.Environment)
      const fault = entity >= 0 && tables.Environment.fault(entity)
      if (fault) problems.error(`${fault} The environment is skipped.`)
      if (entity < 0 || fault) return keeper.clear()

      const map = store.map[entity] as MapContent
      if (!keeper.follow(map, store.background[entity], frame.hurry)) unfinished()
      if (!keeper.shown) return
      lighting ??= new Lighting(device, viewBlock, baker, keeper.shown)
      // Settings that came with a new map wait for it.
      if (keeper.shown.map === map || keeper.shown !== lighting.shown) {
        lighting.show(keeper.shown, store.intensity[entity], store.rotation[entity], store.background[entity])
      }
      frame.environment = lighting
    }
  },
}

/** Of the entities that have a map, the one that gained the component last; or −1. */
function newest({ entities, addedAt, store }: Table<EnvironmentFields>): number {
  let best = -1
  for (let i = 0; i < entities.length; i++) {
    if (store.map[entities[i]] !== null && (best < 0 || addedAt[entities[i]] > addedAt[best])) best = entities[i]
  }
  return best
}
