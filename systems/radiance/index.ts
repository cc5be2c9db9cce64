import { LazyModule } from '../../src/base/lazy-module.ts'
import type { System } from '../../src/runtime/system.ts'
import { bakeSources } from './bake-queue.ts'
import type { createDebugView } from './debug-view.ts'
import { SAMPLES_PER_FRAME } from './limits.ts'
import { blendedMapOf, MaterialLights, type Entry } from './material-lights.ts'

/**
 * Reflection-space image-based lighting (Cabral, Olano and Nemec, 1999). For each radiance material in view it bakes
 * the source maps around the view direction, then warps and blends them into the maps that shading reads.
 */
export const radianceMaps: System = {
  name: 'radiance',
  stage: 'camera',
  reads: ['environment', 'opaque', 'blended', 'fading', 'instances', 'batches'],
  writes: ['radiance'],
  setup(context) {
    const { counts, inspected } = context
    const lights = new MaterialLights(context)
    let frameNumber = 0
    let budget = 0

    return (frame) => {
      frame.radiance = lights
      if (frame.number !== frameNumber) {
        frameNumber = frame.number
        budget = frame.blocking ? Infinity : SAMPLES_PER_FRAME
        lights.sweep(frameNumber)
      }
      lights.gather(frame)
      if (frame.environment) budget = bakeSources(lights.entries, frame.environment, frameNumber, budget, counts)
      for (let i = 0; i < lights.visibleCount; i++) {
        const entry = lights.visible[i] as Entry
        counts.radianceMapsUpdated += entry.light?.update(frame, entry.aim) ?? 0
        inspected.radianceMaps ??= (blendedMapOf(entry, 1) ?? blendedMapOf(entry, 0))?.texture ?? null
      }
    }
  },
}

const debugView = /* @__PURE__ */ new LazyModule("debugView 'radiance'", () => import('./debug-view.ts'))

/** `debugView: 'radiance'`. Its code is loaded when a camera first asks for it. */
export const radianceDebug: System = {
  name: 'output',
  stage: 'display',
  reads: ['radiance', 'environment', 'tone', 'picture'],
  writes: ['picture'],
  active: ({ frame }) => frame.camera.debugView === 'radiance',
  setup(context) {
    let draw: ReturnType<typeof createDebugView> | undefined
    return (frame) => {
      draw ??= debugView.get(context)?.createDebugView(context.device)
      draw?.(frame, frame.radiance as MaterialLights)
    }
  },
}
