// Local reflections: a screen-space march (SSR) that goes on, off screen, through a cube map with depth.

import source from '../../shaders/reflections/march.glsl'
import type { ShaderChunk } from '../../src/gpu/chunk.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import { cameraHas } from '../../src/runtime/camera-effect.ts'
import type { Context, System } from '../../src/runtime/system.ts'
import { createPyramidDraws, TOP_LEVEL } from './depth-pyramid.ts'
import { createKeep } from './keep.ts'
import { Mirror, mirrorLayout, QUALITIES } from './mirror.ts'
import { SceneWatch } from './scene-watch.ts'

function createShared(context: Context): { mirrors: Mirror[]; watch: SceneWatch } {
  return { mirrors: [], watch: new SceneWatch(context) }
}

function mirrorOf(context: Context, entity: number): Mirror | undefined {
  const { mirrors } = context.shared(createShared)
  for (let i = 0; i < mirrors.length; i++) if (mirrors[i].entity === entity) return mirrors[i]
  return undefined
}

function active(context: Context): boolean {
  const { camera } = context.frame
  return (
    !camera.raw && cameraHas(context, context.tables.Reflections, 'reflection') && !!mirrorOf(context, camera.entity)
  )
}

/** Keeps a mirror for each camera that has `Reflections`, and has its cube drawn. */
export const captures: System = {
  name: 'reflections',
  stage: 'frame',
  reads: ['environment', 'transforms', 'batches', 'changes', 'tints'],
  writes: [],
  setup(context) {
    const { Reflections, Camera } = context.tables
    const { mirrors, watch } = context.shared(createShared)
    const wanted = (entity: number): Mirror['quality'] | null =>
      Reflections.has(entity) && Camera.has(entity) && !Reflections.fault(entity) && !Camera.fault(entity)
        ? QUALITIES[Reflections.store.quality[entity]]
        : null
    return ({ environment, transforms }) => {
      for (let i = mirrors.length - 1; i >= 0; i--) {
        if (!environment || wanted(mirrors[i].entity) !== mirrors[i].quality) mirrors.splice(i, 1)[0].dispose()
      }
      if (!environment || Reflections.entities.length === 0) return
      const changed = watch.hasChanged(environment)
      for (let i = 0; i < Reflections.entities.length; i++) {
        const entity = Reflections.entities[i]
        const quality = wanted(entity)
        if (!quality || !transforms.valid[entity]) continue
        let mirror = mirrorOf(context, entity)
        if (!mirror) mirrors.push((mirror = new Mirror(context, entity, quality)))
        mirror.capture(changed)
      }
    }
  },
}

/** Injects the march into the camera's shading. */
export const reflections: System = {
  name: 'reflections',
  stage: 'camera',
  reads: ['camera', 'environment'],
  writes: ['lighting', 'environment'],
  active,
  setup(context) {
    const { device } = context
    const { watch } = context.shared(createShared)
    const block = device.block(mirrorLayout)
    const blank = device.texture({ memory: 'radiance', format: 'rgba8', width: 1, height: 1 })
    const noDepths = device.texture({ memory: 'radiance', format: 'rg32ui', width: 1, height: 1 })
    let mirror: Mirror | undefined
    const samplers = {
      reflectionCube: () => mirror?.cube.shown.texture,
      reflectionPicture: (): GpuTexture => mirror?.picture ?? blank,
      reflectionDepths: (): GpuTexture => mirror?.depths?.texture ?? noDepths,
    }
    const hooks = { locate: 'locateMirror', localSpecular: 'mirrorSpecular' }
    const chunks = new Map<object, ShaderChunk>(
      Object.values(QUALITIES).map((quality) => [
        quality,
        {
          source,
          defines: { MIRROR_STEPS: quality.steps, MIRROR_CELLS: quality.cells, MIRROR_TOP_LEVEL: TOP_LEVEL },
          blocks: [block],
          samplers,
          hooks,
        },
      ]),
    )
    return ({ camera, environment, lighting }) => {
      mirror = mirrorOf(context, camera.entity) as Mirror
      if (mirror.lookFrom(block) && environment) {
        environment.local.revision++
        watch.ownRevisions++
      }
      lighting.inject(chunks.get(mirror.quality) as ShaderChunk)
    }
  },
}

/** Keeps the opaque picture and its depth, for the next frame's march. */
export const keepPicture: System = {
  name: 'reflections',
  stage: 'reference',
  reads: ['surface', 'color', 'depth', 'environment', 'opaque', 'batches', 'instances', 'poses'],
  writes: [],
  active: (context) => active(context) && !!mirrorOf(context, context.frame.camera.entity)?.wantsPicture,
  setup(context) {
    // Made now, so that they link before the pass starts.
    context.shared(createKeep)
    context.shared(createPyramidDraws)
    return ({ camera }) => mirrorOf(context, camera.entity)?.keepPicture()
  },
}
