import { mat4 } from 'gl-matrix'
import { grown } from '../../src/base/grow.ts'
import type { Context } from '../../src/runtime/system.ts'
import { identity } from '../../src/view/view.ts'
import { ITEM } from './items.ts'
import type { Shared } from './shared.ts'
import { Sequence, type EffectSource } from './source.ts'
import { Table } from './table.ts'

/** Draws the billboards that have ScreenSpace over a camera's finished views. */
export class Hud {
  /** From CSS pixels, rightwards and downwards, for the view being drawn. */
  readonly clipFromScreen = new Float32Array(16)

  private readonly context: Context
  private readonly sequence = new Sequence()
  private readonly cameraList: () => Table
  private readonly worldFromScreen = identity()
  private readonly product = identity()

  constructor(
    private readonly shared: Shared,
    private readonly billboards: EffectSource,
  ) {
    this.context = shared.context
    this.cameraList = this.context.perCamera(() => new Table(this.context.device))
  }

  get shown(): boolean {
    return this.sequence.count > 0
  }

  /** Finds the camera's items, and orders them. */
  arrange(): void {
    const { sequence } = this
    const { tables, frame } = this.context
    const { camera } = frame
    const { count, kinds, traits, entities, layers, orders } = this.billboards.items
    sequence.count = 0
    if (!(kinds & ITEM.IN_HUD) || camera.entity === 0 || camera.raw) return
    const items = (sequence.items = grown(sequence.items, count))
    const ranked = this.billboards.items.byRank()
    const fallback = this.lastCanvasCamera()
    for (let i = 0; i < count; i++) {
      const item = ranked[i]
      if (!(traits[item] & ITEM.IN_HUD)) continue
      const named = tables.ScreenSpace.store.camera[entities[item]]
      if ((named || fallback) !== camera.entity || !(layers[item] & camera.layers || !named)) continue
      let at = sequence.count++
      for (; at > 0 && orders[items[at - 1]] > orders[item]; at--) items[at] = items[at - 1]
      items[at] = item
    }
    if (sequence.count === 0) return
    sequence.list = this.cameraList()
    this.billboards.fillList(sequence)
    this.placeScreen()
  }

  draw(): void {
    const { device, frame } = this.context
    const { view } = frame
    mat4.multiply(this.product, view.clipFromWorld, this.worldFromScreen)
    this.clipFromScreen.set(this.product)
    device.setTarget(view.target, view.rect)
    this.billboards.drawRuns(this.sequence, 0, this.sequence.count)
  }

  /** The screen is the centre view's window at the focus distance, on which all of a display's views agree. */
  private placeScreen(): void {
    const { camera } = this.context.frame
    const { screenSize } = this.shared
    const viewFromScreen = mat4.identity(this.product)
    const reach = camera.orthographic ? 1 : camera.focus
    viewFromScreen[0] = (2 * camera.halfWidth * reach) / screenSize[0]
    viewFromScreen[5] = (-2 * camera.halfHeight * reach) / screenSize[1]
    viewFromScreen[12] = -camera.halfWidth * reach
    viewFromScreen[13] = camera.halfHeight * reach
    viewFromScreen[14] = -camera.focus
    mat4.multiply(this.worldFromScreen, camera.center.worldFromView, viewFromScreen)
  }

  private lastCanvasCamera(): number {
    const { entities, store, addedAt } = this.context.tables.Camera
    let last = 0
    for (let i = 0; i < entities.length; i++) {
      const e = entities[i]
      if (store.target[e]) continue
      if (!last || (store.order[e] - store.order[last] || addedAt[e] - addedAt[last]) > 0) last = e
    }
    return last
  }
}
