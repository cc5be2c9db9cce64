import Stats from 'stats.js'
import type { RendererStats } from '../index.ts'
import { button, element, fillTable } from './dom.ts'
import { passTable, summaryRows, type PassTable } from './figures.ts'
import { mean, type FrameRecord, type History } from './history.ts'
import type { PassTimes } from './measurement.ts'

const PANEL =
  'flex:0 1 auto;box-sizing:border-box;width:296px;max-width:100%;max-height:inherit;min-height:0;padding:6px;' +
  'overflow:auto;overscroll-behavior:contain;scrollbar-width:thin;background:#0b0e14dd'
const TABLE = 'width:100%;border-collapse:collapse;font:inherit;color:inherit;white-space:pre;margin-top:6px'
const CLOCKS = { measured: 'as measured', GPU: 'on the GPU', CPU: 'on the CPU' }

export interface PanelActions {
  saveTrace(): void
  measure(): void
}

/** The graphs and tables. */
export class Panel {
  readonly element: HTMLElement

  private readonly fps = new Stats.Panel('FPS', '#0ff', '#002')
  private readonly cpu = new Stats.Panel('CPU', '#0f0', '#020')
  private readonly gpu = new Stats.Panel('GPU', '#fc0', '#210')
  private readonly noTimer = element('div', 'display:none;width:110px;color:#fc0', 'No GPU timer here: use Measure')
  private readonly verdict = element('div', 'margin-top:6px;color:#fc0')
  private readonly note = element('div', 'color:#9ab')
  private readonly passes = element('table', TABLE)
  private readonly summary = element('table', TABLE)
  private readonly live = button('Live', () => this.showMeasured(null))
  private readonly fold = button('', () => this.toggleIdle())

  private recent: FrameRecord[] = []
  private measured: PassTimes | null = null
  private showsIdle = false

  constructor({ saveTrace, measure }: PanelActions) {
    const row = (...parts: HTMLElement[]): HTMLElement =>
      element('div', 'display:flex;gap:4px;margin-bottom:4px', ...parts)
    this.element = element(
      'div',
      PANEL,
      row(button('Save trace', saveTrace), button('Measure', measure), this.live, this.fold),
      row(this.fps.dom, this.cpu.dom, this.gpu.dom, this.noTimer),
      this.verdict,
      this.note,
      this.passes,
      this.summary,
    )
    this.live.style.display = this.fold.style.display = 'none'
  }

  /** Shows the history, whose last `fresh` frames have not been shown yet. */
  update(history: History, fresh: number, stats: RendererStats): void {
    this.recent = history.last(fresh)
    const [intervalMs, cpuMs, gpuMs] = (['intervalMs', 'cpuMs', 'gpuMs'] as const).map((name) =>
      mean(this.recent.map((frame) => frame[name])),
    )
    if (intervalMs) this.fps.update(1000 / intervalMs, Math.max(1000 / intervalMs, 120))
    if (cpuMs !== null) this.cpu.update(cpuMs, Math.max(cpuMs, 33))
    if (gpuMs !== null) this.gpu.update(gpuMs, Math.max(gpuMs, 33))
    this.gpu.dom.style.display = stats.hasGpuTimer ? '' : 'none'
    this.noTimer.style.display = stats.hasGpuTimer ? 'none' : ''
    fillTable(this.summary, summaryRows(history.last(), stats))
    this.showPasses()
  }

  showMeasuring(): void {
    this.note.textContent = 'Measuring the next frames…'
  }

  /** Puts a measurement in the GPU timer's column, or with null the timer's figures again. */
  showMeasured(measured: PassTimes | null): void {
    this.measured = measured
    this.live.style.display = measured ? '' : 'none'
    this.note.textContent = measured
      ? `"waited" is ms of script and GPU, measured by waiting for the GPU after each pass of ${measured.frames} frame(s). It is not live.`
      : ''
    this.showPasses()
  }

  /** The panel takes the pointer only while it has something to scroll to. Otherwise the game under it does. */
  fit(): void {
    const { element: panel } = this
    const overflows = panel.scrollHeight > panel.clientHeight || panel.scrollWidth > panel.clientWidth
    panel.style.pointerEvents = overflows ? 'auto' : ''
  }

  private toggleIdle(): void {
    this.showsIdle = !this.showsIdle
    this.showPasses()
  }

  private showPasses(): void {
    if (this.recent.length === 0) return
    const table = passTable(this.recent, this.measured)
    fillTable(this.passes, table.rows)
    const { rows } = this.passes
    for (let i = 0; i < rows.length; i++) {
      const { style } = rows[i]
      const isDearest = i === table.dearest?.row
      style.color = isDearest ? '#fc0' : i === 0 || i === rows.length - 1 ? '#8cf' : ''
      style.fontWeight = isDearest ? 'bold' : ''
      style.display = table.idle.has(i) && !this.showsIdle ? 'none' : ''
    }
    this.verdict.textContent = verdictOf(table)
    this.fold.textContent = `${this.showsIdle ? 'Fold' : 'Show'} ${table.idle.size} idle`
    this.fold.style.display = ''
    this.fit()
  }
}

function verdictOf({ rows, dearest }: PassTable): string {
  if (!dearest) return ''
  return `Dearest ${CLOCKS[dearest.by]}: ${rows[dearest.row][0]}, ${Math.round(100 * dearest.share)}%`
}
