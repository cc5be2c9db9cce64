import { batching } from '../systems/batching/index.ts'
import { bloom } from '../systems/bloom/index.ts'
import { projection, viewport } from '../systems/camera/index.ts'
import { culling } from '../systems/culling/index.ts'
import { environment } from '../systems/environment/index.ts'
import { injectOcclusion, occlusionAfter, occlusionFirst } from '../systems/occlusion/index.ts'
import { output, post } from '../systems/post/index.ts'
import { lights, shading } from '../systems/shading/index.ts'
import { shadows } from '../systems/shadow/index.ts'
import { transforms } from '../systems/transform/index.ts'
import { prepareBlended, sortTranslucent, transparency } from '../systems/transparency/index.ts'
import { hasEffects } from './components/has-effects.ts'
import type { Tables } from './components/tables.ts'
import { onDemand } from './runtime/on-demand.ts'
import type { Context, System } from './runtime/system.ts'
import { INSTANCE } from './scene/instances.ts'

/** A test of whether any entity has one of these components. */
function anyHas(...names: (keyof Tables)[]): (context: Context) => boolean {
  return ({ tables }) => {
    for (let i = 0; i < names.length; i++) if (tables[names[i]].entities.length > 0) return true
    return false
  }
}

// These passes are fetched when a scene first needs them.
const animation = /* @__PURE__ */ onDemand(
  'animation',
  () => import('../systems/animation/index.ts'),
  /* @__PURE__ */ anyHas('Animator', 'Playback', 'Skin', 'Morph'),
)
const tints = /* @__PURE__ */ onDemand('tint', () => import('../systems/tint/index.ts'), /* @__PURE__ */ anyHas('Tint'))
const detail = /* @__PURE__ */ onDemand(
  'level of detail',
  () => import('../systems/detail/index.ts'),
  /* @__PURE__ */ anyHas('LevelOfDetail'),
)
const decals = /* @__PURE__ */ onDemand(
  'decals',
  () => import('../systems/decals/index.ts'),
  /* @__PURE__ */ anyHas('Decal'),
)
const effects = /* @__PURE__ */ onDemand('effects', () => import('../systems/effects/index.ts'), hasEffects)
const illumination = /* @__PURE__ */ onDemand(
  'illumination',
  () => import('../systems/illumination/index.ts'),
  /* @__PURE__ */ anyHas('GlobalIllumination'),
)
const reflections = /* @__PURE__ */ onDemand(
  'reflections',
  () => import('../systems/reflections/index.ts'),
  /* @__PURE__ */ anyHas('Reflections'),
)
const glass = /* @__PURE__ */ onDemand(
  'glass',
  () => import('../systems/glass/index.ts'),
  ({ frame }) => (frame.instances.kinds & INSTANCE.REFRACTS) !== 0,
  ['instances'],
)
const radiance = /* @__PURE__ */ onDemand(
  'radiance',
  () => import('../systems/radiance/index.ts'),
  ({ frame }) => frame.batches.radianceMaterials > 0,
  ['batches'],
)
const multiview = /* @__PURE__ */ onDemand(
  'multiview',
  async () => {
    const [views, displays] = await Promise.all([
      import('../systems/multiview/index.ts'),
      import('../systems/display/index.ts'),
    ])
    return { ...views, ...displays }
  },
  /* @__PURE__ */ anyHas('Multiview'),
)
const exposure = /* @__PURE__ */ onDemand(
  'exposure',
  () => import('../systems/exposure/index.ts'),
  /* @__PURE__ */ anyHas('AutoExposure'),
)
const grading = /* @__PURE__ */ onDemand(
  'grading',
  () => import('../systems/grading/index.ts'),
  /* @__PURE__ */ anyHas('ColorGrading'),
)
const vignette = /* @__PURE__ */ onDemand(
  'vignette',
  () => import('../systems/vignette/index.ts'),
  /* @__PURE__ */ anyHas('Vignette'),
)
const outline = /* @__PURE__ */ onDemand(
  'outline',
  () => import('../systems/outline/index.ts'),
  /* @__PURE__ */ anyHas('Outline'),
)

/** The whole frame. */
export function frameSystems(): System[] {
  return [
    // Once.
    animation('animation', 'animation', 'frame'),
    animation('lateAnimation', 'transforms', 'frame'),
    transforms,
    animation('poses', 'poses', 'frame', ['poses']),
    detail('chooseLevels', 'batching', 'frame'),
    tints('resolveTints', 'batching', 'frame', ['tints']),
    batching,
    tints('uploadTints', 'batching', 'frame'),
    detail('followMeshes', 'batching', 'frame'),
    decals('gatherDecals', 'batching', 'frame'),
    effects('update', 'effects', 'frame'),
    environment,
    illumination('probes', 'illumination', 'frame'),
    reflections('captures', 'reflections', 'frame'),

    // For each camera.
    viewport,
    multiview('tiling', 'camera', 'camera'),
    projection,
    multiview('rig', 'camera', 'camera'),
    grading('grading', 'camera', 'camera'),
    culling,
    effects('submit', 'effects', 'camera'),
    outline('cullOutlines', 'culling', 'camera'),
    detail('noteViews', 'culling', 'camera'),
    glass('sortGlass', 'culling', 'camera'),
    tints('listFading', 'culling', 'camera'),
    sortTranslucent,
    multiview('chooseReferences', 'culling', 'camera'),
    shadows,
    radiance('radianceMaps', 'radiance', 'camera', ['radiance']),
    illumination('probeLight', 'illumination', 'camera'),
    reflections('reflections', 'reflections', 'camera'),
    decals('binDecals', 'lights', 'camera'),
    injectOcclusion,
    lights,
    prepareBlended,
    tints('prepareFading', 'lights', 'camera'),
    glass('prepareGlass', 'lights', 'camera'),
    effects('prepare', 'effects', 'camera'),
    multiview('agenda', 'references', 'camera'),

    // For each view that is drawn.
    multiview('clipReference', 'references', 'reference'),
    occlusionFirst,
    multiview('clipShading', 'references', 'reference'),
    shading,
    occlusionAfter,
    reflections('keepPicture', 'reflections', 'reference'),
    exposure('meter', 'post', 'reference'),
    illumination('probeDebug', 'illumination', 'reference'),
    multiview('keepReference', 'references', 'reference'),

    // For each view that is shown.
    exposure('adapt', 'post', 'view'),
    multiview('synthesis', 'synthesis', 'view'),
    multiview('keepDepth', 'synthesis', 'view'),
    multiview('beginTranslucent', 'transparency', 'view'),
    transparency,
    multiview('endTranslucent', 'transparency', 'view'),
    vignette('vignette', 'post', 'view'),
    bloom,
    multiview('keepGlow', 'post', 'view'),
    post,
    outline('needDepth', 'post', 'view'),
    outline('drawOutlines', 'post', 'view'),
    effects('hud', 'effects', 'view'),

    // For each camera again.
    multiview('endViews', 'display', 'display'),
    multiview('display', 'display', 'display'),
    radiance('radianceDebug', 'output', 'display'),
    output,
  ]
}
