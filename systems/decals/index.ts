// Clustered decals (as in Sousa and Geffroy, 2016). Shading finds those of its cell and changes the surface before any
// light meets it. So they cost no draws, and are lit, shadowed, fogged and synthesised with the mesh.

import layersVertex from '../../shaders/decals/layers-vertex.glsl'
import paint from '../../shaders/decals/paint.glsl'
import type { ShaderChunk } from '../../src/gpu/chunk.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { Context, System } from '../../src/runtime/system.ts'
import { DecalList } from './decal-list.ts'
import { DecalTable } from './decal-table.ts'
import { TABLE } from './layout.ts'
import { MeshLayers } from './mesh-layers.ts'

/** The atlas outlasts the last decal by this many frames, in case another follows. */
const IDLE_FRAMES = 300

const createList = (context: Context): DecalList => new DecalList(context)
const createLayers = ({ frame }: Context): MeshLayers => new MeshLayers(frame.instances)
const createUse = (): { lastFrame: number } => ({ lastFrame: -Infinity })
const hasDecals = ({ tables }: Context): boolean => tables.Decal.entities.length > 0

/** Lists the world's decals, and puts their images in the atlas. */
export const gatherDecals: System = {
  name: 'batching',
  stage: 'frame',
  reads: ['world', 'transforms', 'instances', 'changes'],
  writes: [],
  active: (context) => hasDecals(context) || context.shared(createUse).lastFrame > 0,
  setup(context) {
    const list = context.shared(createList)
    const layers = context.shared(createLayers)
    const use = context.shared(createUse)
    return (frame) => {
      if (hasDecals(context)) {
        use.lastFrame = frame.number
        list.update()
        layers.update(frame)
      } else if (frame.number > use.lastFrame + IDLE_FRAMES) {
        use.lastFrame = -Infinity
        list.atlas.dispose()
        layers.dispose()
      }
    }
  },
}

/** Bins those that the camera sees. The shader is the same for any decals, in view or not. */
export const binDecals: System = {
  name: 'lights',
  stage: 'camera',
  reads: ['frustum', 'transforms'],
  writes: ['lighting'],
  active: (context) => hasDecals(context) && !context.frame.camera.raw,
  setup(context) {
    const list = context.shared(createList)
    const layers = context.shared(createLayers)
    const table = new DecalTable(list, context.problems)
    const chunk: ShaderChunk = {
      source: paint,
      vertexSource: layersVertex,
      hooks: { vertex: 'passLayers', surface: 'paintDecals' },
      defines: TABLE,
      samplers: { decalAtlas: () => list.atlas.texture },
      uniforms: {
        meshLayerTable: () => layers.column?.texture as GpuTexture,
        decalViewFromWorld: () => table.viewFromWorld,
        decalLens: () => table.lens,
        decalDepths: () => table.depths,
        decalCells: () => table.grid.size,
      },
    }
    return (frame) => {
      if (!list.atlas.texture) return
      table.update(frame)
      frame.lighting.inject(chunk)
    }
  },
}
