// Diffuse global illumination from sparse irradiance probes, which a worker traces and relights.

import type { Context, System } from '../../src/runtime/system.ts'
import { createDebugView } from './debug-view.ts'
import { QUALITIES } from './layout.ts'
import { ProbeField } from './probe-field.ts'
import { SolverClient } from './solver-client.ts'

/** A frame that is drawn with no time step still moves fades on. */
const USUAL_FRAME_SECONDS = 1 / 60

interface Shared {
  readonly field: ProbeField
  /** Null while the world has no usable `GlobalIllumination`. */
  client: SolverClient | null
  entity: number
  /** The last frames in which any camera led the probes, and one on the canvas did. */
  ledAt: number
  ledFromCanvasAt: number
}

function createShared(context: Context): Shared {
  return { field: new ProbeField(context), client: null, entity: 0, ledAt: 0, ledFromCanvasAt: -1 }
}

/** The entity that gained the component last, if its values can be used; or 0. */
function chosenEntity({ tables: { GlobalIllumination: table }, problems }: Context): number {
  let newest = 0
  for (let i = 0; i < table.entities.length; i++) {
    if (!newest || table.addedAt[table.entities[i]] > table.addedAt[newest]) newest = table.entities[i]
  }
  const fault = newest > 0 && table.fault(newest)
  if (fault) problems.error(`${fault} The global illumination is skipped.`)
  return fault ? 0 : newest
}

/** Takes in the solver's answers, and fades them in. */
export const probes: System = {
  name: 'illumination',
  stage: 'frame',
  reads: ['environment', 'instances', 'changes', 'transforms', 'tints'],
  writes: ['environment'],
  setup(context) {
    const shared = context.shared(createShared)
    const { field } = shared
    const dispose = (): void => {
      shared.client?.dispose()
      shared.client = null
      field.reserve(0)
    }
    return {
      dispose,
      run({ environment, dt, blocking }): void {
        const before = field.spacing
        const entity = (shared.entity = chosenEntity(context))
        const seconds = dt > 0 ? dt : USUAL_FRAME_SECONDS
        if (!entity) dispose()
        else if (!shared.client) {
          shared.client = new SolverClient(context, field)
          field.reserve(QUALITIES[context.tables.GlobalIllumination.store.quality[entity]].capacity)
        }
        shared.client?.receive(seconds)
        const changed = field.fade(blocking ? Infinity : seconds) || field.spacing !== before
        if (!environment) return
        environment.local.spacing = field.spacing
        if (changed) environment.local.revision++
      },
    }
  },
}

/** Injects the probes into a camera's shading. The first camera on the canvas also decides where they are densest. */
export const probeLight: System = {
  name: 'illumination',
  stage: 'camera',
  reads: ['environment', 'camera', 'instances', 'batches', 'transforms', 'tints'],
  writes: ['lighting'],
  active: (context) => context.shared(createShared).client !== null,
  setup(context) {
    const shared = context.shared(createShared)
    const { quality, intensity } = context.tables.GlobalIllumination.store
    return ({ camera, environment, lighting, number }) => {
      if (!environment) return
      const onCanvas = !camera.settings.target
      if (camera.entity && onCanvas) shared.ledFromCanvasAt = number
      if (camera.entity && shared.ledAt !== number && (onCanvas || shared.ledFromCanvasAt < number - 1)) {
        shared.ledAt = number
        shared.client?.ask(camera, environment, quality[shared.entity], intensity[shared.entity])
      }
      if (shared.field.shown?.colors[0].disposed !== false) return
      shared.field.lookFrom(camera.center.origin)
      lighting.inject(shared.field.chunk)
    }
  },
}

/** The debug view `'probes'`. */
export const probeDebug: System = {
  name: 'illumination',
  stage: 'reference',
  reads: ['surface', 'color', 'depth'],
  writes: ['color', 'depth'],
  active: ({ frame }) => frame.camera.debugView === 'probes',
  setup: (context) => createDebugView(context, context.shared(createShared).field),
}
