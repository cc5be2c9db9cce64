// Sprites, text, particles and lines. All are quads that a vertex shader makes from tables, and all are blended, so they
// are sorted among the blended meshes and drawn in every view. The code of each is fetched apart from the others'.

import { LazyModule } from '../../src/base/lazy-module.ts'
import { debugSegments } from '../../src/components/debug-lines.ts'
import { hasEffects } from '../../src/components/has-effects.ts'
import { createViewChanges } from '../../src/frame/view-changes.ts'
import type { Context, System } from '../../src/runtime/system.ts'
import { createQueue } from './queue.ts'
import { createShared, type Feature, type Shared } from './shared.ts'
import { createImageCopy } from './sheets.ts'

interface Part {
  readonly code: LazyModule<{ default: new (shared: Shared) => Feature }>
  needed(context: Context): boolean
}

const PARTS: readonly Part[] = [
  {
    code: new LazyModule('sprites', () => import('./sprites.ts')),
    needed: ({ tables }) => tables.Sprite.entities.length > 0,
  },
  {
    code: new LazyModule('text', () => import('./text/index.ts')),
    needed: ({ tables }) => tables.Text.entities.length > 0,
  },
  {
    code: new LazyModule('particles', () => import('./particles/index.ts')),
    needed: ({ tables }) => tables.Particles.entities.length > 0,
  },
  {
    code: new LazyModule('lines', () => import('./lines/index.ts')),
    needed: ({ tables, world }) =>
      tables.Line.entities.length + tables.Trail.entities.length > 0 || debugSegments.has(world),
  },
]

const started = (context: Context): boolean => context.shared(createShared).sources.length > 0

/** Moves the effects on, and writes their records. */
export const update: System = {
  name: 'effects',
  stage: 'frame',
  reads: ['world', 'transforms', 'tints'],
  writes: [],
  active: (context) => started(context) || hasEffects(context),
  setup(context) {
    const shared = context.shared(createShared)
    const { sources, sheets } = shared
    // These begin now, so that they have linked before the first image comes.
    context.shared(createImageCopy)
    context.frame.textures.canFilter()
    const features: (Feature | undefined)[] = []
    return () => {
      for (let i = 0; i < PARTS.length; i++) {
        const code = !features[i] && PARTS[i].needed(context) ? PARTS[i].code.get(context) : undefined
        if (code) features[i] = new code.default(shared)
        features[i]?.advance()
      }
      if (sheets.commit()) shared.changed = true
      for (let i = 0; i < sources.length; i++) sources[i].begin()
      for (let i = 0; i < features.length; i++) features[i]?.write()
      for (let i = 0; i < sources.length; i++) sources[i].commit()
    }
  },
}

/** Culls them, and adds those in view to the translucent list. */
export const submit: System = {
  name: 'effects',
  stage: 'camera',
  reads: ['frustum'],
  writes: ['translucent'],
  active: started,
  setup(context) {
    const shared = context.shared(createShared)
    const queue = context.shared(createQueue)
    return () => {
      shared.measureScreen()
      queue.submit()
    }
  },
}

/** Begins to link their programs, once every pass has added to the camera's lighting, and tells of any change. */
export const prepare: System = {
  name: 'effects',
  stage: 'camera',
  reads: ['lighting'],
  writes: [],
  active: (context) => started(context) && !context.frame.camera.raw,
  setup(context) {
    const shared = context.shared(createShared)
    const changes = context.shared(createViewChanges)
    return () => {
      for (let i = 0; i < shared.sources.length; i++) shared.sources[i].prepare()
      if (shared.changed) changes.revision++
      shared.changed = false
    }
  },
}

/** Draws the HUD over each finished view. */
export const hud: System = {
  name: 'effects',
  stage: 'view',
  reads: ['picture', 'lighting'],
  writes: ['picture'],
  active: (context) => context.shared(createShared).hud?.shown ?? false,
  setup(context) {
    const shared = context.shared(createShared)
    return () => shared.hud?.draw()
  },
}
