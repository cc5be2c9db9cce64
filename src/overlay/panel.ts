import Stats from 'stats.js'
import type { RendererStats } from '../index.ts'
import { element, fillTable } from './dom.ts'
import { passRows, summaryRows } from './figures.ts'
import { mean, type History } from './history.ts'

const TABLE = 'width:100%;border-collapse:collapse;font:inherit;color:inherit;white-space:pre;margin-top:6px'
const BUTTON =
  'all:revert;margin-top:6px;padding:3px 8px;border:0;font:inherit;color:#fff;background:#345;pointer-events:auto'

/** The graphs and tables. */
export class Panel {
  readonly element: HTMLElement

  private readonly fps = new Stats.Panel('FPS', '#0ff', '#002')
  private readonly cpu = new Stats.Panel('CPU', '#0f0', '#020')
  private readonly gpu = new Stats.Panel('GPU', '#fc0', '#210')
  private readonly noTimer = element('div', 'width:80px;color:#fc0', 'No GPU timer in this browser')
  private readonly passes = element('table', TABLE)
  private readonly summary = element('table', TABLE)

  constructor(saveTrace: () => void) {
    const graphs = element('div', 'display:flex;gap:4px', this.fps.dom, this.cpu.dom, this.gpu.dom, this.noTimer)
    const save = element('button', BUTTON, 'Save trace')
    save.type = 'button'
    save.addEventListener('click', saveTrace)
    // A click must not take the focus, or the game's Space and Enter would press the button again.
    save.addEventListener('mousedown', (event) => event.preventDefault())
    this.noTimer.style.display = 'none'
    this.element = element(
      'div',
      'flex:none;box-sizing:content-box;width:284px;padding:6px;background:#0b0e14dd',
      graphs,
      this.passes,
      this.summary,
      save,
    )
  }

  /** Shows the history, whose last `fresh` frames have not been shown yet. */
  update(history: History, fresh: number, stats: RendererStats): void {
    const recent = history.last(fresh)
    const [intervalMs, cpuMs, gpuMs] = (['intervalMs', 'cpuMs', 'gpuMs'] as const).map((name) =>
      mean(recent.map((frame) => frame[name])),
    )
    if (intervalMs) this.fps.update(1000 / intervalMs, Math.max(1000 / intervalMs, 120))
    if (cpuMs !== null) this.cpu.update(cpuMs, Math.max(cpuMs, 33))
    if (gpuMs !== null) this.gpu.update(gpuMs, Math.max(gpuMs, 33))
    this.gpu.dom.style.display = stats.hasGpuTimer ? '' : 'none'
    this.noTimer.style.display = stats.hasGpuTimer ? 'none' : ''

    fillTable(this.passes, passRows(recent))
    fillTable(this.summary, summaryRows(history.last(), stats))
    const { rows } = this.passes
    for (let i = 0; i < rows.length; i++) rows[i].style.color = i === 0 || i === rows.length - 1 ? '#8cf' : ''
  }
}
