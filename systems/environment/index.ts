import type { MapContent } from '../../src/assets/environment/environment-map.ts'
import { LazyModule } from '../../src/base/lazy-module.ts'
import type { EnvironmentFields } from '../../src/components/environment.ts'
import type { Table } from '../../src/components/store.ts'
import type { System } from '../../src/runtime/system.ts'
import { Baker } from './baker.ts'
import { SkyLight } from './lighting.ts'
import { MapCache } from './map-cache.ts'

const black = /* @__PURE__ */ new LazyModule('the black sky', () => import('./black-sky.ts'))

/** Image-based lighting (IBL): keeps the world's `Environment` baked on the GPU, and injects its light and its background into shading. */
export const environment: System = {
  name: 'environment',
  stage: 'frame',
  reads: ['world'],
  writes: ['environment'],
  setup(context) {
    const { device, tables, problems, unfinished } = context
    const { store } = tables.Environment
    const baker = new Baker(device)
    const cache = new MapCache(device, baker)
    let lighting: SkyLight | undefined

    return (frame): void => {
      frame.environment = null
      const entity = newest(tables.Environment)
      const fault = entity >= 0 && tables.Environment.fault(entity)
      if (fault) problems.error(`${fault} The environment is skipped.`)
      const own = entity >= 0 && !fault
      const local = tables.GlobalIllumination.entities.length + tables.Reflections.entities.length > 0
      const map = own ? (store.map[entity] as MapContent) : local && black.get(context)?.blackSky
      if (!map) return cache.clear()

      const background = own && store.background[entity]
      if (!cache.follow(map, background, frame.blocking)) unfinished()
      if (!cache.shown) return
      lighting ??= new SkyLight(device, frame.viewBlock, baker, cache.shown)
      // Settings that came with a new map wait for it.
      if (cache.shown.map === map || cache.shown !== lighting.shown) {
        lighting.show(cache.shown, own ? store.intensity[entity] : 0, own ? store.rotation[entity] : 0, background)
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
