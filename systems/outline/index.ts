// Outlines. The meshes are drawn again as an anti-aliased mask, and a distance transform of it, by rows and then by
// columns, gives a round line of any width. It has no depth of its own, so every view draws it, after tone mapping.

import { createCssScale } from '../../src/runtime/css-scale.ts'
import type { Context, System } from '../../src/runtime/system.ts'
import { OutlineGroups } from './groups.ts'
import { OutlinePainter } from './painter.ts'

const createGroups = (context: Context): OutlineGroups => new OutlineGroups(context)

const hasOutlines = ({ tables, frame }: Context): boolean => tables.Outline.entities.length > 0 && !frame.camera.raw

/** Finds the outlined meshes that the camera sees. */
export const cullOutlines: System = {
  name: 'culling',
  stage: 'camera',
  reads: ['world', 'transforms', 'instances', 'batches', 'index', 'frustum'],
  writes: [],
  active: hasOutlines,
  setup(context) {
    const groups = context.shared(createGroups)
    return (frame) => groups.collect(frame)
  },
}

/** Asks for each view's depth. A synthesised view is quicker without, and `throughWalls` needs none. */
export const needDepth: System = {
  name: 'post',
  stage: 'view',
  reads: ['depth'],
  writes: [],
  active: (context) => hasOutlines(context) && context.shared(createGroups).testsDepth,
  setup: () => () => {},
}

/** Draws them over the finished view. */
export const drawOutlines: System = {
  name: 'post',
  stage: 'view',
  reads: ['picture', 'surface', 'instances', 'poses'],
  writes: ['picture'],
  active: (context) => hasOutlines(context) && context.shared(createGroups).list.count > 0,
  setup(context) {
    const groups = context.shared(createGroups)
    const painter = new OutlinePainter(context)
    const pixelRatio = new Float64Array(1)
    const cssScale = context.shared(createCssScale)
    return (frame) => {
      // A view of a 3D display has pixels of its own, which are coarser than the screen's.
      pixelRatio[0] = frame.view.target === null ? cssScale() : 1
      painter.draw(frame, groups, pixelRatio)
    }
  },
}
