import { CATALOGUE, type Entry } from './catalogue.ts'
import { runSuite, suiteNames } from './run-suite.ts'
import type { Host } from './types.ts'

const element = <T extends HTMLElement>(selector: string): T => document.querySelector(selector) as T
const controls = element<HTMLFieldSetElement>('fieldset')
const [status, bar] = [element<HTMLOutputElement>('output'), element<HTMLProgressElement>('progress')]
const [report, cancel] = [element('#report'), element('#cancel')]
const cache = new Map<string, string>()

function append<Tag extends keyof HTMLElementTagNameMap>(
  parent: HTMLElement,
  tag: Tag,
  fields: Partial<HTMLElementTagNameMap[Tag]>,
): HTMLElementTagNameMap[Tag] {
  return parent.appendChild(Object.assign(document.createElement(tag), fields))
}

const host: Host = {
  print: (markdown) => void append(report, 'pre', { textContent: markdown }),
  savePicture: (name, src) => void append(report, 'img', { src, alt: name, title: name }),
  readCache: (key) => cache.get(key),
  writeCache: (key, text) => void cache.set(key, text),
}

/** A suite runs in a frame of its own. Removing that stops it wherever it is, and frees all that it held. */
async function runInFrame(name: string, frame: HTMLIFrameElement): Promise<string> {
  await new Promise((resolve) => frame.addEventListener('load', resolve))
  const inner = frame.contentWindow as unknown as { runSuite: typeof runSuite }
  await inner.runSuite(name, Object.fromEntries(new URLSearchParams(location.search)), host)
  return `Finished ${name}`
}

async function run(name: string): Promise<void> {
  const [started, printedBefore] = [performance.now(), report.children.length]
  const seconds = (): number => Math.round((performance.now() - started) / 1000)
  const showProgress = (): void => {
    const results = Math.max(report.children.length - printedBefore - 1, 0)
    status.value = `Running ${name}: ${seconds()} s, results so far: ${results}. Keep this tab in front.`
    // The time is only a guess, so the bar nears its end and never reaches it.
    bar.value = 1 - Math.exp((-2 * seconds()) / (60 * (CATALOGUE[name]?.minutes ?? 5)))
  }
  const timer = setInterval(showProgress, 1000)
  showProgress()
  controls.disabled = true
  bar.hidden = cancel.hidden = false

  const frame = append(document.body, 'iframe', { src: location.pathname, inert: true })
  const cancelled = new Promise<string>((resolve) => (cancel.onclick = () => resolve(`Cancelled ${name}`)))
  status.value = await Promise.race([runInFrame(name, frame), cancelled]).then(
    (outcome) => `${outcome} after ${seconds()} s.`,
    (error: unknown) => `${name} failed. ${String(error)}`,
  )
  frame.remove()
  clearInterval(timer)
  controls.disabled = false
  bar.hidden = cancel.hidden = true
}

function durationOf(entry: Entry | undefined): string {
  if (!entry) return ''
  return entry.timed ? `${Math.round(60 * entry.minutes)}\u00a0s` : `~${entry.minutes}\u00a0min`
}

function listSuites(dataIsHere: boolean): void {
  const needsData = (name: string): boolean => CATALOGUE[name]?.needsData ?? false
  for (const name of suiteNames.toSorted((a, b) => Number(needsData(a)) - Number(needsData(b)))) {
    const entry = CATALOGUE[name]
    const row = append(element('tbody'), 'tr', {})
    const disabled = needsData(name) && !dataIsHere
    append(append(row, 'td', {}), 'button', { textContent: name, disabled, onclick: () => void run(name) })
    const data = !needsData(name) ? '' : disabled ? 'Needs it: cannot run here' : 'Needs it'
    for (const textContent of [entry?.about ?? '', durationOf(entry), data]) append(row, 'td', { textContent })
  }
}

// Only the dev server can have the data. Asking a static host for it would leave the site.
if (import.meta.env.MODE !== 'development') listSuites(false)
else void fetch('/data/env/').then(({ ok }) => listSuites(ok))

// bench/run.ts calls this with a host of its own.
Object.assign(window, { runSuite })
