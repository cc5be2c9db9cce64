import type { DisplayDesign, QuiltPicture } from '../../src/assets/display.ts'
import type { Vec2 } from '../../src/base/vectors.ts'
import { planCells, planLayout, spreadOver, type Layout } from './layout.ts'
import { planPanel, type Panel } from './panel.ts'

/** Everything that a plan depends on. It is made anew when any of these changes. */
export interface PlanInputs {
  display: DisplayDesign
  views: number
  viewCone: number
  readyMade: QuiltPicture | null
  /** Its pixels, which change when its texture is given another source. */
  readyMadeWidth: number
  readyMadeHeight: number
  /** The shape of outside pictures with depth, or 0 for a scene, which takes the display's. */
  pictureAspect: number
  renderScale: number
  /** Of the viewport. */
  width: number
  height: number
  outputHeight: number
}

export interface Plan extends Panel {
  /** The views to make. Null for a ready-made quilt. */
  readonly layout: Layout | null
}

/** It throws, with a message for the game's developer, if the device or the display cannot do what is asked. */
export function plan(inputs: PlanInputs, limit: number): Plan {
  const { display, readyMade, renderScale, pictureAspect, outputHeight } = inputs
  const size: Vec2 = [inputs.width, inputs.height]
  if (readyMade) return planReadyMade(inputs, readyMade, limit)

  const layout = planLayout(display, inputs.views, size, limit)
  const scaled = (pixels: number, tiles: number): number =>
    Math.min(Math.round(pixels * renderScale) || 1, Math.floor(limit / tiles))
  layout.width = scaled(layout.width, layout.columns)
  layout.height = scaled(layout.height, layout.rows)
  layout.aspect = pictureAspect || layout.aspect
  const shown = { ...layout, views: layout.count, firstTile: 0, tileStep: 1 }
  return { layout, ...planPanel(display.format, planCells(display, layout.views, size), shown, outputHeight) }
}

function planReadyMade(inputs: PlanInputs, picture: QuiltPicture, limit: number): Plan {
  const { display, viewCone, outputHeight, readyMadeWidth: width, readyMadeHeight: height } = inputs
  if (Math.max(width, height) > limit) {
    throw new Error(`a quilt of ${width} × ${height} is over this device's texture limit of ${limit}. Scale it down.`)
  }
  if (display.format.type === 'depth') {
    throw new Error('colorPlusDepth cannot show a ready-made quilt, which has no depth. Use another display.')
  }
  const views = display.format.type === 'preview' ? 1 : display.views || picture.views
  const [firstTile, tileStep] = spreadOver(picture, views, viewCone)
  const { columns, rows, aspect } = picture
  const shown = { columns, rows, width: width / columns, height: height / rows, aspect, views, firstTile, tileStep }
  const cells = planCells(display, views, [inputs.width, inputs.height])
  return { layout: null, ...planPanel(display.format, cells, shown, outputHeight) }
}
