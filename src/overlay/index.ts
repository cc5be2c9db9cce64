import type { Renderer, RendererStats } from '../index.ts'
import { element } from './dom.ts'
import { History } from './history.ts'
import { Panel } from './panel.ts'
import { Thumbnails } from './thumbnails.ts'
import { traceOf } from './trace.ts'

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
  dispose(): void
}

const REFRESH_MS = 250
const ROOT =
  'position:fixed;z-index:10000;display:flex;align-items:flex-start;gap:4px;pointer-events:none;' +
  'font:10px/1.3 ui-monospace,Menlo,Consolas,monospace;color:#dde;text-align:left'

/** Shows what the renderer's frames cost, over the top left of its canvas. It needs no call per frame. */
export function createOverlay(renderer: Renderer, options: OverlayOptions = {}): Overlay {
  checkArguments(renderer, options)
  const { visible = true, key = 'F3', parent = document.body } = options
  const history = new History()
  const panel = new Panel(() => download('relievo-trace.json', overlay.trace()))
  const thumbnails = new Thumbnails()
  const root = element('div', ROOT, panel.element, thumbnails.element)
  const events = new AbortController()
  let hide: (() => void) | null = null

  function show(): () => void {
    const wasProfiling = renderer.stats.profiling
    let [fresh, refreshAt] = [0, 0]
    const record = (stats: RendererStats): void => {
      history.add(stats)
      fresh++
      if (stats.startMs < refreshAt) return
      panel.update(history, fresh, stats)
      place()
      fresh = 0
      refreshAt = stats.startMs + REFRESH_MS
    }
    const stops = [renderer.addSystem(thumbnails, { after: 'output' }), renderer.onFrame(record)]
    renderer.stats.profiling = true
    parent.append(root)
    place()
    return () => {
      for (const stop of stops) stop()
      renderer.stats.profiling = wasProfiling
      root.remove()
    }
  }

  function place(): void {
    const canvas = renderer.canvas instanceof HTMLCanvasElement ? renderer.canvas : null
    const { left = 0, top = 0 } = canvas?.getBoundingClientRect() ?? {}
    root.style.left = `${Math.max(left, 0)}px`
    root.style.top = `${Math.max(top, 0)}px`
    thumbnails.layOut(canvas)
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
