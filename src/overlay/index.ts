import type { Renderer, RendererStats } from '../index.ts'
import { element } from './dom.ts'
import { History } from './history.ts'
import { Measurement, type PassTimes } from './measurement.ts'
import { Panel } from './panel.ts'
import { Thumbnails } from './thumbnails.ts'
import { keepOnTop, PLAIN_POPOVER } from './top-layer.ts'
import { traceOf } from './trace.ts'

export type { PassTimes }

export interface OverlayOptions {
  /** Whether it starts shown; true by default. */
  visible?: boolean
  /** The `key` or `code` of the key that shows and hides it; `'F3'` by default. Null for none. */
  key?: string | null
  /** The element that it is added to; the page's body by default. For full screen, name the element that fills it. */
  parent?: Element
}

export interface Overlay {
  readonly element: HTMLElement
  /** While it is false, the overlay records nothing and the renderer issues no timer query for it. */
  visible: boolean
  /** The last 300 frames for which it was shown, as JSON for Perfetto or Chrome's Performance panel. */
  trace(): string
  /**
   * Times each pass of the next few frames by waiting for the GPU after it, which needs no GPU timer. It shows the
   * overlay, and resolves to null if that is hidden before the frames have been drawn.
   */
  measure(): Promise<PassTimes | null>
  dispose(): void
}

const REFRESH_MS = 250
/** In less room than this, the thumbnails go under the panel. */
const WIDE_ENOUGH = 500
const ROOT =
  `${PLAIN_POPOVER};` +
  'position:fixed;z-index:10000;display:flex;align-items:flex-start;gap:4px;pointer-events:none;' +
  'font:10px/1.3 ui-monospace,Menlo,Consolas,monospace;color:#dde;text-align:left'

/** Shows what the renderer's frames cost, over the top left of its canvas. It needs no call per frame. */
export function createOverlay(renderer: Renderer, options: OverlayOptions = {}): Overlay {
  checkArguments(renderer, options)
  const { visible = true, key = 'F3', parent = document.body } = options
  const history = new History()
  const panel = new Panel({
    saveTrace: () => download('relievo-trace.json', overlay.trace()),
    measure: () => void overlay.measure(),
  })
  const thumbnails = new Thumbnails()
  const root = element('div', ROOT, panel.element, thumbnails.element)
  const events = new AbortController()
  let hide: (() => void) | null = null
  let measurement: Measurement | null = null
  const waiting: ((times: PassTimes | null) => void)[] = []

  function endMeasurement(times: PassTimes | null): void {
    measurement?.stop()
    measurement = null
    panel.showMeasured(times)
    for (const resolve of waiting.splice(0)) resolve(times)
  }

  function show(): () => void {
    const wasProfiling = renderer.stats.profiling
    let [fresh, refreshAt] = [0, 0]
    const record = (stats: RendererStats): void => {
      // Frames that wait for the GPU are not the game's own, so they stay out of the history.
      if (measurement) {
        const times = measurement.addFrame()
        return times ? endMeasurement(times) : undefined
      }
      history.add(stats)
      fresh++
      if (stats.startMs < refreshAt) return
      panel.update(history, fresh, stats)
      place()
      fresh = 0
      refreshAt = stats.startMs + REFRESH_MS
    }
    const stops = [
      renderer.addSystem(thumbnails, { after: 'output' }),
      renderer.onFrame(record),
      keepOnTop(root, parent),
    ]
    renderer.stats.profiling = true
    place()
    return () => {
      for (const stop of stops) stop()
      renderer.stats.profiling = wasProfiling
      endMeasurement(null)
    }
  }

  function place(): void {
    const canvas = renderer.canvas instanceof HTMLCanvasElement ? renderer.canvas : null
    const { left = 0, top = 0 } = canvas?.getBoundingClientRect() ?? {}
    root.style.left = `${Math.max(left, 0)}px`
    root.style.top = `${Math.max(top, 0)}px`
    // The page may have given it a margin.
    const corner = root.getBoundingClientRect()
    const [width, height] = [innerWidth - corner.left, innerHeight - corner.top]
    root.style.maxWidth = `${width}px`
    root.style.maxHeight = `${height}px`
    root.style.flexDirection = width < WIDE_ENOUGH ? 'column' : 'row'
    thumbnails.layOut(canvas, width < WIDE_ENOUGH ? 'row' : 'column')
    panel.fit()
  }

  const overlay: Overlay = {
    element: root,
    get visible(): boolean {
      return hide !== null
    },
    set visible(shown) {
      if (Boolean(shown) === overlay.visible) return
      if (events.signal.aborted) throw new Error('overlay.visible: the overlay has been disposed of.')
      hide?.()
      hide = shown ? show() : null
    },
    trace: () => traceOf(history.last()),
    measure(): Promise<PassTimes | null> {
      overlay.visible = true
      measurement ??= new Measurement(renderer.canvas.getContext('webgl2') as WebGL2RenderingContext, renderer.stats)
      panel.showMeasuring()
      return new Promise((resolve) => waiting.push(resolve))
    },
    dispose(): void {
      overlay.visible = false
      events.abort()
    },
  }
  overlay.visible = visible

  const toggle = (event: KeyboardEvent): void => {
    if (!isPressOf(key, event)) return
    event.preventDefault()
    overlay.visible = !overlay.visible
  }
  window.addEventListener('keydown', toggle, { signal: events.signal })
  window.addEventListener('resize', () => overlay.visible && place(), { signal: events.signal })
  renderer.canvas.addEventListener('webglcontextlost', () => endMeasurement(null), { signal: events.signal })
  return overlay
}

/** A held key, a browser's shortcut and a character typed into a field do not count. */
function isPressOf(key: string | null, event: KeyboardEvent): boolean {
  if ((event.key !== key && event.code !== key) || event.repeat || event.ctrlKey || event.metaKey) return false
  const [target] = event.composedPath()
  return !(event.key.length === 1 && target instanceof Element && target.matches(':read-write'))
}

function download(name: string, json: string): void {
  const href = URL.createObjectURL(new Blob([json], { type: 'application/json' }))
  Object.assign(element('a'), { href, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

function checkArguments(renderer: Renderer, options: OverlayOptions): void {
  const fail = (fault: string): never => {
    throw new Error(`createOverlay: ${fault}`)
  }
  if (typeof renderer?.onFrame !== 'function') fail('renderer must be what createRenderer returned.')
  if (typeof document === 'undefined') fail('there is no page to show it in. In a worker, read renderer.stats instead.')
  const { visible = true, key = null, parent = document.body, ...others } = options
  const [unknown] = Object.keys(others)
  if (unknown) fail(`there is no option '${unknown}'. Use visible, key, parent.`)
  if (typeof visible !== 'boolean') fail(`visible must be true or false (got ${String(visible)}).`)
  if (key !== null && typeof key !== 'string')
    fail(`key must be a key's name, such as 'F3', or null (got ${String(key)}).`)
  if (!(parent instanceof Element)) fail(`parent must be an element (got ${String(parent)}).`)
}
